import { closeSync, fstatSync, readlinkSync, type Stats } from "node:fs";
import { RepomendError } from "../../base/errors.js";
import { groupBy } from "../../base/multimap.js";
import { diskPath, foldCase, foldersAbove, pathUnder } from "../../base/paths.js";
import {
  readIntoSharedBuffer,
  copyIfShared,
  createSymlinkFinder,
  openToRead,
  statPath,
} from "../../files/disk/access.js";
import { type FileBytes, digestFile, digestOf } from "../../files/disk/file-bytes.js";
import { createSameFileFinder, createListedPathFinder } from "../../files/disk/listed-names.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { FORMAT_VERSION, type JournalHeader, type StoredRange } from "../../journal/entry.js";
import type { FilePermissions } from "../../journal/permissions.js";
import { truncateList } from "../../text/messages/wording.js";
import { findRespelledFolders } from "../disk/folder-spelling.js";
import { findObstacles } from "../disk/obstacles.js";
import type { FileCreation, Transaction } from "../transaction/transaction.js";

/** A transaction that has been checked against the disk, with its journal entry. */
export interface PreparedWrite {
  readonly header: JournalHeader;
  /** The old contents, in the order of the header's slices. */
  readonly oldContents: readonly FileBytes[];
  /** Each file that is rewritten or removed, as it was when it was checked. */
  readonly checked: ReadonlyMap<string, { readonly stats: Stats; readonly content: FileBytes }>;
  readonly newFiles: readonly FileCreation<FileBytes>[];
  close(): void;
}

/** Larger files are streamed from the disk. */
const MAX_BYTES_IN_MEMORY = 2 ** 22;

/** Checks the whole transaction, and changes nothing. */
export function prepareWrite(location: RunLocation, transaction: Transaction): PreparedWrite {
  const { root } = location;
  const openFiles: number[] = [];
  const close = (): void => openFiles.splice(0).forEach((fd) => closeSync(fd));
  const openContent = (path: string): FileBytes => {
    const bytes = readIntoSharedBuffer(root, path, MAX_BYTES_IN_MEMORY);
    if (typeof bytes !== "number") return copyIfShared(bytes);
    const fd = openToRead(root, path);
    openFiles.push(fd);
    return { fd, offset: 0, length: fstatSync(fd).size };
  };
  const oldContents: FileBytes[] = [];
  let storedBytes = 0;

  try {
    refuseUnsafePaths(root, transaction);
    refuseTwoNamesOfOneFile(root, transaction);
    const statsByPath = checkSources(root, transaction);
    const checked = new Map<string, { stats: Stats; content: FileBytes }>();
    const store = (path: string, content: FileBytes): StoredRange => {
      const stats = statsByPath.get(path);
      if (stats) checked.set(path, { stats, content });
      oldContents.push(content);
      storedBytes += content.length;
      return [storedBytes - content.length, content.length];
    };
    const rewrites = transaction.rewrites.map(({ path, before, after }) => ({
      path,
      old: store(path, before),
      digest: digestOf(after),
    }));
    const removals = transaction.removals.map(({ path, before }) => {
      const stats = statsByPath.get(path);
      const symlink = stats?.isSymbolicLink() ?? false;
      const content =
        before ?? (symlink ? readlinkSync(diskPath(root, path), "buffer") : openContent(path));
      return { path, old: store(path, content), ...permissionsOf(stats, 0o644), symlink };
    });
    const digests = new Map(rewrites.map(({ path, digest }) => [path, digest]));
    const moves = transaction.moves.map(({ from, to }) => ({
      from,
      to,
      digest: digests.get(from) ?? digestFile(root, from) ?? "",
    }));
    const newFiles = transaction.creations.map(({ content, ...file }) => ({
      ...file,
      content: typeof content === "string" ? openContent(content) : content,
    }));
    const creations = newFiles.map(({ path, content, symlink }) => ({
      path,
      digest: digestOf(content, symlink),
    }));
    const header: JournalHeader = {
      version: FORMAT_VERSION,
      token: `${process.pid}-${Date.now().toString(36)}`,
      time: new Date().toISOString(),
      ...transaction.metadata,
      rewrites,
      removals,
      moves,
      creations,
      ...planFolders(location, transaction),
      index: transaction.index,
      standbyIndex: transaction.fallbackIndex ?? [],
    };
    return { header, oldContents, checked, newFiles, close };
  } catch (error) {
    close();
    throw error;
  }
}

function permissionsOf(stats: Stats | undefined, defaultMode: number): FilePermissions {
  return stats
    ? { mode: stats.mode & 0o7777, uid: stats.uid, gid: stats.gid }
    : { mode: defaultMode };
}

const leavingPathsOf = ({ removals, moves }: Transaction): string[] => [
  ...removals.map(({ path }) => path),
  ...moves.map(({ from }) => from),
];
const modifiedPathsOf = (transaction: Transaction): string[] => [
  ...transaction.rewrites.map(({ path }) => path),
  ...leavingPathsOf(transaction),
];
const arrivingPathsOf = ({ creations, moves }: Transaction): string[] => [
  ...creations.map(({ path }) => path),
  ...moves.map(({ to }) => to),
];
const copySourcesOf = ({ creations }: Transaction): string[] =>
  creations.flatMap(({ content }) => (typeof content === "string" ? content : []));

