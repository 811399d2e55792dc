// Modes and owners, above all the journal's where several users share it (core.sharedRepository).
import { chmodSync, chownSync, type Stats, statSync } from "node:fs";
import { dirname } from "node:path";
import { shortcutsEnabled } from "../base/debug.js";
import { ignoreErrors } from "../base/errors.js";
import { foldersAbove } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { readLocalConfigText, type Repository } from "../git/repository.js";
import { tryGit, viaSimpleGit } from "../git/run.js";

/** The permission bits and the owner of a file or folder that undo may have to recreate. */
export interface FilePermissions {
  readonly mode: number;
  readonly uid?: number;
  readonly gid?: number;
}

export const OWNER_ONLY: FilePermissions = { mode: 0o600 };

const SET_GROUP_ID = 0o2000;

/** Runs a chmod or chown, and ignores the error if the disk or the user's rights do not allow it. */
export function ignorePermissionErrors(change: () => void): void {
  ignoreErrors(["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"], change);
}

/** Gives a new folder the mode and group of its parent. Git has set those on its own folders. */
export function inheritPermissions(folder: string): void {
  if (process.platform === "win32") return;
  setPermissions(folder, statSync(dirname(folder)).mode & 0o2777);
}

/**
 * Opens the journal's folder to the users who share the repository, and returns the permissions for an
 * entry that stores the old contents of `paths`. Those users may read the entry, and so undo it, only
 * if they may read every one of those files: an entry must not expose a private file.
 */
export async function shareJournal(
  repository: Repository,
  folder: string,
  paths: readonly string[],
): Promise<FilePermissions> {
  if (process.platform === "win32") return OWNER_ONLY;
  if (shortcutsEnabled() && !mayBeShared(repository, folder)) return OWNER_ONLY;
  const shared = await readSharedMode(repository, statSync(folder).mode);
  if (shared === undefined) return OWNER_ONLY;
  const searchable = (shared & 0o444) >> 2;
  setPermissions(folder, shared | searchable | (shared & 0o060 ? SET_GROUP_ID : 0));

  const { gid } = statSync(folder);
  const folders = [...new Set(["", ...paths.flatMap(foldersAbove)])];
  const requiredAccess = [
    ...paths.map((path) => ({ stats: statPath(repository.root, path), permission: 0o4 })),
    ...folders.map((path) => ({ stats: statPath(repository.root, path), permission: 0o1 })),
  ];
  const allAllow = (bitsOf: (stats: Stats) => number): boolean =>
    requiredAccess.every(({ stats, permission }) => stats && bitsOf(stats) & permission);
  const group = shared & 0o020 && allAllow((stats) => stats.mode >> (stats.gid === gid ? 3 : 0));
  const others = shared & 0o002 && allAllow(({ mode }) => mode & (mode >> 3));
  return { mode: OWNER_ONLY.mode | (group ? 0o040 : 0) | (others ? 0o004 : 0), gid };
}

/** Saves starting git on each write in a repository that shows no sign of being shared. */
function mayBeShared(repository: Repository, folder: string): boolean {
  if (statSync(folder).mode & SET_GROUP_ID) return true;
  return /sharedRepository|\[include/i.test(readLocalConfigText(repository));
}

/** Returns the mode that git gives a writable file, or undefined if the repository is not shared. */
async function readSharedMode(repository: Repository, base: number): Promise<number | undefined> {
  const args = ["config", "--get-regexp", "^core\\.sharedrepository$"];
  const { stdout } = await tryGit(viaSimpleGit(repository), args);
  const setting = stdout.toString().split("\n").at(-2);
  if (setting === undefined) return undefined;
  // A key with no value is true.
  const [, value = "true"] = setting.split(" ");
  if (/^(group|true|yes|on|0*1)$/i.test(value)) return (base & 0o666) | 0o660;
  if (/^(all|world|everybody|0*2)$/.test(value)) return (base & 0o666) | 0o664;
  return /^0*[0-7]?[67][0-7]{2}$/.test(value) ? parseInt(value, 8) & 0o666 : undefined;
}

function setPermissions(folder: string, mode: number): void {
  const [current, { gid }] = [statSync(folder), statSync(dirname(folder))];
  if (mode & 0o020 && current.gid !== gid) ignorePermissionErrors(() => chownSync(folder, -1, gid));
  if ((current.mode & 0o2777) !== mode) ignorePermissionErrors(() => chmodSync(folder, mode));
}
