// Cheap tests that spare most scripts the analysis of their scopes.

/** A script with a computed path that is worth an edit or a notice holds one of these. */
export const COMPUTED_PATH_LITERALS = [
  ...["import(", "import (", "require(", "require (", "require.", "import.meta"],
  ...["__dirname", "__filename", "cwd(", "resolve("],
];

/** Matches a script that may build a path from its own place or from the working folder. */
export const STARTS_A_PATH =
  /__dirname|__filename|import\.meta\.(?:dir|filename|url|glob|webpackContext)|require\.context|\bcwd\(|[pP]ath\w*\.resolve\(|(?<!\.)\bresolve\(\s*["'`]/;

export const LOADS_BY_PREFIX = /(?:import|require) ?\(\s*(?:`[^`$]+\$\{|["'][^\n"']+["']\s*\+)/;

const PLAIN_ARGUMENT = String.raw`\s*(?:/\*[^*]*\*/\s*)*(?:"[^"\n]*"|'[^'\n]*')\s*[,)]`;

/** Also matches a script that may load a module by something other than a string. */
export const MAY_COMPUTE_PATH = new RegExp(
  String.raw`${STARTS_A_PATH.source}|(?:import|require|require\.resolve|meta\.resolve) ?\((?!${PLAIN_ARGUMENT})`,
);
