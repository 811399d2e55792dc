// Which files a build writes, and from what.
import { once } from "../base/memoize.js";
import { baseName, folderOf, inFolder, isWithin, stripFolder } from "../base/paths.js";
import { withoutExtension } from "../base/relative-paths.js";
import type { ToolConfig } from "./tool-config.js";
import type { Tsconfig } from "./tsconfig/tsconfig.js";

const BUNDLER_CONFIG = /^(?:build|rolldown|rollup|rslib|rspack|tsdown|tsup|vite|webpack)\./;

export function isBundlerConfig({ path }: ToolConfig): boolean {
  return BUNDLER_CONFIG.test(baseName(path));
}

/** True if a bundler's config or command chooses this output's name, whatever the source is called. */
export function namesOutput(text: string, output: string): boolean {
  const name = withoutExtension(baseName(output)).replace(/[^\w-]/g, "\\$&");
  const asSetting = String.raw`[nN]ames?:[^,\n]*["'\x60]${name}[."'\x60]|(?<![\w/-])${name}["']?:\s*\S*src|\b(?:pkg|packageJson)\.main`;
  return text.includes(withoutExtension(output)) || new RegExp(asSetting).test(text);
}

/** Creates a test of whether a bundler writes a path, though it may lie in a tsconfig's `outDir`. */
export function createBundleTest(tools: readonly ToolConfig[]): (path: string) => boolean {
  const bundlers = tools.filter(isBundlerConfig);
  return (path) =>
    /\.[cm]?js$/.test(path) &&
    bundlers.some(
      ({ home, text }) => isWithin(home, path) && namesOutput(text, stripFolder(home, path)),
    );
}

/** Without a `rootDir`, the compiler's output mirrors the deepest folder that holds all its sources. */
export function createRootFinder(
  files: ReadonlySet<string>,
): (config: Tsconfig) => string | undefined {
  const sources = once(() => [...files].filter((path) => /(?<!\.d)\.[cm]?tsx?$/.test(path)));
  return (config) => {
    const own = folderOf(config.path);
    let root: string | undefined;
    for (const path of sources()) {
      if (
        !isWithin(own, path) ||
        (root !== undefined && isWithin(root, path)) ||
        !config.includes(path)
      )
        continue;
      root ??= folderOf(path);
      while (!isWithin(root, path)) root = folderOf(root);
    }
    return root;
  };
}

/** The folders that a config's output may mirror, the likeliest first. Another config may do the build. */
export function listSourceFolders(config: Tsconfig, inferredRoot: string | undefined): string[] {
  if (config.rootDir !== undefined) return [config.rootDir];
  const folder = folderOf(config.path);
  const usual = [inFolder(folder, "src"), folder];
  return inferredRoot === undefined || usual.includes(inferredRoot)
    ? usual
    : [inferredRoot, ...usual];
}
