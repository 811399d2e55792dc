// Under `--staged`, fixes go into the index, and are then merged into the working copies, which may
// hold unstaged work.
import { groupBy } from "../../base/multimap.js";
import { findEncoding, UTF8 } from "../../files/encodings/encoding.js";
import { createDiskSource } from "../../files/sources/disk-source.js";
import { openTexts } from "../../files/sources/texts.js";
import { computeBlobId } from "../../git/blobs.js";
import { type IndexChange, type IndexState, readIndexStates } from "../../git/index-edit.js";
import { SYMLINK } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { resolveCommit } from "../../git/revisions.js";
import { type Change, decodeTexts, type Plan, rewriteOf } from "../../plan/types/plan.js";
import { truncateList } from "../../text/messages/wording.js";
import { indexChangedError, findFallbackIndex } from "../disk/index-files.js";
import {
  creationsOf,
  diffIndexStates,
  listFixingRules,
  movesOf,
  pathsOf,
  planIndexChanges,
} from "../transaction/from-changes.js";
import type { FileRewrite, Transaction } from "../transaction/transaction.js";
import { mergeFixes } from "./merge-fixes.js";
import { findStaleReferences } from "./stale-references.js";

/** About the largest file that fits in a string. */
const MAX_TEXT_SIZE = 500 * 2 ** 20;

/** Builds the transaction for a plan on the index. Adds to `notices` what it cannot fix on disk. */
export async function buildStagedTransaction(
  plan: Plan,
  repository: Repository,
  notices: string[],
): Promise<Transaction> {
  const { changes } = plan;
  const disk = createDiskSource(plan.root, repository, MAX_TEXT_SIZE);
  const fallback = findFallbackIndex(repository);
  const [states, head, loadText, fallbackIndex] = await Promise.all([
    readIndexStates(repository, pathsOf(changes)),
    resolveCommit(repository, "HEAD"),
    openTexts(disk, changes.filter(rewriteOf)),
    // If the commit is aborted, a file that has moved on disk must still be tracked.
    fallback ? planIndexChanges(fallback, changes) : [],
  ]);

  const fixable = plan.violations.filter((violation) => violation.fixable);
  const violationsByPath = groupBy(fixable, ({ path }) => path);
  const rewrites: FileRewrite[] = [];
  const newTexts = new Map<string, string>();
  const unfixedOnDisk: string[] = [];
  for (const change of changes) {
    const rewrite = rewriteOf(change);
    if (!rewrite) continue;
    if (rewrite.symlink) {
      const { path } = change;
      const entry = { path, mode: SYMLINK, oid: "" };
      const onDisk = (await disk.readLinks([{ path, entry }])).get(path);
      if (onDisk?.equals(rewrite.before))
        rewrites.push({ path, before: onDisk, after: rewrite.after });
      else if (disk.entryType({ path })) unfixedOnDisk.push(path);
      continue;
    }
    const encoding = findEncoding(rewrite.encoding) ?? UTF8;
    const isDetectable = encoding === UTF8 || encoding.name.endsWith("+bom");
    const working = loadText(change, isDetectable ? undefined : encoding);
    if (working.text === undefined) {
      if (working.reason) unfixedOnDisk.push(change.path);
      continue;
    }
    const { before: staged, after: fixed } = decodeTexts(rewrite);
    const violations = violationsByPath.get(change.path) ?? [];
    const fix = { staged, fixed, ranges: rewrite.ranges, violations };
    let text: string | undefined = await mergeFixes(fix, working.text);
    if (rewrite.hasImportFixes && text !== fixed && text !== working.text) {
      const { keepImports } = await import("./keep-imports.js");
      text = await keepImports(change.path, { staged, fixed, working: working.text, merged: text });
    }
    const after = text === undefined ? undefined : working.encoding.encode(text);
    if (!after || text === undefined) unfixedOnDisk.push(change.path);
    else if (text !== working.text) {
      rewrites.push({ path: change.path, before: working.bytes, after });
      newTexts.set(change.path, text);
    }
  }
  if (unfixedOnDisk.length > 0)
    notices.push(`fixed in the index, but not on disk: ${truncateList(unfixedOnDisk).join(", ")}`);
  const moved = movesOf(changes).map(({ from }) => from);
  for (const notice of await findStaleReferences(repository, disk, moved, newTexts))
    notices.push(notice);

  return {
    metadata: { rules: listFixingRules(plan), hook: { head: head ?? null } },
    rewrites,
    removals: [],
    moves: movesOf(changes).filter(({ from }) => disk.entryType({ path: from })),
    creations: creationsOf(changes),
    ...planIndexFixes(repository, changes, states),
    fallbackIndex,
  };
}

function planIndexFixes(
  { objectFormat }: Repository,
  changes: readonly Change[],
  states: ReadonlyMap<string, IndexState>,
): { index: IndexChange[]; blobs: Uint8Array[] } {
  const blobs: Uint8Array[] = [];
  const addBlob = (bytes: Uint8Array): string => {
    blobs.push(bytes);
    return computeBlobId(objectFormat, bytes);
  };
  const after = new Map<string, IndexState | null>(
    movesOf(changes).map(({ from }) => [from, null]),
  );
  for (const change of changes) {
    const state = states.get(change.path);
    const rewrite = rewriteOf(change);
    if (!state || (rewrite && computeBlobId(objectFormat, rewrite.before) !== state.oid))
      throw indexChangedError([change.path]);
    if (change.kind === "copy") {
      const { bytes, symlink } = change.content;
      const oid = bytes ? addBlob(bytes) : state.oid;
      after.set(change.to, { mode: symlink ? SYMLINK : state.mode, oid });
    } else {
      const to = change.kind === "rename" ? change.to : change.path;
      after.set(to, rewrite ? { ...state, oid: addBlob(rewrite.after) } : state);
    }
  }
  return { index: diffIndexStates(states, after), blobs };
}
