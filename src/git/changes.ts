import { hasRawBytes, splitNul } from "../base/paths.js";
import type { IndexEntry } from "./listing.js";
import { type PatchSection, readPatch } from "./patch/patch-reader.js";
import type { Repository } from "./repository.js";
import { runGit } from "./run.js";

/**
 * Compares the index (`staged`) or the working tree with the commit `base`. Without a base, the index
 * is compared with HEAD, even before the first commit, and the working tree with the index.
 */
export interface DiffTarget {
  readonly staged: boolean;
  readonly base?: string | undefined;
}

export interface ChangedFile extends IndexEntry {
  readonly deleted: boolean;
  /** True if the base has no file at this path. */
  readonly added: boolean;
}

function runGitDiff(
  repository: Repository,
  { staged, base }: DiffTarget,
  options: readonly string[],
  paths: readonly string[] = [],
): Promise<Buffer> {
  // With this setting on, a diff locks the index and rewrites it. No flag turns it off.
  const settings = [repository.env.GIT_CONFIG_PARAMETERS, "'diff.autoRefreshIndex=false'"];
  const env = { ...repository.env, GIT_CONFIG_PARAMETERS: settings.filter(Boolean).join(" ") };
  return runGit({ ...repository, env }, [
    "diff",
    // Each flag overrides the user settings that are named beside it.
    "--no-relative", // diff.relative
    "--no-color", // color.ui, color.diff
    "--no-ext-diff", // diff.external, GIT_EXTERNAL_DIFF
    "--no-textconv", // diff.<driver>.textconv
    "--ignore-submodules=dirty", // diff.ignoreSubmodules
    ...options,
    ...(staged ? ["--cached"] : []),
    ...(base ? [base] : []),
    "--",
    ...paths.map((path) => `:(literal)${path}`),
  ]);
}

async function diffAsPatch(
  repository: Repository,
  target: DiffTarget,
  options: readonly string[],
  paths?: readonly string[],
): Promise<PatchSection[]> {
  const format = [
    "--unified=0",
    "--submodule=short", // diff.submodule
    "--no-prefix", // diff.noprefix, diff.mnemonicPrefix, diff.dstPrefix
  ];
  const patch = await runGitDiff(repository, target, [...format, ...options], paths);
  return readPatch(patch, { prefixed: false });
}

export async function listChangedFiles(
  repository: Repository,
  target: DiffTarget,
): Promise<ChangedFile[]> {
  // --no-renames: diff.renames. --no-abbrev: core.abbrev.
  const options = ["--raw", "-z", "--no-renames", "--no-abbrev"];
  const fields = splitNul(await runGitDiff(repository, target, options));
  const files: ChangedFile[] = [];
  const unhashed: string[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode = "", , oid = "", status] = (fields[at] ?? "").split(" ");
    const path = fields[at + 1] ?? "";
    // With no id, all that git knows is that the file's time or size has changed.
    if (status === "M" && /^0+$/.test(oid)) unhashed.push(path);
    const [unmerged, deleted, added] = [status === "U", status === "D", status === "A"];
    files.push({ path, mode, oid, unmerged, deleted, added });
  }
  const unchanged = await findUnchanged(repository, target, unhashed);
  return files.filter(({ path, unmerged }) => unmerged || !unchanged.has(path));
}

/** The most characters of paths to put on a command line. With more, git compares every file. */
const MAX_PATH_CHARACTERS = 4000;

/** Finds those of `paths` whose content has not changed after all: a patch has no section for them. */
async function findUnchanged(
  repository: Repository,
  target: DiffTarget,
  paths: readonly string[],
): Promise<Set<string>> {
  const unchanged = new Set(paths);
  if (unchanged.size === 0) return unchanged;
  const fitsInArgs = paths.join().length < MAX_PATH_CHARACTERS && !paths.some(hasRawBytes);
  const sections = await diffAsPatch(repository, target, ["--no-renames"], fitsInArgs ? paths : []);
  for (const { path } of sections) unchanged.delete(path);
  return unchanged;
}

/**
 * Lists the added or changed lines, sorted, of each file that was modified or renamed. A file that was
 * added is not listed, as all of its lines are new.
 */
export async function listChangedLines(
  repository: Repository,
  target: DiffTarget,
): Promise<Map<string, number[]>> {
  const sections = await diffAsPatch(repository, target, [
    "--text",
    "--diff-filter=MR",
    "--find-renames", // diff.renames
    "-l0", // diff.renameLimit
    "--diff-algorithm=myers", // diff.algorithm
    "--indent-heuristic", // diff.indentHeuristic
  ]);
  return new Map(sections.map(({ path, added }) => [path, added.map(({ line }) => line)]));
}
