// Finds the changes that would be lost, or would lose other work, if they were written now.
import { once } from "../../base/memoize.js";
import { findHiddenWork, type HiddenWork } from "../../git/hooks/hidden-work.js";
import { whyIndexIsIgnored } from "../../git/hooks/running-command.js";
import type { OldLines } from "../../git/patch/patch-reader.js";
import type { Repository } from "../../git/repository.js";
import type { ChangedRange } from "../../text/diff/changed-ranges.js";
import { type LineChange, toLineChanges } from "../../text/diff/line-changes.js";
import { createDiskReader } from "../disk/disk-reader.js";
import { decodeCheckedOut } from "../encodings/checkout-encoding.js";
import { findEncoding, isWideEncoding, UTF8 } from "../encodings/encoding.js";
import { type CheckedOutText, gitAgreesOnEncoding } from "../encodings/git-conversion.js";
import type { Source, SourceFile } from "./source.js";

interface TextChange {
  readonly before: CheckedOutText & { readonly encoding: string };
  readonly after: string;
  readonly ranges: readonly ChangedRange[];
  readonly hasImportFixes?: boolean | undefined;
}

/** Returns why the change must not be made, and the way out. To move a file is to `remove` it. */
export type HazardCheck = (change: {
  readonly file: SourceFile;
  readonly kind: "edit" | "remove" | "copy";
  readonly texts: TextChange | undefined;
}) => Promise<string | undefined>;

/** Nothing is looked up until the first change is checked. `files` are those in the run's scope. */
export function createHazardCheck(source: Source, files: readonly SourceFile[]): HazardCheck {
  const { repository } = source;
  if (!repository) return () => Promise.resolve(undefined);
  const isStaged = source.kind === "index";
  const whyIgnored = once(() => (isStaged ? whyIndexIsIgnored(repository) : undefined));
  const hiddenWork = once(() => {
    // A patch that a hook manager has left behind holds up only a run on the index.
    const staged = isStaged ? files.flatMap(({ entry }) => entry ?? []) : [];
    return findHiddenWork(repository, new Map(staged.map(({ path, oid }) => [path, oid])));
  });
  return async ({ file, kind, texts }) => {
    if (whyIgnored()) return whyIgnored();
    const clash = (await hiddenWork()).findLast(({ path, oldId, hunks }) => {
      if (path !== file.path || kind === "copy") return false;
      // Hidden work may need an import that the fix removes, or declare a name that it adds.
      if (texts?.hasImportFixes) return true;
      const hasSameBase = oldId !== undefined && file.entry?.oid.startsWith(oldId);
      return !(hasSameBase && kind === "edit" && texts && leavesHunksAlone(texts, hunks));
    });
    if (clash) return describeClash(clash);
    return texts && whyUnconvertible(repository, isStaged, texts);
  };
}

/** True when each hunk will still find its lines, unchanged and at the same line numbers. */
function leavesHunksAlone(
  { before, after, ranges }: TextChange,
  hunks: readonly OldLines[],
): boolean {
  if (hunks.length === 0 || isWideEncoding(findEncoding(before.encoding) ?? UTF8)) return false;
  const isClear = ({ line, removed, added }: LineChange, { start, count }: OldLines): boolean => {
    // The hunk as a range of lines that count from 0. If it only adds lines, the range is empty.
    const [from, to] = count === 0 ? [start, start] : [start - 1, start - 1 + count];
    if (removed.length !== added.length) return line > to;
    return line + removed.length <= from || line >= to;
  };
  const changes = toLineChanges(before.text, after, ranges);
  return changes.every((change) => hunks.every((hunk) => isClear(change, hunk)));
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
 * Git must be able to convert the new text of a file with `working-tree-encoding`. A fix of the index
 * must also be able to reach the disk, or the next `git add` would take it back.
 */
async function whyUnconvertible(
  repository: Repository,
  isStaged: boolean,
  { before, after, ranges }: TextChange,
): Promise<string | undefined> {
  const { path, checkoutEncoding: name } = before;
  if (!name) return undefined;
  const onDisk = isStaged && createDiskReader(repository.root, Infinity)(path);
  if (Buffer.isBuffer(onDisk) && decodeCheckedOut(onDisk, name).text === undefined)
    return `repomend cannot read its working copy as ${name}`;
  // A staged fix reaches the disk by a comparison of whole lines, so those have to convert too.
  const converted = isStaged
    ? toLineChanges(before.text, after, ranges).flatMap((lines) =>
        [lines.removed, lines.added].flat(),
      )
    : ranges.map(({ newStart, newEnd }) => after.slice(newStart, newEnd));
  const agrees = await gitAgreesOnEncoding(repository, { ...before, text: converted.join("") });
  return agrees ? undefined : `git and repomend do not convert this text alike to ${name}`;
}
