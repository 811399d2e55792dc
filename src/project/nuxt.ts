// What Nuxt makes available without an import. All of it follows from paths, so nothing is run.
import { memoizeWeakly } from "../base/memoize.js";
import { baseName, folderOf, inFolder, isWithin, stripFolder } from "../base/paths.js";
import { type NamingOptions, nameComponent, nameLayout } from "./nuxt-names.js";

export interface ComponentFolder extends NamingOptions {
  readonly path: string;
  /** Its components can be reached by a string at run time too. */
  readonly global?: boolean;
  /** Whether it scans the file at this path from the folder. By default it scans all. */
  readonly scans?: (path: string) => boolean;
}

/** What a nuxt.config sets with literals. Paths start at the repository's root. */
export interface NuxtSettings {
  readonly srcDir?: string;
  /** Replaces the default folders. */
  readonly components?: readonly ComponentFolder[];
  /** Folders or globs that are scanned besides the default ones. */
  readonly importDirs?: readonly string[];
  /** The folders of the layers that it extends. */
  readonly extended?: readonly string[];
  /** It uses Nuxt Content, which adds a folder of components. */
  readonly hasContent?: boolean;
  /** The folder whose components shadcn-nuxt names after the exports of their index files. */
  readonly namedByIndex?: string | undefined;
  /** It computes something that names depend on, or changes them in a hook. */
  readonly isComputed?: boolean;
}

/** A folder with a nuxt.config: an app, or a layer of one. */
export interface NuxtLayer {
  readonly root: string;
  /** Holds components/, composables/ and pages/: `app` in Nuxt 4's layout, else the root. */
  readonly srcDir: string;
  readonly settings: NuxtSettings;
  /** The roots of the layers, this one included, that are built into one app with it. */
  readonly peers: ReadonlySet<string>;
}

/** The Vue side of an app, its server, or both. */
export type NuxtSide = "app" | "server" | "shared";

/** Where the exports of an auto-imported file are visible. */
export interface AutoImportScope {
  readonly layer: NuxtLayer;
  readonly side: NuxtSide;
}

/** The name that a file's path gives it. */
export interface NuxtName {
  readonly name: string;
  readonly layer: NuxtLayer;
  /** A component that a string can reach at run time, or middleware that runs on every route. */
  readonly isGlobal: boolean;
}

const GLOBAL = /\.(?:global|island)\.\w+$/;
const CONFIG = /(?:^|\/)nuxt\.config\.[cm]?[jt]s$/;
const SCRIPT = /(?<!\.d)\.(?:[cm]?[jt]s|[jt]sx)$/;
const COMPONENT = /(?<!\.d|[.-]mixin|Mixin)\.(?:vue|m?js|ts|[jt]sx)$/;
/** Nuxt's default `ignore`: tests, stories, and names that start with `-`. */
const IGNORED = /\.(?:spec|test|stories)\.[^./]+$|(?:^|\/)-[^/]*$/;
/** One of these in app/ shows Nuxt 4's layout. Nuxt 3 keeps only router options and the like there. */
const APP_ENTRY =
  /^(?:(?:app|error)\.vue$|app\.config\.|(?:assets|components|composables|layouts|middleware|pages|plugins|utils)\/)/i;

export function isNuxtConfig(path: string): boolean {
  return path.includes("nuxt.config.") && CONFIG.test(path);
}

/** Lists the apps and layers, innermost first. `settings` is keyed by the path of the config. */
export function findNuxtLayers(
  paths: readonly string[],
  settings: ReadonlyMap<string, NuxtSettings> = new Map(),
): NuxtLayer[] {
  const layers = paths.filter(isNuxtConfig).map((config) => {
    const root = folderOf(config);
    const own = settings.get(config) ?? {};
    const srcDir = own.srcDir ?? findDefaultSrcDir(paths, root);
    return { root, srcDir, settings: own, peers: new Set([root]) };
  });
  for (const app of layers) {
    const members = new Set([app]);
    for (const member of members)
      for (const other of layers) if (isExtendedBy(member, other.root)) members.add(other);
    for (const member of members) for (const { root } of members) member.peers.add(root);
  }
  return layers.sort((a, b) => b.root.length - a.root.length);
}

/** The innermost app or layer that holds `path`. */
export function findLayerOf(layers: readonly NuxtLayer[], path: string): NuxtLayer | undefined {
  return layers.find(({ root }) => isWithin(root, path));
}

