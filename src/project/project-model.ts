import { addTo } from "../base/multimap.js";
import { baseName, folderOf, foldersAbove, inFolder, isInNodeModules } from "../base/paths.js";
import type { ProjectView } from "../files/sources/project-view.js";
import type { Reference } from "../syntax/reference/reference.js";
import { fileKindOf, prefersTypeScript, type FileKind } from "./file-kind/file-kind.js";
import { packagesAround, readPackages } from "./resolve/packages.js";
import type { FileIndex, OutputMapping } from "./resolve/probe.js";
import { plainOrigin, type Origin } from "./resolve/resolve.js";
import { inheritedOptions } from "./tsconfig/inherited.js";
import { readTsconfig, type ConfigTexts, type Tsconfig } from "./tsconfig/tsconfig.js";

export type Tree = Pick<FileIndex, "files" | "folders">;

/**
 * One state of the repository, in memory. References are resolved against this and not the disk,
 * which holds neither git's index, nor the work of earlier rules, nor the state after a move.
 */
export interface ProjectModel extends FileIndex, ConfigTexts {
  readonly tsconfigs: ReadonlyMap<string, Tsconfig>;
  /** The same, by their folder. */
  readonly tsconfigsIn: ReadonlyMap<string, readonly Tsconfig[]>;
}

export function treeOf(paths: Iterable<string>): Tree {
  const files = new Set(paths);
  const direct = new Map<string, number>();
  for (const folder of [...files].map(folderOf)) direct.set(folder, (direct.get(folder) ?? 0) + 1);
  const folders = new Map([["", files.size]]);
  for (const [inner, count] of direct) {
    for (const folder of foldersAbove(`${inner}/`)) {
      folders.set(folder, (folders.get(folder) ?? 0) + count);
    }
  }
  return { files, folders };
}

export function buildProjectModel(
  tree: Tree,
  configs: ConfigTexts,
  copies: ReadonlySet<string> = new Set(),
): ProjectModel {
  const texts = [...configs.texts];
  const packages = readPackages(
    texts.filter(([path]) => isManifest(path)),
    copies,
  );
  const outputs = new Map<string, OutputMapping[]>();
  const sources = new Map<string, OutputMapping[]>();
  const ground: FileIndex = {
    files: tree.files,
    folders: tree.folders,
    packages,
    outputs,
    sources,
  };
  const tsconfigs = new Map<string, Tsconfig>();
  const tsconfigsIn = new Map<string, Tsconfig[]>();
  for (const [path] of texts) {
    if (isManifest(path)) continue;
    const config = readTsconfig(ground, configs, path);
    tsconfigs.set(path, config);
    addTo(tsconfigsIn, folderOf(path), config);
    const likely = [inFolder(folderOf(path), "src"), folderOf(path)];
    for (const shown of config.outDirs) {
      for (const actual of config.rootDir === undefined ? likely : [config.rootDir]) {
        addTo(outputs, shown, { shown, actual });
        addTo(sources, actual, { shown, actual });
      }
    }
  }
  return { ...ground, texts: configs.texts, inherited: configs.inherited, tsconfigs, tsconfigsIn };
}

export async function loadProjectModel(project: ProjectView): Promise<ProjectModel> {
  const tree = treeOf(project.paths);
  const configs = { texts: new Map<string, string>(), inherited: new Map<string, string>() };
  let layout = buildProjectModel(tree, configs);
  let wanted = project.paths.filter(
    (path) => path.endsWith(".json") && fileKindOf(path) && !isInNodeModules(path),
  );
  // A tsconfig may extend a file of any name, which is known only once the first is read.
  while (wanted.length > 0) {
    const read = await project.open(wanted);
    for (const path of wanted) configs.texts.set(path, read(path) ?? "");
    layout = buildProjectModel(tree, configs);
    const needed = new Set([...layout.tsconfigs.values()].flatMap(({ needs }) => needs));
    wanted = [...needed].filter((path) => !configs.texts.has(path));
  }
  for (const { path, outside } of layout.tsconfigs.values()) {
    const options = outside.length > 0 && (await inheritedOptions(project.root, path));
    if (options) configs.inherited.set(path, options);
  }
  return configs.inherited.size > 0 ? buildProjectModel(tree, configs) : layout;
}

/** The format of a file, given that a tsconfig can have any name. */
export function formatIn(layout: ProjectModel, path: string): FileKind | undefined {
  return layout.tsconfigs.has(path) ? "tsconfig" : fileKindOf(path);
}

export function originOf(layout: ProjectModel, path: string): Origin {
  const plain = plainOrigin(layout, path);
  if (layout.texts.has(path)) return plain;
  const configs = tsconfigsOf(layout, path);
  const isModule =
    /\.m[jt]s$/.test(path) ||
    (!/\.c[jt]s$/.test(path) && packagesAround(layout.packages, path)[0]?.isModule === true);
  return {
    ...plain,
    aliases: configs.flatMap(({ aliases }) => aliases),
    rootDirs: configs[0]?.rootDirs ?? [],
    needsExtensions: isModule && (!prefersTypeScript(path) || configs[0]?.followsNode === true),
  };
}

/** The origin of one reference: the targets of a tsconfig's `paths` start at its `baseUrl`. */
export function originFor(layout: ProjectModel, origin: Origin, reference: Reference): Origin {
  const folder = reference.fromBaseUrl ? layout.tsconfigs.get(origin.path)?.baseUrl : undefined;
  return folder === undefined ? origin : { ...origin, folder };
}

/**
 * The config that includes a file, which is the one the compiler uses; then, if it is another, the
 * nearest one, which is what bundlers and test runners use.
 */
function tsconfigsOf(layout: ProjectModel, path: string): Tsconfig[] {
  let nearest: Tsconfig | undefined;
  let base: Tsconfig | undefined;
  for (const folder of [...foldersAbove(path), ""]) {
    const here = layout.tsconfigsIn.get(folder);
    if (!here) continue;
    const named = (name: string): Tsconfig | undefined =>
      layout.tsconfigs.get(inFolder(folder, name));
    const names = ["tsconfig.json", "jsconfig.json"];
    const mains = (prefersTypeScript(path) ? names : names.toReversed()).flatMap(
      (n) => named(n) ?? [],
    );
    nearest ??= mains[0];
    base ??= named("tsconfig.base.json");
    const siblings = mains.length > 0 || !nearest ? here : [];
    const owner = [...mains.flatMap((main) => withReferences(layout, main)), ...siblings].find(
      (config) => config.includes(path),
    );
    if (owner) return nearest && nearest !== owner ? [owner, nearest] : [owner];
  }
  const fallback = nearest ?? base;
  return fallback ? [fallback] : [];
}

/** The projects that a config references, at any depth, and then itself. */
function withReferences(layout: ProjectModel, main: Tsconfig): Tsconfig[] {
  const all = new Set([main]);
  for (const { references } of all) {
    for (const path of references) all.add(layout.tsconfigs.get(path) ?? main);
  }
  return [...[...all].slice(1), main];
}

function isManifest(path: string): boolean {
  return baseName(path) === "package.json";
}