/** A plan may be out of date or made by hand, so the planner's checks are not enough. */
function refuseUnsafePaths(root: string, transaction: Transaction): void {
  const findLinkAbove = createSymlinkFinder(root);
  const leaving = new Set(leavingPathsOf(transaction));
  const existing = new Set([...modifiedPathsOf(transaction), ...copySourcesOf(transaction)]);
  for (const path of [...existing, ...arrivingPathsOf(transaction)]) {
    // On Windows, a backslash separates folders too, and a colon names a drive or a stream.
    const isUnsafeOnWindows = process.platform === "win32" && /[\\:]/.test(path);
    if (isUnsafeOnWindows || /(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path)) {
      throw new RepomendError("conflict", `"${path}" is not a path that repomend may write`);
    }
    const link = findLinkAbove(path);
    if (link !== undefined && (existing.has(path) || !leaving.has(link))) {
      throw new RepomendError("conflict", `${path} lies beyond the symlink ${link}`, {
        hint: "Nothing is written through a link. Put the real folder back, or exclude it.",
      });
    }
  }
}

/** Git can track both Foo.js and foo.js, but on a disk that ignores case they are one file. */
function refuseTwoNamesOfOneFile(root: string, transaction: Transaction): void {
  const paths = new Set(modifiedPathsOf(transaction));
  const listedPathOf = createListedPathFinder(root);
  const similar = [...groupBy(paths, foldCase).values()].filter((group) => group.length > 1).flat();
  for (const [listed, names] of groupBy(similar, listedPathOf)) {
    if (listed === undefined || names.length === 1) continue;
    throw new RepomendError("conflict", `${names.join(" and ")} are one file on this disk`, {
      hint: "Keep one of the names: drop the other with `git rm --cached`, or exclude it.",
    });
  }
}

/** Throws unless each source is unchanged and each destination is free. Returns the stats. */
function checkSources(root: string, transaction: Transaction): Map<string, Stats> {
  const checked = new Map<string, Stats>();
  const changed: string[] = [];
  for (const { path, before } of [...transaction.rewrites, ...transaction.removals]) {
    const stats = statPath(root, path);
    if (stats && !stats.isDirectory() && (!before || hasContent(root, path, stats, before)))
      checked.set(path, stats);
    else changed.push(path);
  }
  const moveSources = transaction.moves.map(({ from }) => from);
  for (const path of [...moveSources, ...copySourcesOf(transaction)]) {
    if (statPath(root, path)?.isDirectory() !== false) changed.push(path);
  }
  const obstacles = findObstacles(root, arrivingPathsOf(transaction), leavingPathsOf(transaction));
  if (changed.length + obstacles.length > 0) throw filesChangedError([...changed, ...obstacles]);
  return checked;
}

function hasContent(root: string, path: string, stats: Stats, expected: Uint8Array): boolean {
  const content = stats.isFile()
    ? readIntoSharedBuffer(root, path, expected.length)
    : stats.isSymbolicLink() && readlinkSync(diskPath(root, path), "buffer");
  return Buffer.isBuffer(content) && content.equals(expected);
}

export function filesChangedError(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "files changed after the plan was made", {
    details: truncateList(paths),
    hint: "Your version stays. Run this again.",
  });
}

/** Decides which folders to make, remove and respell, and whether moves need temporary names. */
function planFolders(
  { root, cwd }: RunLocation,
  transaction: Transaction,
): Pick<JournalHeader, "parked" | "madeFolders" | "leftFolders" | "respelledFolders"> {
  const [leaving, arriving] = [leavingPathsOf(transaction), arrivingPathsOf(transaction)];
  const left = new Set(leaving.flatMap(foldersAbove));
  const entered = new Set(arriving.flatMap(foldersAbove));
  const vacated = [...leaving, ...[...left].filter((folder) => !entered.has(folder))];
  const freed = new Set(vacated.map(foldCase));
  const { undoneFolders } = transaction;
  const respelled = findRespelledFolders(root, left, entered, undoneFolders?.respelledFolders);
  const findLinkAbove = createSymlinkFinder(root);
  const isFolder = (path: string): boolean =>
    findLinkAbove(path) === undefined && !!statPath(root, path)?.isDirectory();
  const cwdPath = pathUnder(root, cwd) ?? "";
  const cwdFolders = cwdPath === "" ? [] : [cwdPath, ...foldersAbove(cwdPath)];
  const findCwdFolder = createSameFileFinder(root, cwdFolders);
  // The folder that the user's shell is in is never removed.
  const findKeptFolder = createSameFileFinder(root, [...entered, ...cwdFolders]);
  const replacedFolder = arriving.find((path) => findCwdFolder(path) !== undefined);
  if (replacedFolder !== undefined) {
    const message = `${replacedFolder} would become a file, but you are in it`;
    throw new RepomendError("conflict", message, { hint: "Run this from a folder above it." });
  }
  const removable = undoneFolders && new Set(undoneFolders.madeFolders);
  return {
    parked: [...arriving, ...entered].some((path) => freed.has(foldCase(path))),
    // Sorted, so that a folder comes before those in it.
    madeFolders: [...entered].filter((folder) => !isFolder(folder)).sort(),
    leftFolders: [...left]
      .filter((folder) => findKeptFolder(folder) === undefined && (removable?.has(folder) ?? true))
      .sort()
      .map((path) => ({ path, ...permissionsOf(statPath(root, path), 0o755) })),
    respelledFolders: respelled.length > 0 ? respelled : undefined,
  };
}
