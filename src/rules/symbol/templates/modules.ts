// The modules that exist only for the compiler. They count as an installed library's.
import { FALLBACK_TYPES } from "../../../syntax/templates/code/fallback-types.js";
import { HELPER_TYPES } from "../../../syntax/templates/code/helper-types.js";

const FOLDER = "/node_modules/repomend/generated/";

export function nameGeneratedModule(name: string): string {
  return `${FOLDER}${name}.d.ts`;
}

export const HELPERS_FILE = nameGeneratedModule("helpers");

export const FIXED_MODULES: ReadonlyMap<string, string> = new Map([
  [HELPERS_FILE, HELPER_TYPES],
  ...[...FALLBACK_TYPES].map(([name, text]) => [nameGeneratedModule(name), text] as const),
]);

/** The stand-in for a framework's package that is not installed. */
export function findFallbackModule(specifier: string): string | undefined {
  return FALLBACK_TYPES.has(specifier) ? nameGeneratedModule(specifier) : undefined;
}
