// Some changes are right in themselves, and still must not be made here and now. Whether that is so
// shows only in the finished plan, so the planner asks, and plans again without those changes.
import { diskReader } from "../files/disk/disk-reader.js";
import { decodeCheckedOut } from "../files/encodings/checkout-encoding.js";
import { findEncoding, isWideEncoding, UTF8 } from "../files/encodings/encoding.js";
import { gitConvertsAlike } from "../files/encodings/git-conversion.js";
import type { Selection } from "../files/select.js";
import { findHiddenWork, type HiddenWork } from "../git/hidden-work.js";
import type { OldLines } from "../git/patch-reader.js";
import type { Repository } from "../git/repository.js";
import { whyIndexIsIgnored } from "../git/running-command.js";
import { type LineChange, lineChanges } from "../text/line-changes.js";
import { type Change, decodeTexts, type Rewrite, rewriteOf } from "./types/plan.js";

/** For each file whose change would do harm or be lost, the reason and the way out. */
export async function findHarmfulChanges(
  selection: Selection,
  changes: readonly Change[],
): Promise<Map<string, string>> {
  const { repository, source } = selection;
  if (!repository) return new Map();
  const staged = source.kind === "index";
  const ignored = staged ? whyIndexIsIgnored(repository) : undefined;
  if (ignored) return new Map(changes.map(({ path }) => [path, ignored]));
  return new Map([
    ...(await findUnconvertible(repository, selection, changes)),
    ...(await findHiddenWorkClashes(repository, selection, changes)),
  ]);
}

async function findHiddenWorkClashes(
  repository: Repository,
  { inventory, source }: Selection,
  changes: readonly Change[],
): Promise<Map<string, string>> {
  const byPath = new Map(
    changes.filter(({ kind }) => kind !== "copy").map((one) => [one.path, one]),
  );
  const stagedIds = new Map(
    inventory.candidates.flatMap(({ path, entry }) =>
      entry && byPath.has(path) ? [[path, entry.oid] as const] : [],
    ),
  );
  const clashes = new Map<string, string>();
  // A run on the disk is not held up by a patch that a manager has left behind.
  const leftBehindIn = source.kind === "index" ? stagedIds : undefined;
  for (const work of await findHiddenWork(repository, leftBehindIn)) {
    const change = byPath.get(work.path);
    if (!change) continue;
    const sameBase = work.oldId !== undefined && stagedIds.get(work.path)?.startsWith(work.oldId);
    if (!(sameBase && change.kind === "edit" && sparesHunks(change.rewrite, work.hunks)))
      clashes.set(work.path, describeClash(work));
  }
  return clashes;
}

/** True when each hunk will still find its lines, unchanged and at the same line numbers. */
function sparesHunks(rewrite: Rewrite, hunks: readonly OldLines[]): boolean {
  if (hunks.length === 0 || isWideEncoding(findEncoding(rewrite.encoding) ?? UTF8)) return false;
  const { before, after } = decodeTexts(rewrite);
  const spares = ({ line, removed, added }: LineChange, { start, count }: OldLines): boolean => {
    // Both as ranges of lines that count from 0. A hunk that only adds lines has an empty one.
    const [from, to] = count === 0 ? [start, start] : [start - 1, start - 1 + count];
    if (removed.length !== added.length) return line > to;
    return line + removed.length <= from || line >= to;
  };
  return lineChanges(before, after, rewrite.ranges).every((change) =>
    hunks.every((hunk) => spares(change, hunk)),
  );
}

function describeClash({ manager, patchFile, managerIsRunning }: HiddenWork): string {
  // With --no-stash, lint-staged puts nothing back after a task has failed.
  const restore =
    manager === "lint-staged"
      ? `. Under --no-stash, first get them back with \`git apply --unidiff-zero\` from ${patchFile}`
      : "";
  return managerIsRunning
    ? `${manager} has hidden this file's unstaged changes, and could not put them back after the fix; run \`repomend apply --staged\` yourself, then commit again${restore}`
    : `${manager} keeps unstaged changes to this file in ${patchFile}, which the fix would spoil; if that patch stays, apply or delete it, then run \`repomend apply --staged\``;
}

/**
 * Finds the fixes to files with `working-tree-encoding` that git could not convert. A fix of the index
 * must also be able to reach the disk, or the next `git add` would take it back.
 */
async function findUnconvertible(
  repository: Repository,
  { root, source }: Selection,
  changes: readonly Change[],
): Promise<Map<string, string>> {
  const attributes = await source.attributes(changes.filter(rewriteOf));
  const staged = source.kind === "index";
  const readDisk = diskReader(root, Infinity);
  const reasons = new Map<string, string>();
  for (const change of changes) {
    const { path } = change;
    const [rewrite, encodingName] = [rewriteOf(change), attributes.get(path)?.workingTreeEncoding];
    if (!rewrite || !encodingName) continue;
    const onDisk = staged && readDisk(path);
    const { before, after } = decodeTexts(rewrite);
    // A fix is carried to the disk by comparing whole lines.
    const converted = staged
      ? lineChanges(before, after, rewrite.ranges).flatMap((one) => [...one.removed, ...one.added])
      : rewrite.ranges.map(({ newStart, newEnd }) => after.slice(newStart, newEnd));
    if (Buffer.isBuffer(onDisk) && decodeCheckedOut(onDisk, encodingName).text === undefined)
      reasons.set(path, `repomend cannot read its working copy as ${encodingName}`);
    else if (!(await gitConvertsAlike(repository, { path, encodingName }, converted.join(""))))
      reasons.set(path, `git and repomend do not convert this text alike to ${encodingName}`);
  }
  return reasons;
}
