import { posix } from "node:path";
import { compareNames, relativeTo } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { pickFiles } from "../files/pick.js";
import type { SourceFile } from "../files/sources/source.js";
import type { PathContext, PathMatch, PathMatcher } from "../rules/contract/matcher.js";
import type { Transfer } from "./conflicts.js";
import { copyFiles } from "./copy-files.js";
import { deleteFiles } from "./delete-files.js";
import { destinationChecker } from "./destinations.js";
import { Draft } from "./draft.js";
import { messageFor } from "./messages.js";
import { moveFiles } from "./move-files.js";
import type { OverlayFile } from "./overlay.js";
import { admits, type Run, selects, skip, type Turn } from "./run.js";
import { suppressionsOf } from "./suppression.js";
import { isOutsideCheckout, refuseOutsideCheckout } from "./unwatched-files.js";

interface Picked extends SourceFile {
  readonly file: OverlayFile;
  readonly target: PathMatch["target"];
}

/** Runs a rule about names. In every pass it sees all files in scope, as a later `check` would. */
export async function runPathRule(run: Run, turn: Turn, matcher: PathMatcher): Promise<void> {
  const { overlay, selection, ledger } = run;
  const picked = await byContent(run, turn, byName(run, turn, matcher));
  if (run.refinement.with) await overlay.widen();
  const isOutside = (path: string): boolean => {
    const file = overlay.at(path);
    return file !== undefined && isOutsideCheckout(run, file);
  };
  const due = pickFiles(picked, run.refinement, selection, isOutside).flatMap(
    ({ item, path, n }) => {
      const file = overlay.adopt(path);
      const seen = relativeTo(selection.base, path);
      const given = item.target?.(seen, n);
      const inPlace = given !== undefined && given.replace(/^\.\//, "") === seen;
      return inPlace || file.readOnly === "config" ? [] : [{ file, given: given ?? seen }];
    },
  );
  // Where every file is already in its place, none is read.
  const chosen = await notIgnored(run, turn, due);
  if (chosen.length === 0) return;
  await overlay.widen();

  if (matcher.action === "ban") {
    const message = messageFor(turn.rule, undefined);
    for (const { file } of chosen) ledger.add(file, { ...turn, message, outcome: "unfixable" });
    return;
  }
  const files = chosen.map(({ file }) => file);
  if (refuseOutsideCheckout(run, turn, files)) return;
  if (matcher.action === "delete") return deleteFiles(run, turn, files);
  const destination = destinationChecker(selection, turn.rule);
  const transfers = chosen.flatMap(({ file, given }): Transfer[] => {
    const to = destination(file.path, given);
    return to === file.path ? [] : [{ file, to }];
  });
  if (transfers.length === 0) return;
  await (matcher.action === "copy" ? copyFiles : moveFiles)(run, turn, matcher, transfers);
}

function byName(run: Run, { rule }: Turn, matcher: PathMatcher): Picked[] {
  const { overlay, selection } = run;
  const { base, source, inventory } = selection;
  const files = new Map<string, OverlayFile>();
  for (const file of overlay.inScope()) {
    run.ledger.reopen(file, [rule], "path");
    const old = inventory.changedLines?.get(file.firstPath)?.newPath === false;
    if (!old && selects(run, rule, file)) files.set(relativeTo(base, file.path), file);
  }
  const context: PathContext = {
    timeout: run.config.limits.ruleTimeout,
    exists: (seen) => {
      const path = posix.join(base, seen);
      return !!overlay.at(path) || (!overlay.isVacated(path) && !!statPath(selection.root, path));
    },
  };
  return matcher
    .select([...files.keys()].sort(compareNames), context)
    .flatMap(({ path, target }) => {
      const file = files.get(path);
      const kind = file && source.entryType(file.source)?.kind;
      if (file && kind === "submodule") skip(run, file, "it is a submodule: use git mv or git rm");
      if (!file || kind === "submodule") return [];
      const { entry } = file.source;
      if (kind || isOutsideCheckout(run, file)) return [{ file, path: file.path, entry, target }];
      skip(run, file, source.whyAbsent(file.source));
      return [];
    });
}

/** The rule's `containing` and `lacking`. */
async function byContent(
  run: Run,
  { rule }: Turn,
  picked: readonly Picked[],
): Promise<readonly Picked[]> {
  if (picked.length === 0 || rule.containing.length + rule.lacking.length === 0) return picked;
  const load = await run.overlay.open(picked.map(({ file }) => file));
  return picked.filter(({ file }) => {
    const draft = load(file);
    if (draft instanceof Draft) return admits(run, rule, file, draft);
    skip(run, file, draft.reason);
    return false;
  });
}

/** `repomend-ignore-file`. A one-off takes a file whatever its comments. */
async function notIgnored<Item extends { readonly file: OverlayFile }>(
  run: Run,
  { rule }: Turn,
  items: readonly Item[],
): Promise<readonly Item[]> {
  if (items.length === 0 || run.config.oneOff) return items;
  const load = await run.overlay.open(items.map(({ file }) => file));
  return items.filter(({ file }) => {
    const draft = load(file);
    return !(draft instanceof Draft && suppressionsOf(draft.at(file.path))?.coverFile(rule.id));
  });
}
