import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { messageOf } from "../../../base/errors.js";
import { formatDevInstallCommand } from "../../../base/install/package-manager.js";
import { listPnpDependencies } from "../../../base/install/plug-n-play.js";
import type { CompileContext } from "../../contract/kind.js";
import { astGrep, type Grammar } from "../syntax/grammars.js";

/** What an `@ast-grep/lang-*` package exports. */
interface LanguagePackage {
  readonly libraryPath: string;
  readonly extensions: string[];
  readonly languageSymbol?: string;
  readonly expandoChar?: string;
}

const DATA_LANGUAGES = new Set(["json", "yaml", "toml", "markdown", "angular"]);

let hasRegistered = false;

/** Returns the one grammar of an `@ast-grep/lang-*` package, and the extensions that it claims. */
export function loadLanguagePackage(
  name: string,
  context: CompileContext,
): { grammars: Grammar[]; extensions: readonly string[] } {
  const requires = [join(context.dir, "package.json"), import.meta.url].map(createRequire);
  const failToLoad = (problem: string): never => {
    const command = formatDevInstallCommand(context.dir, `@ast-grep/lang-${name}`);
    return context.fail("language", problem, `Run: ${command}`);
  };
  let language: LanguagePackage | undefined;
  try {
    language = requirePackage(name, requires);
  } catch (thrown) {
    failToLoad(`@ast-grep/lang-${name} cannot be loaded: ${messageOf(thrown).split("\n")[0]}`);
  }
  if (!language) return failToLoad(`${name} needs a package that is not installed`);
  // ast-grep ignores every registration but the first, so that one has every installed language.
  if (!hasRegistered)
    astGrep.registerDynamicLanguage({ ...requireAll(requires, context.dir), [name]: language });
  hasRegistered = true;
  try {
    astGrep.parse(name, "");
  } catch {
    context.fail(
      "language",
      `${name} cannot be added, since this process has already loaded its languages`,
      "Install every @ast-grep/lang-* package beside the first config that the process loads.",
    );
  }
  const { expandoChar = "$", extensions } = language;
  const family = DATA_LANGUAGES.has(name) ? "data" : "program";
  const captureSigil = expandoChar.length === 1 ? expandoChar : "_";
  return { grammars: [{ name, family, captureSigil }], extensions };
}

function requirePackage(name: string, requires: NodeJS.Require[]): LanguagePackage | undefined {
  for (const require of requires) {
    let entry: string;
    try {
      entry = require.resolve(`@ast-grep/lang-${name}`);
    } catch {
      continue;
    }
    // Copying reads `libraryPath`, which throws if the package has no parser for this machine.
    const language = { ...(require(entry) as LanguagePackage) };
    if (!existsSync(language.libraryPath)) throw new Error("its parser is missing");
    throwIfUnloadable(language.libraryPath);
    return language;
  }
  return undefined;
}

/** ast-grep aborts the process on a library that does not load, so Node tries it first. */
function throwIfUnloadable(libraryPath: string): void {
  try {
    process.dlopen({ exports: {} }, libraryPath);
  } catch (error) {
    // A parser is not a Node addon, and Node says so only after the system has loaded it.
    if (!/did not self-register|napi_register/.test(messageOf(error))) throw error;
  }
}

function requireAll(requires: NodeJS.Require[], folder: string): Record<string, LanguagePackage> {
  const inNodeModules = requires
    .flatMap((require) => require.resolve.paths("@ast-grep/napi") ?? [])
    .map((nodeModules) => join(nodeModules, "@ast-grep"))
    .flatMap((scope) => (existsSync(scope) ? readdirSync(scope) : []))
    .map((name) => `@ast-grep/${name}`);
  const names = [...inNodeModules, ...listPnpDependencies(folder).keys()].flatMap(
    (name) => /^@ast-grep\/lang-(.+)/.exec(name)?.[1] ?? [],
  );
  const languages: Record<string, LanguagePackage> = {};
  for (const name of new Set(names)) {
    try {
      const language = requirePackage(name, requires);
      if (language) languages[name] = language;
    } catch {
      // A broken package is reported by the rule that asks for it.
    }
  }
  return languages;
}
