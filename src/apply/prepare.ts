import { closeSync, fstatSync, readlinkSync, type Stats } from "node:fs";
import { RepomendError } from "../errors.js";
import { type Body, digestAt, digestOf } from "../files/body.js";
import { borrowBytes, keepBytes, linkFinder, openToRead, statOf } from "../files/disk.js";
import { diskPath, foldersAbove, foldName, isWithin } from "../files/names.js";
import { pathUnder, type Workspace } from "../files/workspace.js";
import { FORMAT_VERSION, type Header, type Kept, type Slice } from "../journal/entry.js";
import { firstFew } from "../text/wording.js";
import { aliasFinder, obstaclesTo } from "./obstacles.js";
import type { Transaction } from "./transaction.js";

/** A transaction that has been checked against the disk, with its journal entry. */
export interface Prepared {
  readonly header: Header;
  /** The old contents, in the order of the header's slices. */
  readonly oldContents: readonly Body[];
  /** How each file that is rewritten or removed stood when it was checked. */
  readonly checked: ReadonlyMap<string, Stats>;
  /** The content of each creation. */
  readonly bodies: readonly Body[];
  close(): void;
}

/** Larger files are streamed from the disk, not held. */
const HELD = 2 ** 22;

/** Checks the whole transaction, and changes nothing. */
export function prepare(workspace: Workspace, transaction: Transaction): Prepared {
  const { root } = workspace;
  const opened: number[] = [];
  const close = (): void => opened.splice(0).forEach((fd) => closeSync(fd));
  const bodyAt = (path: string): Body => {
    const bytes = borrowBytes(root, path, HELD);
    if (typeof bytes !== "number") return keepBytes(bytes);
    const fd = openToRead(root, path);
    opened.push(fd);
    return { fd, offset: 0, length: fstatSync(fd).size };
  };
  const oldContents: Body[] = [];
  let stored = 0;
  const store = (body: Body): Slice => {
    oldContents.push(body);
    return [(stored += body.length) - body.length, body.length];
  };

  try {
    refuseUnsafePaths(root, transaction);
    const checked = checkSources(root, transaction);
    const rewrites = transaction.rewrites.map(({ path, before, after }) => ({
      path,
      old: store(before),
      digest: digestOf(after),
    }));
    const removals = transaction.removals.map(({ path, before }) => {
      const stats = checked.get(path);
      const symlink = stats?.isSymbolicLink() ?? false;
      const body =
        before ?? (symlink ? readlinkSync(diskPath(root, path), "buffer") : bodyAt(path));
      return { path, old: store(body), ...keptOf(stats, 0o644), symlink };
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
      ...planFolders(workspace, transaction),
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
  const linkAbove = linkFinder(root);
  const leaving = new Set(leavingOf(transaction));
  const present = new Set([
    ...transaction.rewrites.map(({ path }) => path),
    ...leaving,
    ...streamedOf(transaction),
  ]);
  for (const path of [...present, ...arrivingOf(transaction)]) {
    if (/(^|\/)(\.{0,2}|\.git)(\/|$)/i.test(path)) {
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

function checkSources(root: string, transaction: Transaction): Map<string, Stats> {
  const checked = new Map<string, Stats>();
  const changed: string[] = [];
  for (const { path, before } of [...transaction.rewrites, ...transaction.removals]) {
    const stats = statOf(root, path);
    const now =
      !stats || !before
        ? undefined
        : stats.isFile()
          ? borrowBytes(root, path, before.length)
          : stats.isSymbolicLink() && readlinkSync(diskPath(root, path), "buffer");
    if (stats && !stats.isDirectory() && (!before || (Buffer.isBuffer(now) && now.equals(before))))
      checked.set(path, stats);
    else changed.push(path);
  }
  for (const path of [...transaction.moves.map(({ from }) => from), ...streamedOf(transaction)]) {
    if (statOf(root, path)?.isDirectory() !== false) changed.push(path);
  }
  const taken = obstaclesTo(root, arrivingOf(transaction), leavingOf(transaction));
  if (changed.length + taken.length > 0) throw changedMeanwhile([...changed, ...taken]);
  return checked;
}

export function changedMeanwhile(paths: readonly string[]): RepomendError {
  return new RepomendError("conflict", "files changed after the plan was made", {
    details: firstFew(paths),
    hint: "Your version stays. Run this again.",
  });
}

function planFolders(
  { root, cwd }: Workspace,
  transaction: Transaction,
): Pick<Header, "parked" | "madeFolders" | "leftFolders"> {
  const [leaving, arriving] = [leavingOf(transaction), arrivingOf(transaction)];
  const [left, entered] = [
    new Set(leaving.flatMap(foldersAbove)),
    new Set(arriving.flatMap(foldersAbove)),
  ];
  const vacated = [...leaving, ...[...left].filter((folder) => !entered.has(folder))];
  const freed = new Set(vacated.map(foldName));
  const [amongVacated, linkAbove] = [aliasFinder(root, vacated), linkFinder(root)];
  const stays = (folder: string): boolean => {
    const stats = linkAbove(folder) === undefined ? statOf(root, folder) : undefined;
    return !!stats?.isDirectory() && amongVacated(folder, stats) === undefined;
  };
  const here = pathUnder(root, cwd) ?? "";
  const overHere = arriving.find((path) => isWithin(path, here));
  if (overHere !== undefined) {
    throw new RepomendError("conflict", `${overHere} would become a file, but you are in it`, {
      hint: "Run this from a folder above it.",
    });
  }
  const removable = transaction.folders && new Set(transaction.folders.madeFolders);
  return {
    parked: [...arriving, ...entered].some((path) => freed.has(foldName(path))),
    // Sorted, so that a folder comes before those in it.
    madeFolders: [...entered].filter((folder) => !stays(folder)).sort(),
    // The folder that the user's shell is in stays.
    leftFolders: [...left]
      .filter(
        (folder) =>
          !entered.has(folder) && !isWithin(folder, here) && (removable?.has(folder) ?? true),
      )
      .sort()
      .map((path) => ({ path, ...keptOf(statOf(root, path), 0o755) })),
  };
}
