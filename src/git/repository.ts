import { existsSync, readFileSync, realpathSync } from "node:fs";
import { join, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import { foldersUpwards } from "../base/paths.js";
import { type GitContext, outputOrThrow, tryGit } from "./run.js";

/** A git working tree. All paths are absolute. */
export interface Repository extends GitContext {
  /** This working tree's own git folder. */
  readonly gitDir: string;
  /** The index in use: inside `git commit -a` or `git commit -- path`, a temporary one. */
  readonly indexFile: string;
  readonly objectFormat: "sha1" | "sha256";
}

/**
 * Finds the repository that holds `cwd`, which must be a real path. Returns undefined if there is none.
 *
 * Git gives a hook `GIT_DIR` and `GIT_INDEX_FILE` relative to the root, and takes the current
 * folder for the root whenever `GIT_DIR` is set. Both go wrong after a `cd`, so the repository is
 * found from the folder first, and the variables decide only when they name another one.
 */
export async function findRepository(cwd: string): Promise<Repository | undefined> {
  const { GIT_DIR, GIT_WORK_TREE, GIT_INDEX_FILE, ...inherited } = process.env;
  // Messages are matched in English, and reading must never take the index lock.
  const env: NodeJS.ProcessEnv = { ...inherited, LC_ALL: "C", GIT_OPTIONAL_LOCKS: "0" };
  // `git --literal-pathspecs commit`, as Magit runs it, would change what our own paths mean.
  for (const mode of ["LITERAL", "GLOB", "NOGLOB", "ICASE"]) delete env[`GIT_${mode}_PATHSPECS`];
  let repo = findRepositoryFolder(cwd) ? await revParse(cwd, env) : undefined;
  if (GIT_DIR && !(repo && isSameFolder(resolve(repo.root, GIT_DIR), repo.gitDir))) {
    const other = await revParse(cwd, { ...env, GIT_DIR, ...(GIT_WORK_TREE && { GIT_WORK_TREE }) });
    if (other) {
      repo = { ...other, env: { ...env, GIT_DIR: other.gitDir, GIT_WORK_TREE: other.root } };
    }
  }
  if (!repo || !GIT_INDEX_FILE) return repo;
  return withIndexFile(repo, resolve(repo.root, GIT_INDEX_FILE));
}

export function withIndexFile(repository: Repository, indexFile: string): Repository {
  return { ...repository, indexFile, env: { ...repository.env, GIT_INDEX_FILE: indexFile } };
}

/** The git folder that all linked worktrees share, found without running git. */
export function commonDirOf({ gitDir }: Repository): string {
  const pointer = join(gitDir, "commondir");
  if (!existsSync(pointer)) return gitDir;
  return resolve(gitDir, readFileSync(pointer, "utf8").replace(/\r?\n$/, ""));
}

/** Reads the repository's own config file. Searching that text can save the hook a git process. */
export function readLocalConfigText(repository: Repository): string {
  const config = join(commonDirOf(repository), "config");
  return existsSync(config) ? readFileSync(config, "utf8") : "";
}

async function revParse(cwd: string, env: NodeJS.ProcessEnv): Promise<Repository | undefined> {
  const facts = ["--is-inside-work-tree", "--show-object-format", "--show-cdup"];
  const result = await tryGit({ root: cwd, env }, ["rev-parse", ...facts, "--absolute-git-dir"]);
  if (result.status !== 0 && /not a git repository( \(or any|: ')/.test(result.stderr)) {
    return undefined;
  }
  const [inside, format, toRoot = "", ...rest] = outputOrThrow(result).toString().split("\n");
  if (inside !== "true") {
    throw new RepomendError("git", `${cwd} is not in a working tree`, {
      hint: "Run repomend among the checked-out files, not in a git folder or a bare repository.",
    });
  }
  const gitDir = resolve(rest.slice(0, -1).join("\n"));
  return {
    root: resolve(cwd, toRoot),
    env,
    gitDir,
    indexFile: join(gitDir, "index"),
    objectFormat: format === "sha256" ? "sha256" : "sha1",
  };
}

/** The nearest folder that holds a `.git`, found without running git. */
export function findRepositoryFolder(folder: string): string | undefined {
  return foldersUpwards(folder).find((each) => existsSync(join(each, ".git")));
}

function isSameFolder(a: string, b: string): boolean {
  return existsSync(a) && realpathSync.native(a) === realpathSync.native(b);
}
