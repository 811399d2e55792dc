// The entry to files/: decides which files a run is about, and where their contents come from.
import { forEachItem, type ProgressOptions } from "../base/concurrency.js";
import { createHash } from "../base/hash.js";
import { once } from "../base/memoize.js";
import { compareNames, isWithin, nameToBytes, pathUnder, relativeTo } from "../base/paths.js";
import { createGlobMatcher, createGlobFilter, type PathFilter } from "../text/glob.js";
import { statPath } from "./disk/access.js";
import { createLookalikeFinder, createIndexSpellingFinder } from "./disk/index-spelling.js";
import { type RunLocation } from "./disk/run-location.js";
import { walkFolder } from "./disk/walk.js";
import { scanFiles } from "./search/scan-files.js";
import { mayHaveLiterals } from "./search/scan-job.js";
import { type Inventory, listInventory } from "./selection/inventory.js";
import { isNamed, type NamedPaths, resolveNamedPaths } from "./selection/named-paths.js";
import type { Scope } from "./selection/scope.js";
import { createDiskSource } from "./sources/disk-source.js";
import { createIndexSource } from "./sources/index-source.js";
import type { Source, SourceFile } from "./sources/source.js";
import { NEEDS_ENCODING, openTexts, passesContentFilters } from "./sources/texts.js";

export interface SelectionConfig {
  /** The absolute folder that the config covers. */
  readonly dir: string;
  /** Named paths may lie outside `dir`. */
  readonly oneOff: boolean;
  readonly exclude: { readonly dir: string; readonly globs: readonly string[] };
  readonly limits: { readonly maxFileSize: number };
}

export interface Selection {
  readonly root: string;
  /** The config's folder, from the root. */
  readonly base: string;
  /** The folder, from the root, outside which nothing may be written. */
  readonly boundary: string;
  readonly source: Source;
  readonly inventory: Inventory;
  /** The files in scope, sorted. A tracked one may be absent from the disk. */
  readonly files: readonly SourceFile[];
  /** Gives a path from the disk, or from a user, the case and accents that git's index has for it. */
  readonly toIndexSpelling: (path: string) => string;
  /** True for a path that the config excludes, or that lies outside its folder. */
  readonly isExcluded: PathFilter;
  /** Why a file or folder was left out, by its path. */
  readonly skipped: Map<string, string>;
}

/** Chooses files by name first, and reads them only for `containing` and `lacking`. */
export async function selectFiles(
  location: RunLocation,
  config: SelectionConfig,
  scope: Scope & ProgressOptions,
  pendingInventory: Promise<Inventory | undefined> = listInventory(location, scope),
): Promise<Selection> {
  const { root } = location;
  const repository = scope.git === false ? undefined : location.repository;
  const skipped = new Map<string, string>();
  const skip = (path: string, reason: string): void => void skipped.set(path, reason);

  const gitInventory = await pendingInventory;
  // These decide how paths are spelt. A staged run does not list the whole index for that.
  const known =
    (gitInventory?.staged ? gitInventory.candidates : await gitInventory?.tracked()) ?? [];
  const toIndexSpelling = createIndexSpellingFinder(root, known);
  const fromRoot = (absolute: string): string => toIndexSpelling(pathUnder(root, absolute) ?? "");
  const base = fromRoot(config.dir);
  const boundary = repository ? "" : base;
  const findLookalike = createLookalikeFinder(known);
  const named = resolveNamedPaths(location, scope, {
    boundary,
    staged: gitInventory?.staged,
    respell: toIndexSpelling,
    isTracked: (path) => findLookalike(path) === path,
    skip,
  });
  for (const folder of named?.folders ?? [base]) {
    const tracked = findLookalike(folder) ?? folder;
    if (tracked !== folder && !statPath(root, tracked) && !scope.staged && !scope.untracked)
      skip(folder, `git knows this folder only as ${tracked}`);
  }
  const inventory = gitInventory ?? (await walkInventory(root, base, named, skip));
  const candidates = named ? await addNamedFiles(inventory, named, scope) : inventory.candidates;

  const excludeBase = fromRoot(config.exclude.dir);
  const matchesExclude = createGlobMatcher(config.exclude.globs);
  const isExcluded: PathFilter = (path) =>
    (!config.oneOff && !isWithin(base, path)) ||
    (config.exclude.globs.length > 0 &&
      isWithin(excludeBase, path) &&
      matchesExclude(relativeTo(excludeBase, path)));
  const cwd = fromRoot(location.cwd);
  const { include = [], exclude = [] } = scope;
  const passesGlobs = include.length + exclude.length > 0 && createGlobFilter(include, exclude);
  const selectedByName = candidates.filter(
    ({ path }) =>
      (named ? isNamed(named, path) : isWithin(base, path)) &&
      !isExcluded(path) &&
      (!passesGlobs || passesGlobs(relativeTo(cwd, path))) &&
      (!scope.shard || shardOf(path, scope.shard.count) === scope.shard.index),
  );
  selectedByName.sort((a, b) => compareNames(a.path, b.path));

  const { maxFileSize } = config.limits;
  const source =
    repository && scope.staged
      ? createIndexSource(repository, maxFileSize)
      : createDiskSource(root, repository, maxFileSize);
  const files = await filterByContent(source, selectedByName, scope, skip);
  return { root, base, boundary, source, inventory, files, toIndexSpelling, isExcluded, skipped };
}

