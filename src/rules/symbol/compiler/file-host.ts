import { readFileSync, realpathSync, statSync } from "node:fs";
import { sep } from "node:path";
import type { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { foldersAbove } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { commandLanguage, mayBeCommand } from "../../../project/file-kind/shebang.js";
import { isComponent, isSource, scriptOf } from "./sources.js";

const PACKAGES = /(?:^|\/)node_modules(?:\/|$)/;

/**
 * The files that the compiler sees: the project's through the view, and only installed packages
 * and what lies outside the repository from disk. The compiler's names for them are absolute.
 */
export interface FileHost extends ts.ModuleResolutionHost {
  readonly root: string;
  /** The project's code, and its JSON files. */
  readonly sources: readonly string[];
  readonly manifests: readonly string[];
  textOf(path: string): string | undefined;
  /** A component goes by the name of its script, such as `Card.vue.ts`; a command likewise. */
  fileNameOf(path: string): string;
  /** The project's path for a name, or nothing for a library's file. */
  pathOf(fileName: string): string | undefined;
}

export async function openFiles(project: ProjectView): Promise<FileHost> {
  const root = project.root.replaceAll(sep, "/").replace(/\/$/, "");
  const own = project.paths.filter((path) => !PACKAGES.test(path));
  const commands = await commandsAmong(project, own);
  const sources = own.filter((path) => isSource(path) || commands.has(path));
  const manifests = own.filter((path) => path.endsWith(".json"));
  const files = new Set([...sources, ...manifests]);
  const folders = new Set(["", ...own.flatMap(foldersAbove)]);
  const textOf = memoize(await project.open([...files]));
  const script = memoize((path) => scriptOf(textOf(path) ?? ""));
  const suffixOf = (path: string): string => {
    if (isComponent(path)) return script(path).extension;
    // The mark keeps `bin/cli` apart from a `bin/cli.ts` beside it.
    return commands.has(path) ? `#.${commands.get(path)}` : "";
  };

  // A workspace package is linked into node_modules, and must still be read through the view.
  const realpath: (name: string) => string = memoize((name) =>
    PACKAGES.test(name.startsWith(`${root}/`) ? name.slice(root.length) : name)
      ? throughLinks(name, realpath)
      : name,
  );
  const inside = (name: string): string | undefined => {
    const real = `${realpath(name.replace(/\/$/, ""))}/`;
    const path = real.startsWith(`${root}/`) ? real.slice(root.length + 1, -1) : undefined;
    return path === undefined || PACKAGES.test(path) ? undefined : path;
  };
  const pathOf = (name: string): string | undefined => {
    const path = inside(name);
    if (path === undefined || files.has(path)) return path;
    const host = path.replace(/#?\.\w+$/, "");
    return files.has(host) && host + suffixOf(host) === path ? host : undefined;
  };

  return {
    root,
    sources,
    manifests,
    textOf,
    pathOf,
    realpath,
    fileNameOf: (path) => `${root}/${path}${suffixOf(path)}`,
    getCurrentDirectory: () => root,
    fileExists: (name) =>
      inside(name) === undefined ? kindOnDisk(name) === "file" : pathOf(name) !== undefined,
    directoryExists(name) {
      const path = inside(name);
      return path === undefined ? kindOnDisk(name) === "folder" : folders.has(path);
    },
    readFile(name) {
      if (inside(name) === undefined) return attempt(() => readFileSync(name, "utf8"));
      const path = pathOf(name);
      return path && (isComponent(path) ? script(path).text : textOf(path));
    },
  };
}

/** The language of each file that is code by its first line alone. */
async function commandsAmong(
  project: ProjectView,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const marked = await project.filterByLiterals(paths.filter(mayBeCommand), ["#!"]);
  const read = await project.open(marked);
  return new Map(
    marked.flatMap((path) => {
      const language = commandLanguage(path, read(path) ?? "");
      return language ? [[path, language] as const] : [];
    }),
  );
}

/** The end of the name need not exist: the view may hold a file that the disk lacks. */
function throughLinks(name: string, realFolder: (folder: string) => string): string {
  const cut = name.lastIndexOf("/");
  const direct = realFolder(name.slice(0, cut)) + name.slice(cut);
  if (!PACKAGES.test(direct)) return direct;
  return attempt(() => realpathSync.native(direct).replaceAll(sep, "/")) ?? direct;
}

function kindOnDisk(name: string): "file" | "folder" | undefined {
  const stats = attempt(() => statSync(name, { throwIfNoEntry: false }));
  return stats && (stats.isDirectory() ? "folder" : "file");
}

/** A library's file that cannot be read is one that is not installed. */
function attempt<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
