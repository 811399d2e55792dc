import { posix } from "node:path";
import { statOf } from "../files/disk.js";
import { compareNames } from "../files/names.js";
import { refine } from "../files/refine.js";
import { seenFrom } from "../files/select.js";
import type { PathContext, PathMatch, PathMatcher } from "../rules/matcher.js";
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

interface Picked {
  readonly file: OverlayFile;
  readonly path: string;
  readonly target: PathMatch["target"];
}

/** Runs a rule about names. In every pass it sees all files in scope, as a later `check` would. */
export async function runPathRule(run: Run, turn: Turn, matcher: PathMatcher): Promise<void> {
  const { overlay, selection, ledger } = run;
  const picked = await byContent(run, turn, byName(run, turn, matcher));
  if (picked.length === 0) return;
  await overlay.widen();
  const chosen = refine(picked, run.refinement, selection)
    .map(({ item, path, n }) => ({ file: overlay.adopt(path), target: item.target, n }))
    .filter(({ file }) => file.readOnly !== "config");

  if (matcher.action === "ban") {
    const message = messageFor(turn.rule, undefined);
    for (const { file } of chosen) ledger.add(file, { ...turn, message, outcome: "unfixable" });
    return;
  }
  if (matcher.action === "delete")
    return deleteFiles(
      run,
      turn,
      chosen.map(({ file }) => file),
    );
  const destination = destinationChecker(selection, turn.rule);
  const transfers = chosen.flatMap(({ file, target, n }): Transfer[] => {
    const seen = seenFrom(selection.base, file.path);
    const given = target?.(seen, n) ?? seen;
    const to = given === seen ? file.path : destination(file.path, given);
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
    const old = inventory.novelty?.get(file.firstPath)?.newPath === false;
    if (!old && selects(run, rule, file)) files.set(seenFrom(base, file.path), file);
  }
  const context: PathContext = {
    timeout: run.config.limits.ruleTimeout,
    exists: (seen) => {
      const path = posix.join(base, seen);
      return !!overlay.at(path) || (!overlay.isVacated(path) && !!statOf(selection.root, path));
    },
  };
  return matcher
    .select([...files.keys()].sort(compareNames), context)
    .flatMap(({ path, target }) => {
      const file = files.get(path);
      const kind = file && source.kindOf(file.source)?.kind;
      if (file && kind === "submodule") skip(run, file, "it is a submodule: use git mv or git rm");
      return file && kind && kind !== "submodule" ? [{ file, path: file.path, target }] : [];
    });
}

/** `containing`, `lacking` and `repomend-ignore-file`. A one-off takes a file whatever its comments. */
async function byContent(
  run: Run,
  { rule }: Turn,
  picked: readonly Picked[],
): Promise<readonly Picked[]> {
  const filtered = rule.containing.length + rule.lacking.length > 0;
  if (picked.length === 0 || (run.config.oneOff && !filtered)) return picked;
  const load = await run.overlay.open(picked.map(({ file }) => file));
  return picked.filter(({ file }) => {
    const draft = load(file);
    if (draft instanceof Draft) {
      const ignored = !run.config.oneOff && suppressionsOf(draft.at(file.path))?.coverFile(rule.id);
      return !ignored && admits(run, rule, file, draft);
    }
    if (filtered) skip(run, file, draft.reason);
    return !filtered;
  });
}
