// The configs of bundlers, test runners and the like. They are read as syntax, and never run.
import { baseName, folderOf, inFolder } from "../base/paths.js";
import { joinPath } from "../base/relative-paths.js";
import type { DeclaredAlias } from "../syntax/computed/aliases.js";
import { fieldOf, parseJsonTree } from "../syntax/json.js";
import { fileKindOf, isScriptFile, scriptLanguageOf } from "./file-kind/file-kind.js";
import { isNuxtConfig } from "./nuxt.js";
import type { Alias } from "./resolve/alias-table.js";
import { locateStart } from "./resolve/computed.js";

export interface ToolConfig {
  readonly path: string;
  readonly text: string;
  /** The folder that the tool is run from. Its aliases apply to the files in there. */
  readonly home: string;
  readonly aliases: readonly Alias[];
}

const TOOLS =
  `astro babel build craco cypress drizzle electron eslint farm jest karma knip metro next
  nuxt playwright postcss quasar rolldown rollup rsbuild rslib rspack svelte tailwind tsdown tsup uno
  vite vitest vue webpack wxt`.split(/\s+/);
const TOOL_CONFIG = new RegExp(
  String.raw`^(?:(?:${TOOLS.join("|")})(?:[.-][\w-]+)*?\.(?:conf|config|workspace)(?:[.-]\w+)*|` +
    String.raw`(?:webpack|vite|vitest)\.(?:common|base|shared|dev\w*|prod\w*))\.[cm]?[jt]s$`,
);
/** A config in such a folder serves the folder above. */
const CONFIG_FOLDER = /^(?:\..*|build|configs?|scripts|tools?|tooling|webpack)$/;

export function isToolConfig(path: string): boolean {
  const name = baseName(path);
  const isStorybook = name.startsWith("main.") && baseName(folderOf(path)) === ".storybook";
  return (
    TOOL_CONFIG.test(name) || fileKindOf(path) === "settings" || (isStorybook && isScriptFile(path))
  );
}

export function findHomeOf(files: ReadonlySet<string>, config: string): string {
  let folder = folderOf(config);
  while (CONFIG_FOLDER.test(baseName(folder)) && !files.has(inFolder(folder, "package.json")))
    folder = folderOf(folder);
  return folder;
}

/** Also takes a package.json, for its `jest` field. */
export async function readToolConfig(
  path: string,
  text: string,
  home: string,
): Promise<ToolConfig> {
  const targetsByKey = new Map<string, string[]>();
  for (const { key, target } of await readDeclaredAliases(path, text)) {
    const start = locateStart({ path, cwd: home }, target.from);
    if (start === undefined) continue;
    targetsByKey.set(key, [
      ...(targetsByKey.get(key) ?? []),
      joinPath(start, `./${target.suffix}`),
    ]);
  }
  return {
    path,
    text,
    home,
    aliases: [...targetsByKey].map(([key, targets]) => ({ key, targets })),
  };
}

async function readDeclaredAliases(path: string, text: string): Promise<readonly DeclaredAlias[]> {
  if (!isScriptFile(path)) {
    if (!/"(?:moduleNameMapper|modulePaths|imports)"/.test(text)) return [];
    const { readImportMap, readJestConfig } = await import("../syntax/computed/json-settings.js");
    const json = parseJsonTree(text);
    if (baseName(path) === "package.json")
      return readJestConfig(text, fieldOf(json, "jest")).aliases;
    return [...readJestConfig(text, json).aliases, ...readImportMap(json)];
  }
  if (!/alias|module(?:s|Paths|NameMapper)|srcDir|publicDir|files\s*:/.test(text)) return [];
  const { findComputedPaths } = await import("../syntax/computed/find-computed.js");
  const { prefixAliases, targetOfPath } = await import("../syntax/computed/aliases.js");
  const block = { start: 0, end: text.length, language: scriptLanguageOf(path) };
  const { aliases = [], computed = [] } = await findComputedPaths(text, [block], true);
  const fromSetting = (setting: string, ...names: string[]): DeclaredAlias[] =>
    computed
      .filter(({ key }) => key === setting)
      .flatMap((folder) => names.flatMap((name) => prefixAliases(name, targetOfPath(folder))));
  return [
    ...aliases,
    ...fromSetting("publicDir", "/"),
    ...(isNuxtConfig(path) ? fromSetting("srcDir", "~", "@") : []),
    ...(baseName(path).startsWith("svelte.") ? fromSetting("lib", "$lib") : []),
  ];
}
