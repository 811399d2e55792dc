import { lstatSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { truncateList } from "../../text/messages/wording.js";

/**
 * Making a symlink needs a privilege on Windows. Without it, a link could be deleted but never
 * restored, not even by a rollback. This tries to make one in `tempFolder`.
 */
export function refuseIfLinksCannotBeMade(tempFolder: string, links: { path: string }[]): void {
  if (process.platform !== "win32" || links.length === 0) return;
  const testLink = join(tempFolder, `trial-link-${process.pid}`);
  try {
    symlinkSync("nowhere", testLink);
    lstatSync(testLink);
  } catch (cause) {
    const message =
      "Windows does not let you make symlinks, so these can be neither copied, deleted nor restored";
    const details = truncateList(links.map(({ path }) => path));
    const hint = "Turn on Developer Mode, run as an administrator, or exclude them.";
    throw new RepomendError("io", message, { details, hint, cause });
  } finally {
    rmSync(testLink, { force: true });
  }
}
