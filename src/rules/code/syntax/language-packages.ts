import { existsSync, readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

import { messageOf } from "../../../base/errors.js";
import { addDevDependencyCommand } from "../../../base/install/package-manager.js";
import { pnpDependencies } from "../../../base/install/plug-n-play.js";
import type { CompileContext } from "../../contract/kind.js";
import type { Grammar } from "./grammars.js";
import { astGrep } from "./native.js";

interface Registration {
  readonly libraryPath: string;
  readonly extensions: string[];
  readonly languageSymbol?: string;
  readonly expandoChar?: string;
}

const DATA_LANGUAGES = new Set(["json", "yaml", "toml", "markdown", "angular"]);

let registered = false;

/** The grammar of an `@ast-grep/lang-*` package, and the extensions that it claims. */
export function packagedLanguage(
  name: string,
  context: CompileContext,
): { grammar: Grammar; extensions: readonly string[] } {
  const places = [join(context.dir, "package.json"), import.meta.url].map(createRequire);
  let registration: Registration | undefined;
  try {
    registration = load(name, places);
  } catch (thrown) {
    const [problem] = messageOf(thrown).split("\n");
    context.fail(
      "language",
      `@ast-grep/lang-${name} cannot be loaded: ${problem}`,
      installHint(name, context.dir),
    );
  }
  if (!registration) {
    context.fail(
      "language",
      `${name} needs a package that is not installed`,
      installHint(name, context.dir),
    );
  }
  // ast-grep ignores every registration but the first, so that one takes all that is installed.
  if (!registered)
    astGrep.registerDynamicLanguage({ ...allInstalled(places, context.dir), [name]: registration });
  registered = true;
  try {
    astGrep.parse(name, "");
  } catch {
    context.fail(
      "language",
      `${name} cannot be added, since this process has already loaded its languages`,
      "Install every @ast-grep/lang-* package beside the first config that the process loads.",
    );
  }
  const expando = registration.expandoChar ?? "$";
  const family = DATA_LANGUAGES.has(name) ? "data" : "program";
  return {
    grammar: { name, family, expando: expando.length === 1 ? expando : "_" },
    extensions: registration.extensions,
  };
}

function installHint(name: string, folder: string): string {
  return `Run: ${addDevDependencyCommand(folder, `@ast-grep/lang-${name}`)}`;
}

function load(name: string, places: readonly NodeJS.Require[]): Registration | undefined {
  for (const require of places) {
    let entry: string;
    try {
      entry = require.resolve(`@ast-grep/lang-${name}`);
    } catch {
      continue;
    }
    // Copying reads `libraryPath`, which throws where the package has no parser for this machine.
    const registration = { ...(require(entry) as Registration) };
    if (!existsSync(registration.libraryPath)) throw new Error("its parser is missing");
    throwIfUnloadable(registration.libraryPath);
    return registration;
  }
  return undefined;
}

/** ast-grep aborts the process on a library that does not load, so Node tries it first. */
function throwIfUnloadable(libraryPath: string): void {
  try {
    process.dlopen({ exports: {} }, libraryPath);
  } catch (error) {
    // A parser is no Node addon, and this complaint comes only after the system has loaded it.
    if (!/did not self-register|napi_register/.test(messageOf(error))) throw error;
  }
}

function allInstalled(
  places: readonly NodeJS.Require[],
  dir: string,
): Record<string, Registration> {
  const inNodeModules = places
    .flatMap((require) => require.resolve.paths("@ast-grep/napi") ?? [])
    .map((folder) => join(folder, "@ast-grep"))
    .flatMap((scope) => (existsSync(scope) ? readdirSync(scope) : []))
    .map((folder) => `@ast-grep/${folder}`);
  const names = [...inNodeModules, ...pnpDependencies(dir).keys()].flatMap(
    (name) => /^@ast-grep\/lang-(.+)/.exec(name)?.[1] ?? [],
  );
  const found: Record<string, Registration> = {};
  for (const name of new Set(names)) {
    try {
      const registration = load(name, places);
      if (registration) found[name] = registration;
    } catch {
      // A broken package is reported by the rule that asks for it.
    }
  }
  return found;
}
