import { forEachItem, type ProgressOptions } from "../base/concurrency.js";
import { createHash } from "../base/hash.js";
import { once } from "../base/memoize.js";
import {
  compareNames,
  isWithin,
  nameToBytes,
  relativeTo,
  pathUnder,
  stripFolder,
} from "../base/paths.js";
import type { Repository } from "../git/repository.js";
import { globMatcher, globFilter, type PathFilter } from "../text/glob.js";
import { statPath } from "./disk/access.js";
import { lookalikeFinder, indexSpellingFinder } from "./disk/index-spelling.js";
import { type RunLocation } from "./disk/run-location.js";
import { walkFolder } from "./disk/walk.js";
import { scanFiles } from "./search/scan-files.js";
import { mayHaveLiterals } from "./search/scan-job.js";
import { type Inventory, takeInventory } from "./selection/inventory.js";
import { isNamed, type NamedPaths, resolveNamed } from "./selection/named-paths.js";
import type { Scope } from "./selection/scope.js";
import { diskSource, indexSource, type Source, type SourceFile } from "./sources/source.js";
import { NEEDS_ENCODING, openTexts, passesContentFilters } from "./sources/texts.js";

/** What selection needs of a config. */
export interface SelectionConfig {
  /** The absolute folder whose files are meant. */
  readonly dir: string;
  /** Named paths may lie outside `dir`. */
  readonly oneOff: boolean;
  readonly exclude: { readonly dir: string; readonly globs: readonly string[] };
  readonly limits: { readonly maxFileSize: number };
}

export interface Selection {
  readonly root: string;
  /** Absent when git is not asked. */
  readonly repository: Repository | undefined;
  /** The config's folder, from the root. */
  readonly base: string;
  /** The folder, from the root, outside which nothing may be written. */
  readonly boundary: string;
  readonly source: Source;
  readonly inventory: Inventory;
  /** The files in scope, sorted. A tracked one may be absent from the disk. */
  readonly files: readonly SourceFile[];
  /** Gives a path from the disk, or from a user, the spelling that the run's files have. */
  readonly toIndexSpelling: (path: string) => string;
  /** True for a path that the config keeps its rules from. */
  readonly isExcluded: PathFilter;
  /** Reasons by path. The rest of the run adds to it. */
  readonly skipped: Map<string, string>;
}

/** Chooses files by name first, and reads them only for `containing` and `lacking`. */
export async function selectFiles(
  location: RunLocation,
  bounds: SelectionConfig,
  scope: Scope & ProgressOptions,
  taking: Promise<Inventory | undefined> = takeInventory(location, scope),
): Promise<Selection> {
  const { root } = location;
  const repository = scope.git === false ? undefined : location.repository;
  const skipped = new Map<string, string>();
  const skip = (path: string, reason: string): void => void skipped.set(path, reason);

  const listed = await taking;
  const known = await knownFiles(listed);
  const respell = indexSpellingFinder(root, known);
  const folderAt = (absolute: string): string => respell(pathUnder(root, absolute) ?? "");
  const base = folderAt(bounds.dir);
  const boundary = repository ? "" : base;
  const lookalike = lookalikeFinder(known);
  const named = resolveNamed(location, scope, {
    boundary,
    staged: listed?.staged,
    respell,
    isTracked: (path) => lookalike(path) === path,
    skip,
  });
  for (const folder of named?.folders ?? [base]) {
    const tracked = lookalike(folder) ?? folder;
    if (tracked !== folder && !statPath(root, tracked) && !scope.staged && !scope.untracked)
      skip(folder, `git knows this folder only as ${tracked}`);
  }
  const inventory = listed ?? (await walkInventory(root, base, named, skip));
  const candidates = named ? await withNamed(inventory, named, scope) : inventory.candidates;

  const excludeBase = folderAt(bounds.exclude.dir);
  const excluded = globMatcher(bounds.exclude.globs);
  const offLimits: PathFilter = (path) =>
    (!bounds.oneOff && !isWithin(base, path)) ||
    (bounds.exclude.globs.length > 0 &&
      isWithin(excludeBase, path) &&
      excluded(stripFolder(excludeBase, path)));
  const here = folderAt(location.cwd);
  const globbed = (scope.include?.length ?? 0) + (scope.exclude?.length ?? 0) > 0;
  const wanted = globFilter(scope.include ?? [], scope.exclude ?? []);
  const chosen = candidates.filter(
    ({ path }) =>
      (named ? isNamed(named, path) : isWithin(base, path)) &&
      !offLimits(path) &&
      (!globbed || wanted(relativeTo(here, path))) &&
      (!scope.shard || shardOf(path, scope.shard.count) === scope.shard.index),
  );
  chosen.sort((a, b) => compareNames(a.path, b.path));

  const { maxFileSize } = bounds.limits;
  const source =
    repository && scope.staged
      ? indexSource(repository, maxFileSize)
      : diskSource(root, repository, maxFileSize);
  const files = await byContent(source, chosen, scope, skip);
  return {
    root,
    repository,
    base,
    boundary,
    source,
    inventory,
    files,
    toIndexSpelling: respell,
    isExcluded: offLimits,
    skipped,
  };
}

/** The files whose spelling a run goes by. The hook is spared a listing of the whole index. */
async function knownFiles(inventory: Inventory | undefined): Promise<readonly SourceFile[]> {
  return inventory?.staged ? inventory.candidates : ((await inventory?.tracked()) ?? []);
}

/** From the path alone, so that a file keeps its shard as others come and go. */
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
async function withNamed(
  inventory: Inventory,
  named: NamedPaths,
  scope: Scope,
): Promise<readonly SourceFile[]> {
  if (scope.staged) return inventory.candidates;
  const tracked = scope.since === undefined ? [] : await inventory.tracked();
  const known = new Set([...inventory.candidates, ...tracked].map(({ path }) => path));
  const more = [...named.files].filter((path) => !known.has(path));
  return [...inventory.candidates, ...more.map((path) => ({ path }))];
}

async function byContent(
  source: Source,
  files: readonly SourceFile[],
  scope: Scope & ProgressOptions,
  skip: (path: string, reason: string) => void,
): Promise<readonly SourceFile[]> {
  const { containing = [], lacking = [] } = scope;
  if (containing.length + lacking.length === 0) return files;
  const needs = [{ groups: containing.map((literal) => [literal]) }];
  const results = await scanFiles(source, files, needs, scope);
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
