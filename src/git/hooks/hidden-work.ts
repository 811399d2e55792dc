// Hook managers take unstaged work off the disk while hooks run. They keep it as a patch against the
// index, and apply that afterwards. If a hook has changed the index under the patch, it no longer
// applies, and the work, in every file that it covers, is not put back.
import { readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { findHomeFolder } from "../../base/system/home-folder.js";
import { listNames } from "../../base/system/list-folder.js";
import { type Ancestor, listAncestors } from "../../base/system/processes.js";
import { listChangedFiles } from "../changes.js";
import { type PatchSection, readPatch } from "../patch/patch-reader.js";
import { commonDirOf, type Repository } from "../repository.js";
import { isGitProcess } from "./running-command.js";

export interface HiddenWork extends PatchSection, SavedPatch {
  /** False when the manager may have ended without putting the work back. */
  readonly managerIsRunning: boolean;
}

interface SavedPatch {
  readonly manager: string;
  /** The absolute path of the patch. */
  readonly patchFile: string;
}

/**
 * Finds the work that a running manager has saved. It also finds work that a manager failed to restore,
 * but only for the files in `stagedIds`, which maps each path to its blob in the index.
 */
export async function findHiddenWork(
  repository: Repository,
  stagedIds: ReadonlyMap<string, string> = new Map(),
): Promise<HiddenWork[]> {
  const inGitFolder = listPatchesInGitFolder(repository);
  const inCaches = listPatchesInCaches(repository.env);
  if (inGitFolder.length + inCaches.length === 0) return [];
  const ancestors = listAncestors();
  const read = (saved: SavedPatch, managerIsRunning: boolean): HiddenWork[] =>
    readPatch(readFileSync(saved.patchFile), { prefixed: true }).map((section) => ({
      ...section,
      ...saved,
      managerIsRunning,
    }));

  const work = [
    ...inCaches
      .filter((saved) => isFromAncestor(saved, ancestors, repository.env))
      .flatMap((saved) => read(saved, true)),
    ...inGitFolder.flatMap((saved) => read(saved, isFromThisRun(saved, ancestors))),
  ];
  if (work.every(({ managerIsRunning }) => managerIsRunning)) return work;
  // Any other patch is left over from a failure, or its manager is invisible, for example outside
  // our container. It counts only for a file whose changes are clearly still missing from the disk.
  const unstaged = await listChangedFiles(repository, { staged: false });
  const modified = new Set(unstaged.map(({ path }) => path));
  return work.filter(
    ({ path, oldId, managerIsRunning }) =>
      managerIsRunning || (oldId && stagedIds.get(path)?.startsWith(oldId) && !modified.has(path)),
  );
}

/**
 * Managers delete these patches once they have applied them. Each starts with its manager's name:
 * info/lefthook-unstaged[.WORKTREE].patch, lint-staged_unstaged.patch and nano-staged_partial.patch.
 */
function listPatchesInGitFolder(repository: Repository): SavedPatch[] {
  return [repository.gitDir, join(commonDirOf(repository), "info")].flatMap((folder) =>
    listNames(folder, "").flatMap((file) => {
      const manager = /^([\w-]+)[-_](?:unstaged|partial)(?:\..+)?\.patch$/.exec(file)?.[1];
      return manager ? { manager, patchFile: join(folder, file) } : [];
    }),
  );
}

/** These patches have the manager's process id in their names, and are never deleted. */
function listPatchesInCaches(env: NodeJS.ProcessEnv): (SavedPatch & { pid: number })[] {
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

function isFromAncestor(
  { pid, patchFile }: SavedPatch & { pid: number },
  ancestors: readonly Ancestor[] | undefined,
  env: NodeJS.ProcessEnv,
): boolean {
  // An earlier process may have had the same id.
  const isWriter = (ancestor: Ancestor): boolean =>
    ancestor.pid === pid && ancestor.startedAt <= statSync(patchFile).mtimeMs;
  if (ancestors) return ancestors.some(isWriter);
  try {
    // Both managers set this variable for their hooks.
    return !!env.PRE_COMMIT && process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** If our ancestors are unknown, a patch this recent is assumed to belong to a running manager. */
const RECENT_MS = 10 * 60_000;

function isFromThisRun(
  { manager, patchFile }: SavedPatch,
  ancestors: readonly Ancestor[] | undefined,
): boolean {
  const writtenAt = statSync(patchFile).mtimeMs;
  if (!ancestors) return Date.now() - writtenAt < RECENT_MS;
  const mayHaveWritten = (ancestor: Ancestor): boolean =>
    isGitProcess(ancestor) || ancestor.args.slice(0, 2).some((word) => word.includes(manager));
  return ancestors.some((ancestor) => mayHaveWritten(ancestor) && ancestor.startedAt <= writtenAt);
}
