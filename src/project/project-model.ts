// project/ answers two questions for all the rest: what kind of file is this (file-kind/), and which
// file does this specifier mean. For the second, call `loadProjectModel` once, and then
// `resolveImport(createImporter(model, path), specifier)` from importer.ts.
import { memoize } from "../base/memoize.js";
import { addToGroup, groupBy } from "../base/multimap.js";
import { baseName, folderOf, foldersAbove, isInNodeModules } from "../base/paths.js";
import type { ProjectView } from "../files/sources/project-view.js";
import { parseJsonTree } from "../syntax/json.js";
import { fileKindOf, type FileKind } from "./file-kind/file-kind.js";
import { createBundleTest, createRootFinder, listSourceFolders } from "./outputs.js";
import { readPackage } from "./resolve/manifest.js";
import type { FileIndex, OutputMapping } from "./resolve/probe.js";
import { createPlainImporter, resolveToPath } from "./resolve/resolve.js";
import { createToolAliases, type ToolAliases } from "./tool-aliases.js";
import { findHomeOf, isToolConfig, readToolConfig, type ToolConfig } from "./tool-config.js";
import type { TsconfigIndex } from "./tsconfig/ownership.js";
import { readTsconfig, type ConfigFinder, type Tsconfig } from "./tsconfig/tsconfig.js";
import { openUntrackedFiles, type UntrackedFiles } from "./untracked-files.js";

export type FileTree = Pick<FileIndex, "files" | "folders">;

/**
 * One state of the repository, in memory. References are resolved against this and not the disk,
 * which holds neither git's index, nor the work of earlier rules, nor the state after a move.
 */
export interface ProjectModel extends FileIndex {
  readonly configTexts: ReadonlyMap<string, string>;
  readonly tsconfigs: TsconfigIndex;
  /** For each tsconfig that has an `outDir` and no `rootDir`: the folder that its output mirrors. */
  readonly inferredRoots: ReadonlyMap<string, string>;
  readonly toolConfigs: ReadonlyMap<string, ToolConfig>;
  readonly toolAliases: readonly ToolAliases[];
  readonly untracked: UntrackedFiles;
  /** The tracked files that a tsconfig extends or references, and that `configTexts` lacks. */
  readonly unreadConfigs: ReadonlySet<string>;
}

export async function loadProjectModel(project: ProjectView): Promise<ProjectModel> {
  const tree = createFileTree(project.paths);
  const untracked = openUntrackedFiles(project.root);
  const texts = new Map<string, string>();
  const own = project.paths.filter((path) => !isInNodeModules(path));
  const isManifest = (path: string): boolean => baseName(path) === "package.json";
  let unread = own.filter((path) => isManifest(path) || fileKindOf(path) === "tsconfig");
  const toolPaths = own.filter(isToolConfig);
  let read = await project.open([...unread, ...toolPaths]);
  const tools: ToolConfig[] = [];
  for (const path of [...toolPaths, ...unread.filter(isManifest)]) {
    const text = read(path) ?? "";
    if (isManifest(path) && !/"module(?:NameMapper|Paths)"/.test(text)) continue;
    tools.push(await readToolConfig(path, text, findHomeOf(tree.files, path)));
  }
  // A tsconfig may extend a file of any name, which is known only once that tsconfig is read.
  for (;;) {
    for (const path of unread) texts.set(path, read(path) ?? "");
    const model = buildProjectModel(tree, texts, tools, untracked);
    unread = [...model.unreadConfigs];
    if (unread.length === 0 && !(await untracked.loadIfNeeded())) return model;
    if (unread.length > 0) read = await project.open(unread);
  }
}

export function createFileTree(paths: Iterable<string>): FileTree {
  const files = new Set(paths);
  const folders = new Map([["", files.size]]);
  for (const [parent, { length }] of groupBy(files, folderOf)) {
    for (const folder of foldersAbove(`${parent}/`)) {
      folders.set(folder, (folders.get(folder) ?? 0) + length);
    }
  }
  return { files, folders };
}

export function buildProjectModel(
  tree: FileTree,
  configTexts: ReadonlyMap<string, string>,
  tools: readonly ToolConfig[],
  untracked: UntrackedFiles,
  copies: ReadonlySet<string> = new Set(),
): ProjectModel {
  const parse = memoize(parseJsonTree);
  const configs = [...configTexts].map(([path, text]) => ({ path, json: parse(text) }));
  const manifests = configs
    .filter(({ path }) => baseName(path) === "package.json")
    .map(({ path, json }) => readPackage(folderOf(path), json));
  const mappingsByOutput = new Map<string, OutputMapping[]>();
  const mappingsBySource = new Map<string, OutputMapping[]>();
  const packages = {
    byFolder: new Map(manifests.map((manifest) => [manifest.folder, manifest])),
    byName: groupBy(manifests, ({ name }) => name),
    copies,
    findInstalled: untracked.findInstalled,
  };
  const index: FileIndex = {
    ...tree,
    packages,
    mappingsByOutput,
    mappingsBySource,
    isBundle: createBundleTest(tools),
  };

  const unreadConfigs = new Set<string>();
  const findConfig: ConfigFinder = (from, specifier) => {
    const tracked = resolveToPath(createPlainImporter(index, from), specifier, "config");
    const config = tracked?.kind === "file" ? undefined : untracked.findConfig(from, specifier);
    const path = config?.path ?? tracked?.path;
    if (path === undefined || !tree.files.has(path)) return config;
    if (!configTexts.has(path)) unreadConfigs.add(path);
    return { path, json: parse(configTexts.get(path) ?? "") };
  };

  const byPath = new Map<string, Tsconfig>();
  const findRoot = createRootFinder(tree.files);
  const inferredRoots = new Map<string, string>();
  const pending = configs.filter(({ path }) => baseName(path) !== "package.json");
  for (const file of pending) {
    if (byPath.has(file.path)) continue;
    const config = readTsconfig(file, findConfig, untracked.root);
    byPath.set(file.path, config);
    // A referenced config may be generated, as Nuxt's are, and so not be listed yet.
    pending.push(...config.references);
    const root =
      config.outDirs.length > 0 && config.rootDir === undefined ? findRoot(config) : undefined;
    if (root !== undefined) inferredRoots.set(file.path, root);
    const sourceFolders = listSourceFolders(config, root);
    for (const outputFolder of config.outDirs) {
      for (const sourceFolder of sourceFolders) {
        addToGroup(mappingsByOutput, outputFolder, { outputFolder, sourceFolder });
        addToGroup(mappingsBySource, sourceFolder, { outputFolder, sourceFolder });
      }
    }
  }
  const tsconfigs = { byPath, byFolder: groupBy(byPath.values(), ({ path }) => folderOf(path)) };
  const toolConfigs = new Map(tools.map((tool) => [tool.path, tool]));
  const toolAliases = createToolAliases(index, tools);
  return {
    ...index,
    configTexts,
    tsconfigs,
    inferredRoots,
    toolConfigs,
    toolAliases,
    untracked,
    unreadConfigs,
  };
}

/** Like `fileKindOf`, but also knows the tsconfigs that have an unusual name. */
export function fileKindIn(model: ProjectModel, path: string): FileKind | undefined {
  return model.tsconfigs.byPath.has(path) ? "tsconfig" : fileKindOf(path);
}
