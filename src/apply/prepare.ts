import { closeSync, fstatSync, readlinkSync, type Stats } from "node:fs";
import { RepomendError } from "../base/errors.js";
import { groupBy } from "../base/multimap.js";
import { diskPath, foldCase, foldersAbove, pathUnder } from "../base/paths.js";
import {
  readIntoSharedBuffer,
  copyIfShared,
  symlinkFinder,
  openToRead,
  statPath,
} from "../files/disk/access.js";
import { type FileBytes, digestAt, digestOf } from "../files/disk/file-bytes.js";
import { sameFileFinder, listedPathFinder } from "../files/disk/listed-names.js";
import { type RunLocation } from "../files/disk/run-location.js";
import { FORMAT_VERSION, type Header, type Kept, type Slice } from "../journal/entry.js";
import { truncateList } from "../text/wording.js";
import { findRespelledFolders } from "./folder-spelling.js";
import { obstaclesTo } from "./obstacles.js";
import type { Transaction } from "./transaction.js";

/** A transaction that has been checked against the disk, with its journal entry. */
export interface Prepared {
  readonly header: Header;
  /** The old contents, in the order of the header's slices. */
  readonly oldContents: readonly FileBytes[];
  /** How each file that is rewritten or removed stood when it was checked. */
  readonly checked: ReadonlyMap<string, { readonly stats: Stats; readonly content: FileBytes }>;
  /** The content of each creation. */
  readonly bodies: readonly FileBytes[];
  close(): void;
}

/** Larger files are streamed from the disk, not held. */
const HELD = 2 ** 22;

/** Checks the whole transaction, and changes nothing. */
export function prepare(location: RunLocation, transaction: Transaction): Prepared {
  const { root } = location;
  const opened: number[] = [];
  const close = (): void => opened.splice(0).forEach((fd) => closeSync(fd));
  const bodyAt = (path: string): FileBytes => {
    const bytes = readIntoSharedBuffer(root, path, HELD);
    if (typeof bytes !== "number") return copyIfShared(bytes);
    const fd = openToRead(root, path);
    opened.push(fd);
    return { fd, offset: 0, length: fstatSync(fd).size };
  };
  const oldContents: FileBytes[] = [];
  let stored = 0;

  try {
    refuseUnsafePaths(root, transaction);
    refuseTwoNamesOfOneFile(root, transaction);
    const statsByPath = checkSources(root, transaction);
    const checked = new Map<string, { stats: Stats; content: FileBytes }>();
    const store = (path: string, content: FileBytes): Slice => {
      const stats = statsByPath.get(path);
      if (stats) checked.set(path, { stats, content });
      oldContents.push(content);
      return [(stored += content.length) - content.length, content.length];
    };
    const rewrites = transaction.rewrites.map(({ path, before, after }) => ({
      path,
      old: store(path, before),
      digest: digestOf(after),
    }));
    const removals = transaction.removals.map(({ path, before }) => {
      const stats = statsByPath.get(path);
      const symlink = stats?.isSymbolicLink() ?? false;
      const body =
        before ?? (symlink ? readlinkSync(diskPath(root, path), "buffer") : bodyAt(path));
      return { path, old: store(path, body), ...keptOf(stats, 0o644), symlink };
    });
    const digests = new Map(rewrites.map(({ path, digest }) => [path, digest]));
    const moves = transaction.moves.map(({ from, to }) => ({
      from,
      to,
      digest: digests.get(from) ?? digestAt(root, from) ?? "",
    }));
    const bodies = transaction.creations.map(({ content }) =>
      typeof content === "string" ? bodyAt(content) : content,
    );
    const creations = transaction.creations.map(({ path, symlink }, at) => ({
      path,
      digest: digestOf(bodies[at] ?? Buffer.alloc(0), symlink),
    }));
    const header: Header = {
      version: FORMAT_VERSION,
      token: `${process.pid}-${Date.now().toString(36)}`,
      time: new Date().toISOString(),
      ...transaction.about,
      rewrites,
      removals,
      moves,
      creations,
      ...planFolders(location, transaction),
      index: transaction.index,
      standbyIndex: transaction.standbyIndex,
    };
    return { header, oldContents, checked, bodies, close };
  } catch (error) {
    close();
    throw error;
  }
}

function keptOf(stats: Stats | undefined, usual: number): Kept {
  return stats ? { mode: stats.mode & 0o7777, uid: stats.uid, gid: stats.gid } : { mode: usual };
}

const leavingOf = ({ removals, moves }: Transaction): string[] => [
  ...removals.map(({ path }) => path),
  ...moves.map(({ from }) => from),
];
const arrivingOf = ({ creations, moves }: Transaction): string[] => [
  ...creations.map(({ path }) => path),
  ...moves.map(({ to }) => to),
];
const streamedOf = ({ creations }: Transaction): string[] =>
  creations.flatMap(({ content }) => (typeof content === "string" ? content : []));

