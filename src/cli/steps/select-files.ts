import { relativeTo } from "../../base/paths.js";
import { loadConfigIfAny } from "../../config/load.js";
import { bareConfig } from "../../config/one-off.js";
import { findRunLocation } from "../../files/disk/run-location.js";
import { createPicker } from "../../files/pick.js";
import { selectFiles } from "../../files/select.js";
import type { Skipped } from "../../plan/types/plan.js";
import type { SelectionFlags } from "../options/flags.js";
import { pickOptionsOf, readScope } from "../options/scope.js";
import { progressOptions } from "../terminal/interrupt.js";
import { timeStep } from "../terminal/output.js";
import { printNotices } from "./print-results.js";

/** Returns the files for `list` and `exec`, relative to `cwd`, and prints the skipped ones. */
export async function listSelectedFiles(
  flags: SelectionFlags,
  paths: readonly string[],
): Promise<{ files: string[]; skipped: Skipped[] }> {
  const [location, projectConfig, scope] = await Promise.all([
    findRunLocation(flags.cwd),
    timeStep("load config", () => loadConfigIfAny(flags)),
    readScope(flags, paths),
  ]);
  const config = bareConfig(flags.cwd, projectConfig);
  const selection = await selectFiles(location, config, { ...scope, ...progressOptions });
  const existing = selection.files.filter((file) => {
    const kind = selection.source.entryType(file)?.kind;
    const reason = kind ? undefined : selection.source.whyAbsent(file);
    if (reason) selection.skipped.set(file.path, reason);
    return kind !== undefined && kind !== "submodule";
  });
  const picked = await createPicker(pickOptionsOf(flags) ?? {})(existing, selection);
  const files = picked.flatMap(({ file }) =>
    selection.source.isOutsideCheckout(file) ? [] : relativeTo(selection.base, file.path),
  );
  const skipped = [...selection.skipped].map(([path, reason]) => ({ path, reason }));
  printNotices({ ...location, skipped, notices: [] });
  return { files, skipped };
}
