// Cheap tests that spare most scripts the analysis of their scopes.

/** A script with a computed path that is worth an edit or a notice holds one of these. */
export const COMPUTED_PATH_LITERALS = [
  ...["import(", "import (", "require(", "require (", "require.", "import.meta"],
  ...["__dirname", "__filename", "cwd(", "resolve("],
];

/** Matches a script that may build a path from its own place or from the working folder. */
const STARTS_A_PATH = new RegExp(
  [
    String.raw`__dirname|__filename|import\.meta\.(?:dir|filename|url|glob|webpackContext)|require\.context|\} = import\.meta\b`,
    String.raw`\bcwd\(\)(?:\s*[,+]\s*["'\x60]|\}/)|\b(?:const|let|var) \w+ = [\w.]*cwd\(\)`,
    String.raw`(?:[pP]ath\w*\.|(?<![.\w]))resolve\(\s*["'\x60]`,
  ].join("|"),
);

const LOAD = String.raw`(?:import|require|require\.resolve|meta\.resolve) ?\(\s*(?:/\*[^*]*\*/\s*)*`;
const LOADS_BY_PREFIX = new RegExp(String.raw`${LOAD}(?:\x60[^\x60$]+\$\{|["'][^\n"']+["']\s*\+)`);
const LOADS_BY_NAME = new RegExp(String.raw`${LOAD}(?:\x60\$\{\s*)?([\w$]+)`, "g");
const PATH_CONSTANT = /(?<![\w$])([\w$]+)\s*(?::\s*string\s*)?=\s*["'`](?:\.\.?|[@~#$][\w-]*)\//g;

/** A longer script is a bundle, such as Yarn's own. Its scopes would add seconds to every move. */
const MAX_LENGTH = 1_000_000;

/** False if no computed path of the script can have a known part, or if it is a bundle that stays. */
export function mayComputePath(text: string, isRelocated = false): boolean {
  if (text.length > MAX_LENGTH && !isRelocated) return false;
  if (STARTS_A_PATH.test(text) || LOADS_BY_PREFIX.test(text)) return true;
  const loaded = new Set(Array.from(text.matchAll(LOADS_BY_NAME), ([, name]) => name));
  if (loaded.size === 0) return false;
  for (const [, name] of text.matchAll(PATH_CONSTANT)) if (loaded.has(name)) return true;
  return false;
}
