import { hasRawBytes, splitNul } from "../base/paths.js";
import type { IndexEntry } from "./listing.js";
import { type PatchSection, readPatch } from "./patch-reader.js";
import type { Repository } from "./repository.js";
import { git } from "./run.js";

/**
 * The index or the working tree, against a commit. With no commit: the index against HEAD, born or
 * not, and the working tree against the index.
 */
export interface Comparison {
  readonly staged: boolean;
  readonly base?: string | undefined;
}

export interface ChangedFile extends IndexEntry {
  readonly deleted: boolean;
  /** The commit has nothing at this path. */
  readonly added: boolean;
}

function diff(
  repository: Repository,
  { staged, base }: Comparison,
  options: readonly string[],
  paths: readonly string[] = [],
): Promise<Buffer> {
  // With this setting on, for which there is no flag, a diff locks the index and rewrites it.
  const settings = [repository.env.GIT_CONFIG_PARAMETERS, "'diff.autoRefreshIndex=false'"];
  const env = { ...repository.env, GIT_CONFIG_PARAMETERS: settings.filter(Boolean).join(" ") };
  return git({ ...repository, env }, [
    "diff",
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
  comparison: Comparison,
  options: readonly string[],
  paths?: readonly string[],
): Promise<PatchSection[]> {
  const format = [
    "--unified=0",
    "--submodule=short", // diff.submodule
    "--no-prefix", // diff.noprefix, diff.mnemonicPrefix, diff.dstPrefix
  ];
  const patch = await diff(repository, comparison, [...format, ...options], paths);
  return readPatch(patch, { prefixed: false });
}

export async function changedFiles(
  repository: Repository,
  comparison: Comparison,
): Promise<ChangedFile[]> {
  // --no-renames: diff.renames. --no-abbrev: core.abbrev.
  const options = ["--raw", "-z", "--no-renames", "--no-abbrev"];
  const fields = splitNul(await diff(repository, comparison, options));
  const files: ChangedFile[] = [];
  const unread: string[] = [];
  for (let at = 0; at < fields.length; at += 2) {
    const [, mode = "", , oid = "", status] = (fields[at] ?? "").split(" ");
    const path = fields[at + 1] ?? "";
    // With no id, all that git knows is that the file's time or size has changed.
    if (status === "M" && /^0+$/.test(oid)) unread.push(path);
    files.push({
      path,
      mode,
      oid,
      unmerged: status === "U",
      deleted: status === "D",
      added: status === "A",
    });
  }
  const touched = await onlyTouched(repository, comparison, unread);
  return files.filter(({ path, unmerged }) => unmerged || !touched.has(path));
}

/** The most characters of paths to put on a command line. With more, git compares every file. */
const ROOM_FOR_PATHS = 4000;

/** Those of `paths` whose content has not changed after all: a patch has no section for them. */
async function onlyTouched(
  repository: Repository,
  comparison: Comparison,
  paths: readonly string[],
): Promise<Set<string>> {
  const touched = new Set(paths);
  if (touched.size === 0) return touched;
  const fit = paths.join().length < ROOM_FOR_PATHS && !paths.some(hasRawBytes);
  const sections = await diffAsPatch(repository, comparison, ["--no-renames"], fit ? paths : []);
  for (const { path } of sections) touched.delete(path);
  return touched;
}

/**
 * The added or changed lines, sorted, of each file that was modified or renamed. A file that was
 * added is not listed, as all of its lines are new.
 */
export async function changedLines(
  repository: Repository,
  comparison: Comparison,
): Promise<Map<string, number[]>> {
  const sections = await diffAsPatch(repository, comparison, [
    "--text",
    "--diff-filter=MR",
    "--find-renames", // diff.renames
    "-l0", // diff.renameLimit
    "--diff-algorithm=myers", // diff.algorithm
    "--indent-heuristic", // diff.indentHeuristic
  ]);
  return new Map(sections.map(({ path, added }) => [path, added.map(({ line }) => line)]));
}
