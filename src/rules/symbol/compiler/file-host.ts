import { readFileSync, realpathSync, statSync } from "node:fs";
import type { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { isInNodeModules, toForwardSlashes } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { fileKindOf, isScriptFile } from "../../../project/file-kind/file-kind.js";
import { commandLanguage, mayBeCommand } from "../../../project/file-kind/shebang.js";
import type { ProjectModel } from "../../../project/project-model.js";
import { ifReadable } from "../../../project/untracked-files.js";
import { loadTemplates, type Templates } from "../templates/templates.js";
import type { SymbolRule } from "./identifiers.js";

/**
 * The files that the compiler sees. The project's are read through the view. Only installed packages
 * and files outside the repository are read from disk. The compiler's names for all are absolute.
 */
export interface FileHost extends ts.ModuleResolutionHost {
  readonly project: ProjectView;
  readonly model: ProjectModel;
  /** Gives the code that the compiler reads for a file with a template, or with auto-imports. */
  readonly templates: Templates;
  /** The project's scripts, components and commands. */
  readonly sources: readonly string[];
  /** The user's own text, of a source or of an external template. */
  textOf(path: string): string | undefined;
  /** A component or a command gets its script's extension added, as in `Card.vue.ts`. */
  readonly fileNameOf: (path: string) => string;
  /** Returns the project's path for a compiler's name, or undefined for a library's file. */
  pathOf(fileName: string): string | undefined;
  getCurrentDirectory(): string;
}

export async function createFileHost(
  project: ProjectView,
  model: ProjectModel,
  rule: SymbolRule,
): Promise<FileHost> {
  const root = toForwardSlashes(project.root).replace(/\/$/, "");
  const paths = project.paths.filter((path) => !isInNodeModules(path));
  const commands = await findCommands(project, paths);
  const sources = paths.filter(
    (path) => isScriptFile(path) || isComponent(path) || commands.has(path),
  );
  const files = new Set([...sources, ...paths.filter((path) => path.endsWith(".json"))]);
  const pages = paths.filter((path) => fileKindOf(path) === "html");
  const textOf = memoize(await project.open([...files, ...pages]));
  const names = rule.newName === undefined ? [rule.name] : [rule.name, rule.newName];
  const isMember = rule.owners.length > 0;
  const templates = await loadTemplates({
    project,
    model,
    sources,
    pages,
    textOf,
    names,
    isMember,
  });
  const suffixOf = (path: string): string => {
    if (isComponent(path)) return templates.extensionOf(path);
    // The `#` keeps `bin/cli` apart from a `bin/cli.ts` beside it.
    return commands.has(path) ? `#.${commands.get(path)}` : "";
  };

  // A workspace package is linked into node_modules, and must still be read through the view.
  const realpath: (name: string) => string = memoize((name) =>
    isInNodeModules(`${name.startsWith(`${root}/`) ? name.slice(root.length) : name}/`)
      ? followLinks(name, realpath)
      : name,
  );
  const toProjectPath = (name: string): string | undefined => {
    const real = `${realpath(name.replace(/\/$/, ""))}/`;
    const path = real.startsWith(`${root}/`) ? real.slice(root.length + 1, -1) : undefined;
    return path === undefined || isInNodeModules(`${path}/`) ? undefined : path;
  };
  const pathOf = (name: string): string | undefined => {
    const path = toProjectPath(name);
    if (path === undefined || files.has(path)) return path;
    const original = path.replace(/#?\.\w+$/, "");
    return files.has(original) && original + suffixOf(original) === path ? original : undefined;
  };

  return {
    project,
    model,
    templates,
    sources,
    textOf,
    pathOf,
    realpath,
    fileNameOf: (path) => `${root}/${path}${suffixOf(path)}`,
    getCurrentDirectory: () => root,
    fileExists: (name) =>
      toProjectPath(name) === undefined ? kindOnDisk(name) === "file" : pathOf(name) !== undefined,
    directoryExists(name) {
      const path = toProjectPath(name);
      return path === undefined ? kindOnDisk(name) === "folder" : model.folders.has(path);
    },
    readFile(name) {
      const generated = templates.readModule(name);
      if (generated !== undefined) return generated;
      if (toProjectPath(name) === undefined) return ifReadable(() => readFileSync(name, "utf8"));
      const path = pathOf(name);
      return path && (templates.translationOf(path)?.text ?? textOf(path));
    },
  };
}

/** True for a Vue, Svelte or Astro file. */
export function isComponent(path: string): boolean {
  const kind = fileKindOf(path);
  return kind === "component" || kind === "astro";
}

async function findCommands(
  project: ProjectView,
  paths: readonly string[],
): Promise<Map<string, string>> {
  const withShebang = await project.filterByLiterals(paths.filter(mayBeCommand), ["#!"]);
  const read = await project.open(withShebang);
  return new Map(
    withShebang.flatMap((path) => {
      const language = commandLanguage(path, read(path) ?? "");
      return language ? [[path, language] as const] : [];
    }),
  );
}

/** The last part of the name need not exist, because the view may hold a file that the disk lacks. */
function followLinks(name: string, realFolder: (folder: string) => string): string {
  const cut = name.lastIndexOf("/");
  const direct = realFolder(name.slice(0, cut)) + name.slice(cut);
  if (!isInNodeModules(`${direct}/`)) return direct;
  return ifReadable(() => toForwardSlashes(realpathSync.native(direct))) ?? direct;
}

function kindOnDisk(name: string): "file" | "folder" | undefined {
  const stats = ifReadable(() => statSync(name, { throwIfNoEntry: false }));
  return stats && (stats.isDirectory() ? "folder" : "file");
}
