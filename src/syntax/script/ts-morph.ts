import type * as Morph from "ts-morph";
import { RepomendError } from "../../base/errors.js";
import { type MemoryEstimate, findMemoryShortage, MIB } from "../../base/limits/memory.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { runWithTimeLimit } from "../../base/limits/time.js";

const MEMORY_TO_LOAD: MemoryEstimate = { heap: 30 * MIB, total: 70 * MIB };

let isLoaded = false;

export async function loadTsMorph(ruleId: string): Promise<typeof Morph> {
  const shortage = isLoaded ? undefined : await findMemoryShortage(MEMORY_TO_LOAD);
  if (shortage) {
    throw new RepomendError("rule", `rule "${ruleId}" cannot load the TypeScript compiler`, {
      details: [`that would take ${shortage}`],
      hint: "Raise that limit, then run this again.",
    });
  }
  isLoaded = true;
  return import("ts-morph");
}

export const TOO_DEEP_FOR_COMPILER = "it nests too deeply for the TypeScript compiler";

/** Many times what a parse takes. Some nested code, such as `async(async(…))`, takes years. */
const PARSE_TIME = { fixed: 5000, perCharacter: 0.01 };

/** Runs a parse of `text`. Returns undefined if it nests so deeply that stack or time ran out. */
export function parseUnlessTooDeep<T>(
  ts: typeof Morph.ts,
  text: string,
  parse: () => T,
): T | undefined {
  let parsed: T | undefined;
  try {
    parsed = runWithTimeLimit(PARSE_TIME.fixed + PARSE_TIME.perCharacter * text.length, parse);
  } catch (thrown) {
    if (!isStackOverflow(thrown)) throw thrown;
  }
  if (parsed === undefined) resetCompiler(ts);
  return parsed;
}

/**
 * The compiler's parser and binder are shared, and clear their state only when they reach the end
 * of a file. After an interruption, the leftover state would be applied to the next file.
 */
export function resetCompiler(ts: typeof Morph.ts): void {
  const empty = ts.createSourceFile("/empty.ts", "", ts.ScriptTarget.Latest);
  const options = { noLib: true, noResolve: true, types: [] };
  ts.createProgram([empty.fileName], options, createSingleFileHost(empty)).getTypeChecker();
}

export function createSingleFileHost(file: Morph.ts.SourceFile): Morph.ts.CompilerHost {
  return {
    getSourceFile: () => file,
    getDefaultLibFileName: () => "",
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (name) => name,
    getNewLine: () => "\n",
    useCaseSensitiveFileNames: () => true,
    fileExists: () => false,
    readFile: () => undefined,
    writeFile: () => undefined,
  };
}
