// The permissions of the journal in a repository that several users share (core.sharedRepository).
import { chmodSync, chownSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { foldersAbove } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { ownConfigText, type Repository } from "../git/repository.js";
import { tryGit } from "../git/run.js";
import { type Kept, OWNER_ONLY } from "./entry.js";
import { asFarAsAllowed } from "./permissions.js";

const SET_GROUP_ID = 0o2000;

/** Gives a new folder the mode and group of the one above it. Git has set those for its own folders. */
export function inheritPermissions(folder: string): void {
  if (process.platform === "win32") return;
  setPermissions(folder, statSync(dirname(folder)).mode & 0o2777);
}

/**
 * Opens the journal's folder to those who share the repository, and gives the permissions for an entry
 * that stores the old contents of `paths`. They can read it, and so undo it, only if they can read each
 * of those files: an entry must not give away a private one.
 */
export async function shareJournal(
  repository: Repository,
  folder: string,
  paths: readonly string[],
): Promise<Kept> {
  if (process.platform === "win32" || !mayBeShared(repository, folder)) return OWNER_ONLY;
  const shared = await sharedFileMode(repository, statSync(folder).mode);
  if (shared === undefined) return OWNER_ONLY;
  const searchable = (shared & 0o444) >> 2;
  setPermissions(folder, shared | searchable | (shared & 0o060 ? SET_GROUP_ID : 0));

  const { gid } = statSync(folder);
  const needs = [
    ...paths.map((path) => ({ stats: statPath(repository.root, path), permission: 0o4 })),
    ...[...new Set(["", ...paths.flatMap(foldersAbove)])].map((path) => ({
      stats: statPath(repository.root, path),
      permission: 0o1,
    })),
  ];
  const allAllow = (bitsOf: (stats: Stats) => number): boolean =>
    needs.every(({ stats, permission }) => stats && bitsOf(stats) & permission);
  const group = shared & 0o020 && allAllow((one) => (one.gid === gid ? one.mode >> 3 : one.mode));
  const others = shared & 0o002 && allAllow(({ mode }) => mode & (mode >> 3));
  return { mode: OWNER_ONLY.mode | (group ? 0o040 : 0) | (others ? 0o004 : 0), gid };
}

/** Spares a repository that is not shared a git process on each write. */
function mayBeShared(repository: Repository, folder: string): boolean {
  if (statSync(folder).mode & SET_GROUP_ID) return true;
  return /sharedRepository|\[include/i.test(ownConfigText(repository));
}

/** The mode that git gives a writable file; nothing when the repository is not shared. */
async function sharedFileMode(repository: Repository, usual: number): Promise<number | undefined> {
  const { stdout } = await tryGit(repository, [
    "config",
    "--get-regexp",
    "^core\\.sharedrepository$",
  ]);
  const setting = stdout.toString().split("\n").at(-2);
  if (setting === undefined) return undefined;
  // A key with no value is true.
  const [, value = "true"] = setting.split(" ");
  if (/^(group|true|yes|on|0*1)$/i.test(value)) return (usual & 0o666) | 0o660;
  if (/^(all|world|everybody|0*2)$/.test(value)) return (usual & 0o666) | 0o664;
  return /^0*[0-7]?[67][0-7]{2}$/.test(value) ? parseInt(value, 8) & 0o666 : undefined;
}

function setPermissions(folder: string, mode: number): void {
  const [now, { gid }] = [statSync(folder), statSync(dirname(folder))];
  if (mode & 0o020 && now.gid !== gid) asFarAsAllowed(() => chownSync(folder, -1, gid));
  if ((now.mode & 0o2777) !== mode) asFarAsAllowed(() => chmodSync(folder, mode));
}
