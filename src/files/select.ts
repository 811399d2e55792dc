import { posix } from "node:path";
import { createHash } from "../base/hash.js";
import type { Repository } from "../git/repository.js";
import { once } from "../base/once.js";
import { eachPaced, type Supervision } from "../base/concurrency.js";
import { statOf } from "./disk/access.js";
import { anyGlob, globFilter, type PathTest } from "../text/glob.js";
import { type Inventory, inventoryOf } from "./selection/inventory.js";
import { isNamed, type NamedPaths, resolveNamed } from "./selection/named-paths.js";
import { below, compareNames, isWithin, nameToBytes } from "../base/paths.js";
import { scanFiles } from "./search/scan-files.js";
import { mayHold } from "./search/scan-job.js";
import type { Scope } from "./selection/scope.js";
import { diskSource, indexSource, type Source, type SourceFile } from "./sources/source.js";
import { lookalikeFinder, respeller } from "./disk/index-spelling.js";
import { NEEDS_ENCODING, openTexts, passesFilters } from "./sources/texts.js";
import { walk } from "./disk/walk.js";
import { pathUnder, type Workspace } from "./disk/run-location.js";

/** What selection needs of a config. */
export interface Bounds {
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
  readonly respell: (path: string) => string;
  /** True for a path that the config keeps its rules from. */
  readonly offLimits: PathTest;
  /** Reasons by path. The rest of the run adds to it. */
  readonly skipped: Map<string, string>;
}

/** A path as seen from a folder; both are from the root. */
export function seenFrom(folder: string, path: string): string {
  return isWithin(folder, path) ? below(folder, path) : posix.relative(`/${folder}`, `/${path}`);
}

/** Chooses files by name first, and reads them only for `containing` and `lacking`. */
export async function selectFiles(
  workspace: Workspace,
  bounds: Bounds,
  scope: Scope & Supervision,
  taking: Promise<Inventory | undefined> = inventoryOf(workspace, scope),
): Promise<Selection> {
  const { root } = workspace;
  const repository = scope.git === false ? undefined : workspace.repository;
  const skipped = new Map<string, string>();
  const skip = (path: string, reason: string): void => void skipped.set(path, reason);

  const listed = await taking;
  const known = await knownFiles(listed);
  const respell = respeller(root, known);
  const folderAt = (absolute: string): string => respell(pathUnder(root, absolute) ?? "");
  const base = folderAt(bounds.dir);
  const boundary = repository ? "" : base;
  const lookalike = lookalikeFinder(known);
  const named = resolveNamed(workspace, scope, {
    boundary,
    staged: listed?.staged,
    respell,
    isTracked: (path) => lookalike(path) === path,
    skip,
  });
  for (const folder of named?.folders ?? [base]) {
    const tracked = lookalike(folder) ?? folder;
    if (tracked !== folder && !statOf(root, tracked) && !scope.staged && !scope.untracked)
      skip(folder, `git knows this folder only as ${tracked}`);
  }
  const inventory = listed ?? (await walkInventory(root, base, named, skip));
  const candidates = named ? await withNamed(inventory, named, scope) : inventory.candidates;

  const excludeBase = folderAt(bounds.exclude.dir);
  const excluded = anyGlob(bounds.exclude.globs);
  const offLimits: PathTest = (path) =>
    (!bounds.oneOff && !isWithin(base, path)) ||
    (bounds.exclude.globs.length > 0 &&
      isWithin(excludeBase, path) &&
      excluded(below(excludeBase, path)));
  const here = folderAt(workspace.cwd);
  const globbed = (scope.include?.length ?? 0) + (scope.exclude?.length ?? 0) > 0;
  const wanted = globFilter(scope.include ?? [], scope.exclude ?? []);
  const chosen = candidates.filter(
    ({ path }) =>
      (named ? isNamed(named, path) : isWithin(base, path)) &&
      !offLimits(path) &&
      (!globbed || wanted(seenFrom(here, path))) &&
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
    respell,
    offLimits,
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
    const paths = await Promise.all([...folders].map((folder) => walk(root, folder, skip)));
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
  scope: Scope & Supervision,
  skip: (path: string, reason: string) => void,
): Promise<readonly SourceFile[]> {
  const { containing = [], lacking = [] } = scope;
  if (containing.length + lacking.length === 0) return files;
  const needs = [{ groups: containing.map((literal) => [literal]) }];
  const results = await scanFiles(source, files, needs, scope);
  const likely = files.filter((_, index) => mayHold(results[index]));
  const load = await openTexts(source, likely);
  const kept: SourceFile[] = [];
  await eachPaced(likely, { ...scope, phase: "matching" }, (file) => {
    const loaded = load(file);
    const passes =
      loaded.text === undefined ? undefined : passesFilters(loaded, { containing, lacking });
    const reason = loaded.text === undefined ? loaded.reason : NEEDS_ENCODING;
    if (passes) kept.push(file);
    else if (passes === undefined && reason) skip(file.path, reason);
  });
  return kept;
}
