import { lstatSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { RepomendError } from "../base/errors.js";
import { truncateList } from "../text/wording.js";

/**
 * Making a symlink takes a privilege on Windows. Without it, a link could be deleted but never brought
 * back, not even by a rollback. `scratch` is a folder in which to try making one.
 */
export function refuseIfLinksCannotBeMade(scratch: string, links: readonly string[]): void {
  if (process.platform !== "win32" || links.length === 0) return;
  const trial = join(scratch, `trial-link-${process.pid}`);
  try {
    symlinkSync("nowhere", trial);
    lstatSync(trial);
  } catch (cause) {
    throw new RepomendError(
      "io",
      "Windows does not let you make symlinks, so these can be neither copied, deleted nor restored",
      {
        details: truncateList(links),
        hint: "Turn on Developer Mode, run as an administrator, or exclude them.",
        cause,
      },
    );
  } finally {
    rmSync(trial, { force: true });
  }
}
