import { relativeTo } from "../base/paths.js";
import { loadConfigIfAny } from "../config/load.js";
import { bareConfig } from "../config/one-off.js";
import { findRunLocation } from "../files/disk/run-location.js";
import { createPicker } from "../files/pick.js";
import { selectFiles } from "../files/select.js";
import type { SelectionFlags } from "./flags.js";
import { supervision } from "./interrupt.js";
import { printAsides } from "./results.js";
import { refinementOf, scopeOf } from "./scope.js";

/** The files that `list` and `exec` are about, as seen from the current folder. */
export async function selectedFiles(
  paths: readonly string[],
  flags: SelectionFlags,
): Promise<{ files: string[]; skipped: number }> {
  const [location, around, scope] = await Promise.all([
    findRunLocation(flags.cwd),
    loadConfigIfAny(flags),
    scopeOf(paths, flags),
  ]);
  const selection = await selectFiles(location, bareConfig(flags.cwd, around), {
    ...scope,
    ...supervision,
  });
  const present = selection.files.filter((file) => {
    const kind = selection.source.entryType(file)?.kind;
    const reason = kind ? undefined : selection.source.whyAbsent(file);
    if (reason) selection.skipped.set(file.path, reason);
    return kind !== undefined && kind !== "submodule";
  });
  const files = (await createPicker(refinementOf(flags) ?? {})(present, selection)).flatMap(
    ({ file }) =>
      selection.source.isOutsideCheckout(file) ? [] : relativeTo(selection.base, file.path),
  );
  const skipped = [...selection.skipped].map(([path, reason]) => ({ path, reason }));
  printAsides({ ...location, skipped, notices: [] });
  return { files, skipped: skipped.length };
}
