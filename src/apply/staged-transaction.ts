import { findEncoding, UTF8 } from "../files/encodings/encoding.js";
import { diskSource } from "../files/sources/disk-source.js";
import { openTexts } from "../files/sources/texts.js";
import { blobId } from "../git/blobs.js";
import { type IndexChange, type IndexState, readIndexStates } from "../git/index-edit.js";
import { SYMLINK } from "../git/listing.js";
import type { Repository } from "../git/repository.js";
import { resolveCommit } from "../git/revisions.js";
import {
  type Change,
  decodeTexts,
  type Plan,
  rewriteOf,
  type Violation,
} from "../plan/types/plan.js";
import { truncateList } from "../text/wording.js";
import { carryFixes } from "./carry.js";
import { indexChanged, standbyOf } from "./index-files.js";
import { staleReferences } from "./stale-references.js";
import type { Transaction } from "./transaction.js";
import {
  creationsOf,
  differences,
  movesOf,
  pathsOf,
  recordInIndex,
  rulesOf,
} from "./worktree-transaction.js";

/** The most that can be held as text. */
const ANY_SIZE = 500 * 2 ** 20;

/** Fixes the staged blobs, and carries each fix into the working copy as far as it applies there. */
export async function stagedTransaction(
  plan: Plan,
  repository: Repository,
  notices: string[],
): Promise<Transaction> {
  const { changes } = plan;
  const disk = diskSource(plan.root, repository, ANY_SIZE);
  const standby = standbyOf(repository);
  const [states, head, load, standbyIndex] = await Promise.all([
    readIndexStates(repository, pathsOf(changes)),
    resolveCommit(repository, "HEAD"),
    openTexts(disk, changes.filter(rewriteOf)),
    // If the commit is called off, a file that has moved on disk must not drop out of git's sight.
    standby ? recordInIndex(standby, changes) : [],
  ]);

  const fixedPlaces = new Map<string, Violation[]>();
  for (const one of plan.violations.filter(({ fixable }) => fixable)) {
    if (!fixedPlaces.get(one.path)?.push(one)) fixedPlaces.set(one.path, [one]);
  }
  const rewrites: Transaction["rewrites"][number][] = [];
  const carried = new Map<string, string>();
  const behind: string[] = [];
  for (const change of changes) {
    const rewrite = rewriteOf(change);
    if (!rewrite) continue;
    const encoding = findEncoding(rewrite.encoding) ?? UTF8;
    const working = load(
      change,
      encoding === UTF8 || encoding.name.endsWith("+bom") ? undefined : encoding,
    );
    if (working.text === undefined) {
      if (working.reason) behind.push(change.path);
      continue;
    }
    const { before: staged, after: fixed } = decodeTexts(rewrite);
    const places = fixedPlaces.get(change.path) ?? [];
    const text = await carryFixes({ staged, fixed, ranges: rewrite.ranges, places }, working.text);
    const after = working.encoding.encode(text);
    if (!after) behind.push(change.path);
    else if (text !== working.text) {
      rewrites.push({ path: change.path, before: working.bytes, after });
      carried.set(change.path, text);
    }
  }
  if (behind.length > 0)
    notices.push(`fixed in the index, but not on disk: ${truncateList(behind).join(", ")}`);
  const moved = movesOf(changes).map(({ from }) => from);
  for (const notice of await staleReferences(repository, disk, moved, carried))
    notices.push(notice);

  return {
    about: { rules: rulesOf(plan), hook: { head: head ?? null } },
    rewrites,
    removals: [],
    moves: movesOf(changes).filter(({ from }) => disk.entryType({ path: from })),
    creations: creationsOf(changes),
    ...fixIndex(repository, changes, states),
    standbyIndex,
  };
}

function fixIndex(
  { objectFormat }: Repository,
  changes: readonly Change[],
  states: ReadonlyMap<string, IndexState>,
): { index: IndexChange[]; blobs: Uint8Array[] } {
  const blobs: Uint8Array[] = [];
  const store = (bytes: Uint8Array): string => {
    blobs.push(bytes);
    return blobId(objectFormat, bytes);
  };
  const after = new Map<string, IndexState | null>(
    movesOf(changes).map(({ from }) => [from, null]),
  );
  for (const change of changes) {
    const state = states.get(change.path);
    const rewrite = rewriteOf(change);
    if (!state || (rewrite && blobId(objectFormat, rewrite.before) !== state.oid))
      throw indexChanged([change.path]);
    if (change.kind === "copy") {
      const { bytes, symlink } = change.content;
      after.set(change.to, {
        mode: symlink ? SYMLINK : state.mode,
        oid: bytes ? store(bytes) : state.oid,
      });
    } else {
      const to = change.kind === "rename" ? change.to : change.path;
      after.set(to, rewrite ? { ...state, oid: store(rewrite.after) } : state);
    }
  }
  return { index: differences(states, after), blobs };
}
