// Some changes are right in themselves, and still must not be made here and now. Whether that is so
// shows only in the finished plan, so the planner asks, and plans again without those changes.
import { encodingNamed, isWide, UTF8 } from "../files/encoding.js";
import { checkoutEncodingNamed } from "../files/checkout-encoding.js";
import type { Selection } from "../files/select.js";
import { hashAsGitWould, blobId } from "../git/blobs.js";
import { findHiddenWork, type HiddenWork } from "../git/hidden-work.js";
import type { OldLines } from "../git/patch-reader.js";
import type { Repository } from "../git/repository.js";
import { whyIndexIsIgnored } from "../git/running-command.js";
import { type LineChange, lineChanges } from "../text/line-changes.js";
import { type Change, decodeTexts, type Rewrite, rewriteOf } from "./plan.js";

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
    ...(await findUnencodable(repository, selection, changes)),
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
  if (hunks.length === 0 || isWide(encodingNamed(rewrite.encoding) ?? UTF8)) return false;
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
  return managerIsRunning
    ? `${manager} has hidden this file's unstaged changes, and could not put them back after the fix; run \`repomend apply --staged\` yourself, then commit again`
    : `${manager} keeps unstaged changes to this file in ${patchFile}, which the fix would spoil; if that patch stays, apply or delete it, then run \`repomend apply --staged\``;
}

/**
 * Git converts a file with `working-tree-encoding` through the system's iconv, whose tables are often
 * smaller than ours: its Shift-JIS has no ①. So git is asked to convert the characters that are new.
 */
async function findUnencodable(
  repository: Repository,
  { source }: Selection,
  changes: readonly Change[],
): Promise<Map<string, string>> {
  const attributes = await source.attributes(changes.filter(rewriteOf));
  const verdicts = new Map<string, boolean>();
  const unencodable = new Map<string, string>();
  for (const change of changes) {
    const name = attributes.get(change.path)?.workingTreeEncoding;
    const [rewrite, encoding] = [rewriteOf(change), name && checkoutEncodingNamed(name)];
    if (!rewrite || !encoding || isWide(encoding)) continue;
    const { after } = decodeTexts(rewrite);
    const inserted = rewrite.ranges.map(({ newStart, newEnd }) => after.slice(newStart, newEnd));
    const sample = [...new Set(inserted.join("").match(/\P{ASCII}/gu))].join("");
    if (sample === "") continue;
    const key = `${name} ${sample}`;
    if (!verdicts.has(key)) {
      const bytes = encoding.encode(sample);
      const id = bytes && (await hashAsGitWould(repository, change.path, bytes));
      verdicts.set(key, id === blobId(repository.objectFormat, Buffer.from(sample)));
    }
    if (!verdicts.get(key))
      unencodable.set(change.path, `git cannot convert ${sample} to or from ${name}`);
  }
  return unencodable;
}
