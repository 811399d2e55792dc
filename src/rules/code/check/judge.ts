// Asks oxc for the errors in a file's scripts.
import type { ParserOptions } from "oxc-parser";
import { memoize, memoizeWeakly } from "../../../base/memoize.js";
import { isSurelyValid, parseWithinLimits } from "../../../syntax/script/parse.js";
import { byStart } from "../../../text/edits.js";
import { JAVASCRIPT, oxcOptionsFor } from "../syntax/grammars.js";
import type { Script } from "../syntax/script.js";
import { type CodeError, inFile } from "./code-error.js";

interface Verdict {
  readonly errors: readonly CodeError[];
  /** False if oxc gave up at the last of the errors. */
  readonly isComplete: boolean;
}

/** Returns undefined for another language, or past oxc's limits. */
export async function judge(
  path: string,
  scripts: readonly Script[],
  isStrict = true,
): Promise<Verdict | undefined> {
  const errors: CodeError[] = [];
  for (const script of scripts) {
    const verdict = await (isStrict ? judgeOf(script)(path) : judgeScript(path, script, false));
    if (!verdict?.isComplete) return verdict;
    for (const error of verdict.errors) errors.push(error);
  }
  return { errors, isComplete: true };
}

const judgeOf = memoizeWeakly((script: Script) =>
  memoize((path) => judgeScript(path, script, true)),
);

async function judgeScript(
  path: string,
  script: Script,
  isStrict: boolean,
): Promise<Verdict | undefined> {
  if (script.grammar.family !== "js") return undefined;
  const parsed = await parseWithinLimits(script.text, optionsFor(path, script, isStrict), true);
  if ("refused" in parsed) return undefined;
  if (parsed.errors.length === 0) return { errors: [], isComplete: true };
  const mayBeCommonJs =
    script.grammar === JAVASCRIPT &&
    !/\.(?:mjs|vue|svelte)$/i.test(path) &&
    !parsed.module.hasModuleSyntax;
  const mayReturn = mayBeCommonJs || /\.astro$/i.test(path);
  const errors = parsed.errors
    .filter(
      ({ message }) => !(mayReturn && message.includes("only be used within a function body")),
    )
    .map(({ message, labels }) => inFile(script, { message, places: labels.toSorted(byStart) }));
  return { errors, isComplete: parsed.program.body.length > 0 };
}

/** If this is true, `judge` would find no error. It needs little time and memory. */
export async function areSurelyValid(path: string, scripts: readonly Script[]): Promise<boolean> {
  for (const script of scripts) {
    const isJs = script.grammar.family === "js";
    if (!isJs || !(await isSurelyValid(script.text, optionsFor(path, script)))) return false;
  }
  return true;
}

function optionsFor(path: string, { grammar }: Script, isStrict = true): ParserOptions {
  const options = { ...oxcOptionsFor(grammar), showSemanticErrors: true };
  if (/\.cjs$/i.test(path)) return { ...options, sourceType: "commonjs" };
  return isStrict ? options : { ...options, sourceType: "unambiguous" };
}