/** Depends on the path alone, so that a file keeps its shard as others come and go. */
function shardOf(path: string, count: number): number {
  return (createHash("sha1").update(nameToBytes(path)).digest().readUInt32BE() % count) + 1;
}

async function walkInventory(
  root: string,
  base: string,
  named: NamedPaths | undefined,
  skip: (path: string, reason: string) => void,
): Promise<Inventory> {
  const filesIn = async (folders: Iterable<string>): Promise<SourceFile[]> => {
    const paths = await Promise.all([...folders].map((folder) => walkFolder(root, folder, skip)));
    return [...new Set(paths.flat())].map((path) => ({ path }));
  };
  const tracked = once(() => filesIn([base]));
  const candidates = await (named ? filesIn(named.folders) : tracked());
  return { candidates, tracked, untracked: () => Promise.resolve([]) };
}

/** A file that is named counts even if git does not track it. */
async function addNamedFiles(
  inventory: Inventory,
  named: NamedPaths,
  scope: Scope,
): Promise<readonly SourceFile[]> {
  if (scope.staged) return inventory.candidates;
  const tracked = scope.since === undefined ? [] : await inventory.tracked();
  const known = new Set([...inventory.candidates, ...tracked].map(({ path }) => path));
  const untracked = [...named.files].filter((path) => !known.has(path));
  return [...inventory.candidates, ...untracked.map((path) => ({ path }))];
}

async function filterByContent(
  source: Source,
  files: readonly SourceFile[],
  scope: Scope & ProgressOptions,
  skip: (path: string, reason: string) => void,
): Promise<readonly SourceFile[]> {
  const { containing = [], lacking = [] } = scope;
  if (containing.length + lacking.length === 0) return files;
  const literals = [{ groups: containing.map((literal) => [literal]) }];
  const results = await scanFiles(source, files, literals, scope);
  const likely = files.filter((_, index) => mayHaveLiterals(results[index]));
  const load = await openTexts(source, likely);
  const kept: SourceFile[] = [];
  await forEachItem(likely, { ...scope, phase: "matching" }, (file) => {
    const loaded = load(file);
    const passes =
      loaded.text === undefined ? undefined : passesContentFilters(loaded, { containing, lacking });
    const reason = loaded.text === undefined ? loaded.reason : NEEDS_ENCODING;
    if (passes) kept.push(file);
    else if (passes === undefined && reason) skip(file.path, reason);
  });
  return kept;
}