/** Says where the exports of `path` are auto-imported. Returns undefined if they are not. */
export function findAutoImportScope(
  layers: readonly NuxtLayer[],
  path: string,
): AutoImportScope | undefined {
  if (!SCRIPT.test(path) || IGNORED.test(path)) return undefined;
  for (const layer of layers) {
    const { root, srcDir, settings } = layer;
    const folders: [NuxtSide, string][] = [
      ["app", inFolder(srcDir, "composables")],
      ["app", inFolder(srcDir, "utils")],
      ["shared", inFolder(root, "shared/utils")],
      ["shared", inFolder(root, "shared/types")],
      ["server", inFolder(root, "server/utils/**")],
      ["server", inFolder(srcDir, "server/utils/**")],
      ...(settings.importDirs ?? []).map((folder): [NuxtSide, string] => ["app", folder]),
    ];
    const side = folders.find(([, folder]) => isScannedFor(folder, path))?.[0];
    if (side) return { layer, side };
  }
  return undefined;
}

/** True if the code in `path` can use, without an import, what is auto-imported into `scope`. */
export function seesAutoImports(
  layers: readonly NuxtLayer[],
  scope: AutoImportScope,
  path: string,
): boolean {
  const layer = findLayerOf(layers, path);
  if (!layer || !scope.layer.peers.has(layer.root)) return false;
  const isServer = [layer.root, layer.srcDir].some((folder) =>
    isWithin(inFolder(folder, "server"), path),
  );
  return scope.side === "shared" || isServer === (scope.side === "server");
}

/** The PascalCase name under which Nuxt registers the file as a component, if it does. */
export function findComponentName(
  layers: readonly NuxtLayer[],
  path: string,
): NuxtName | undefined {
  if (!COMPONENT.test(path) || IGNORED.test(path)) return undefined;
  for (const layer of layers) {
    const folder = componentFoldersOf(layer).find((each) => isWithin(each.path, path));
    const { namedByIndex } = layer.settings;
    if (!folder || (namedByIndex && isWithin(namedByIndex, path))) continue;
    const inner = stripFolder(folder.path, path);
    const name = folder.scans?.(inner) !== false && nameComponent(inner, folder);
    if (name) return { name, layer, isGlobal: !!folder.global || GLOBAL.test(path) };
  }
  return undefined;
}

export function findLayoutName(layers: readonly NuxtLayer[], path: string): NuxtName | undefined {
  const found = findInSrcFolder(layers, "layouts", path);
  const name = found && nameLayout(found.rest);
  return name ? { name, layer: found.layer, isGlobal: false } : undefined;
}

/** Route middleware lies directly in its folder, or is the index of a subfolder. */
export function findMiddlewareName(
  layers: readonly NuxtLayer[],
  path: string,
): NuxtName | undefined {
  const found = findInSrcFolder(layers, "middleware", path);
  const name = found && /^[^/]+(?:\/index\.\w+)?$/.test(found.rest) && nameLayout(found.rest);
  return name ? { name, layer: found.layer, isGlobal: GLOBAL.test(path) } : undefined;
}

function findInSrcFolder(
  layers: readonly NuxtLayer[],
  folder: string,
  path: string,
): { layer: NuxtLayer; rest: string } | undefined {
  const layer = layers.find(({ srcDir }) => isWithin(inFolder(srcDir, folder), path));
  if (!layer || !COMPONENT.test(path) || IGNORED.test(path)) return undefined;
  return { layer, rest: stripFolder(inFolder(layer.srcDir, folder), path) };
}

/** The deepest folder comes first, and claims its files. */
const componentFoldersOf = memoizeWeakly(({ srcDir, settings }: NuxtLayer): ComponentFolder[] => {
  const path = inFolder(srcDir, "components");
  const special = (name: string): ComponentFolder => ({ path: `${path}/${name}`, global: true });
  const folders = settings.components ?? [special("islands"), special("global"), { path }];
  const content = settings.hasContent ? [{ ...special("content"), pathPrefix: false }] : [];
  return [...content, ...folders].sort(
    (a, b) => b.path.split("/").length - a.path.split("/").length,
  );
});

export function findDefaultSrcDir(paths: readonly string[], root: string): string {
  const app = inFolder(root, "app");
  const isUsed = paths.some(
    (path) => isWithin(app, path) && APP_ENTRY.test(stripFolder(app, path)),
  );
  return isUsed ? app : root;
}

function isExtendedBy({ root, settings }: Omit<NuxtLayer, "peers">, other: string): boolean {
  return folderOf(other) === inFolder(root, "layers") || !!settings.extended?.includes(other);
}

/** A folder is scanned without its subfolders, unless a glob asks for them. */
function isScannedFor(pattern: string, path: string): boolean {
  const [folder = "", rest] = pattern.split(/\/(?=[^/]*\*)(.*)/);
  if (rest === undefined) return folderOf(path) === folder || path === folder;
  if (!isWithin(folder, path)) return false;
  const depth = stripFolder(folder, path).split("/").length;
  const needsIndex = baseName(rest).startsWith("index.");
  if (needsIndex && !baseName(path).startsWith("index.")) return false;
  return rest.includes("**") || depth === rest.split("/").length || (rest === "*" && depth === 2);
}
