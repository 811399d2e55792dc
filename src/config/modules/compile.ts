import { readFileSync } from "node:fs";
import { dirname, extname, join } from "node:path";
import { Script } from "node:vm";
import type { createJiti, TransformOptions } from "jiti";
import { decodeSaved } from "../../files/saved-text.js";
import { findCacheFolder } from "../../home-folder.js";
import { IMPORT_META, loaderPlugin, MAY_NAME_DATA_FILE, NOTE_DATA_FILE } from "./babel-plugin.js";

/** jiti's cache does not notice a change of plugin, so a change of ours needs a new name here. */
const CACHE_NAME = "modules-1";

/** What a module's code may refer to. jiti's output calls the two that bear its name. */
const PARAMETERS = [
  "exports",
  "require",
  "module",
  "__filename",
  "__dirname",
  "jitiImport",
  "jitiESMResolve",
  IMPORT_META,
  NOTE_DATA_FILE,
] as const;

export type ModuleScope = Readonly<Record<(typeof PARAMETERS)[number], unknown>>;

export interface CompiledModule {
  /** "transpiled" is what Node could not run as it is: TypeScript, or `import` in a CommonJS package. */
  readonly format: "commonjs" | "module" | "transpiled";
  /** Gives a promise if the module has to wait for its imports. */
  readonly run: (scope: ModuleScope) => unknown;
}

/** Makes a function of a JS or TS file. With `async` it may use top-level `await`. */
export function compileModule(
  file: string,
  async: boolean,
  jiti: typeof createJiti,
): CompiledModule {
  const source = decodeSaved(readFileSync(file), file).text.replace(/^#!/, "//");
  const extension = extname(file);
  const ts = /^\.[cm]?tsx?$/.test(extension);
  const plain = ts || extension === ".mjs" ? undefined : compileIfCommonJs(source, file);
  if (plain && !/\bimport\s*\(/.test(source) && !MAY_NAME_DATA_FILE.test(source))
    return { format: "commonjs", run: plain };

  const options = {
    filename: file,
    source,
    ts,
    async: async && !plain,
    babel: {
      plugins: [loaderPlugin],
      ...(plain && { sourceType: "script", parserOpts: { allowReturnOutsideFunction: true } }),
    },
  };
  const run = compileFunction(transpile(options, file, jiti), file, options.async);
  if (plain) return { format: "commonjs", run };
  const native = extension === ".mjs" || (!ts && isInModulePackage(file));
  return { format: native ? "module" : "transpiled", run };
}

function compileFunction(code: string, filename: string, async: boolean): CompiledModule["run"] {
  const wrapped = `(${async ? "async " : ""}function (${PARAMETERS.join(", ")}) {${code}\n})`;
  const body = new Script(wrapped, { filename }).runInThisContext() as () => unknown;
  return (scope): unknown =>
    Reflect.apply(
      body,
      scope.exports,
      PARAMETERS.map((name) => scope[name]),
    );
}

function compileIfCommonJs(source: string, file: string): CompiledModule["run"] | undefined {
  try {
    return compileFunction(source, file, false);
  } catch {
    // It is an ES module, or has a syntax error, which the transpiler reports with its place.
    return undefined;
  }
}

function transpile(options: TransformOptions, file: string, jiti: typeof createJiti): string {
  const cache = findCacheFolder();
  let code: string;
  try {
    code = jiti(file, { fsCache: cache ? join(cache, CACHE_NAME) : false }).transform(options);
  } catch {
    // The cache's disk is full, or another user owns a file in it.
    code = jiti(file, { fsCache: false }).transform(options);
  }
  const failure = /^exports\.__JITI_ERROR__ = (.*)/s.exec(code)?.[1];
  if (failure === undefined) return code;
  const { message, line, column } = JSON.parse(failure) as Record<string, string | number>;
  throw new SyntaxError(`${message}\n${file}:${line}:${column}`);
}

function isInModulePackage(path: string): boolean {
  const folder = dirname(path);
  if (folder === path) return false;
  try {
    const manifest = readFileSync(join(folder, "package.json"), "utf8").trimStart();
    return (JSON.parse(manifest) as { type?: unknown }).type === "module";
  } catch {
    return isInModulePackage(folder);
  }
}