/** A plan is data that may be old, or made by hand, so the writer holds the line on its own. */
function refuseUnsafePaths(root: string, transaction: Transaction): void {
  const linkAbove = symlinkFinder(root);
  const leaving = new Set(leavingOf(transaction));
  const present = new Set([
    ...transaction.rewrites.map(({ path }) => path),
    ...leaving,
    ...streamedOf(transaction),
  ]);
  for (const path of [...present, ...arrivingOf(transaction)]) {
    // On Windows, a backslash separates folders too, and a colon names a drive or a stream.
    const misread = process.platform === "win32" && /[\\:]/.test(path);
    if (misread || /(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path)) {
      throw new RepomendError("conflict", `"${path}" is not a path that repomend may write`);
    }
    const link = linkAbove(path);
    if (link !== undefined && (present.has(path) || !leaving.has(link))) {
      throw new RepomendError("conflict", `${path} lies beyond the symlink ${link}`, {
        hint: "Nothing is written through a link. Put the real folder back, or exclude it.",
      });
    }
  }
}

/** Git can track both Foo.js and foo.js, of which a disk that ignores case holds only one. */
function refuseTwoNamesOfOneFile(root: string, transaction: Transaction): void {
  const paths = new Set([
    ...transaction.rewrites.map(({ path }) => path),
    ...leavingOf(transaction),
  ]);
  const listedPathOf = listedPathFinder(root);
  const alike = [...groupBy(paths, foldCase).values()].filter((group) => group.length > 1).flat();
  for (const [listed, names] of groupBy(alike, listedPathOf)) {
    if (listed === undefined || names.length === 1) continue;
    throw new RepomendError("conflict", `${names.join(" and ")} are one file on this disk`, {
      hint: "Keep one of the names: drop the other with `git rm --cached`, or exclude it.",
    });
  }
}

function checkSources(root: string, transaction: Transaction): Map<string, Stats> {
  const checked = new Map<string, Stats>();
  const changed: string[] = [];
  for (const { path, before } of [...transaction.rewrites, ...transaction.removals]) {
    const stats = statPath(root, path);
    const now =
      !stats || !before
        ? undefined
        : stats.isFile()
          ? readIntoSharedBuffer(root, path, before.length)
          : stats.isSymbolicLink() && readlinkSync(diskPath(root, path), "buffer");
    if (stats && !stats.isDirectory() && (!before || (Buffer.isBuffer(now) && now.equals(before))))
      checked.set(path, stats);
    else changed.push(path);
  }
  for (const path of [...transaction.moves.map(({ from }) => from), ...streamedOf(transaction)]) {
    if (statPath(root, path)?.isDirectory() !== false) changed.push(path);
  }
  const taken = obstaclesTo(root, arrivingOf(transaction), leavingOf(transaction));
  if (changed.length + taken.length > 0) throw changedMeanwhile([...changed, ...taken]);
  return checked;
}

export function changedMeanwhile(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "files changed after the plan was made", {
    details: truncateList(paths),
    hint: "Your version stays. Run this again.",
  });
}

function planFolders(
  { root, cwd }: RunLocation,
  transaction: Transaction,
): Pick<Header, "parked" | "madeFolders" | "leftFolders" | "respelledFolders"> {
  const [leaving, arriving] = [leavingOf(transaction), arrivingOf(transaction)];
  const [left, entered] = [
    new Set(leaving.flatMap(foldersAbove)),
    new Set(arriving.flatMap(foldersAbove)),
  ];
  const vacated = [...leaving, ...[...left].filter((folder) => !entered.has(folder))];
  const freed = new Set(vacated.map(foldCase));
  const respelled = findRespelledFolders(
    root,
    left,
    entered,
    transaction.folders?.respelledFolders,
  );
  const linkAbove = symlinkFinder(root);
  const isFolder = (path: string): boolean =>
    linkAbove(path) === undefined && !!statPath(root, path)?.isDirectory();
  const here = pathUnder(root, cwd) ?? "";
  const foldersHere = here === "" ? [] : [here, ...foldersAbove(here)];
  const amongFoldersHere = sameFileFinder(root, foldersHere);
  // The folder that the user's shell is in stays.
  const amongStaying = sameFileFinder(root, [...entered, ...foldersHere]);
  const overHere = arriving.find((path) => amongFoldersHere(path) !== undefined);
  if (overHere !== undefined) {
    throw new RepomendError("conflict", `${overHere} would become a file, but you are in it`, {
      hint: "Run this from a folder above it.",
    });
  }
  const removable = transaction.folders && new Set(transaction.folders.madeFolders);
  return {
    parked: [...arriving, ...entered].some((path) => freed.has(foldCase(path))),
    // Sorted, so that a folder comes before those in it.
    madeFolders: [...entered].filter((folder) => !isFolder(folder)).sort(),
    leftFolders: [...left]
      .filter((folder) => amongStaying(folder) === undefined && (removable?.has(folder) ?? true))
      .sort()
      .map((path) => ({ path, ...keptOf(statPath(root, path), 0o755) })),
    respelledFolders: respelled.length > 0 ? respelled : undefined,
  };
}
