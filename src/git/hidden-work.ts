// Hook managers take unstaged work off the disk while hooks run. They keep it as a patch against the
// index, and apply that afterwards. If a hook has changed the index under the patch, it no longer
// applies, and the work, in every file that it covers, is not put back.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { findHomeFolder } from "../base/system/home-folder.js";
import { listNames } from "../base/system/list-folder.js";
import { type Ancestor, listAncestors } from "../base/system/process-ancestors.js";
import { changedFiles } from "./changes.js";
import { type PatchSection, readPatch } from "./patch-reader.js";
import { commonDirOf, type Repository } from "./repository.js";
import { isGit } from "./running-command.js";

/** The unstaged changes to one file, which a hook manager holds. */
export interface HiddenWork extends PatchSection {
  readonly manager: string;
  /** The absolute path of the patch. */
  readonly patchFile: string;
  /** False when the manager may have ended without putting the work back. */
  readonly managerIsRunning: boolean;
}

interface SavedPatch {
  readonly manager: string;
  readonly patchFile: string;
}

/**
 * The work that a running manager holds, and any that a manager has left behind in the files of
 * `stagedIds`, which gives the blob that the index holds for each.
 */
export async function findHiddenWork(
  repository: Repository,
  stagedIds: ReadonlyMap<string, string> = new Map(),
): Promise<HiddenWork[]> {
  const [inGitFolder, inCaches] = [patchesInGitFolder(repository), patchesInCaches(repository.env)];
  if (inGitFolder.length + inCaches.length === 0) return [];
  const ancestors = listAncestors();
  const read = (saved: SavedPatch, managerIsRunning: boolean): HiddenWork[] =>
    readPatch(readFileSync(saved.patchFile), { prefixed: true }).map((section) => ({
      ...section,
      ...saved,
      managerIsRunning,
    }));

  const found = [
    ...inCaches
      .filter((saved) => isByAncestor(saved, ancestors, repository.env))
      .flatMap((saved) => read(saved, true)),
    ...inGitFolder.flatMap((saved) => read(saved, isFromThisRun(saved, ancestors))),
  ];
  if (found.every(({ managerIsRunning }) => managerIsRunning)) return found;
  // Any other patch is left over from a failure, or its manager is out of sight, say outside our
  // container. It counts only for a file whose work is plainly still off the disk.
  const modified = new Set((await changedFiles(repository, { staged: false })).map((f) => f.path));
  return found.filter(
    ({ path, oldId, managerIsRunning }) =>
      managerIsRunning || (oldId && stagedIds.get(path)?.startsWith(oldId) && !modified.has(path)),
  );
}

/**
 * These are deleted once they have been applied. Each starts with its manager's name:
 * info/lefthook-unstaged[.WORKTREE].patch, lint-staged_unstaged.patch and nano-staged_partial.patch.
 */
function patchesInGitFolder(repository: Repository): SavedPatch[] {
  return [repository.gitDir, join(commonDirOf(repository), "info")].flatMap((folder) =>
    listNames(folder, "").flatMap((file) => {
      const manager = /^([\w-]+)[-_](?:unstaged|partial)(?:\..+)?\.patch$/.exec(file)?.[1];
      return manager ? { manager, patchFile: join(folder, file) } : [];
    }),
  );
}

/** These are named for the manager's process, and are kept for good. */
function patchesInCaches(env: NodeJS.ProcessEnv): (SavedPatch & { pid: number })[] {
  const cache = (): string => env.XDG_CACHE_HOME || join(findHomeFolder() ?? "~", ".cache");
  const prekCache = (): string => (process.platform === "win32" && env.LOCALAPPDATA) || cache();
  const stores = [
    {
      manager: "pre-commit",
      folder: env.PRE_COMMIT_HOME || join(cache(), "pre-commit"),
      name: /^patch\d+-(\d+)$/,
    },
    {
      manager: "prek",
      folder: join(env.PREK_HOME || join(prekCache(), "prek"), "patches"),
      name: /^\d+-(\d+)\.patch$/,
    },
  ];
  return stores.flatMap(({ manager, folder, name }) =>
    listNames(folder, "").flatMap((file) => {
      const pid = name.exec(file)?.[1];
      return pid ? { manager, patchFile: join(folder, file), pid: Number(pid) } : [];
    }),
  );
}

function isByAncestor(
  { pid, patchFile }: SavedPatch & { pid: number },
  ancestors: readonly Ancestor[] | undefined,
  env: NodeJS.ProcessEnv,
): boolean {
  // An earlier process may have had the same id.
  if (ancestors)
    return ancestors.some((one) => one.pid === pid && one.startedAt <= statSync(patchFile).mtimeMs);
  try {
    // Both managers set this variable for their hooks.
    return !!env.PRE_COMMIT && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** Where our ancestors are unknown, a patch this young is taken for that of a running manager. */
const RECENT_MS = 10 * 60_000;

function isFromThisRun(
  { manager, patchFile }: SavedPatch,
  ancestors: readonly Ancestor[] | undefined,
): boolean {
  const writtenAt = statSync(patchFile).mtimeMs;
  if (!ancestors) return Date.now() - writtenAt < RECENT_MS;
  const mayHaveWritten = (ancestor: Ancestor): boolean =>
    isGit(ancestor) || ancestor.args.slice(0, 2).some((word) => word.includes(manager));
  return ancestors.some((ancestor) => mayHaveWritten(ancestor) && ancestor.startedAt <= writtenAt);
}
