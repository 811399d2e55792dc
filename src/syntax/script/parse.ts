import type { ParseResult, ParserOptions } from "oxc-parser";
import { shortcutsEnabled } from "../../base/debug.js";
import { loadOxcParser } from "../../base/install/native-modules.js";
import { type MemoryEstimate, findMemoryShortage } from "../../base/limits/memory.js";
import { countTokens, estimateParseMemory } from "../../base/limits/parse-cost.js";
import { shareOfUsualStack } from "../../base/limits/stack.js";
import { hasUlimitOnMemory } from "../../base/limits/ulimit.js";
import { findDeepNesting } from "./nesting.js";
import { dialectOf } from "./tokens.js";

/** This many levels take half of the native stack, on which oxc recurses. */
const MAX_NESTING = 1000;

/** oxc hands its tree over as one string of JSON, and V8's strings end at 512 MiB. */
const MAX_TOKENS = 4_000_000;
const PER_TOKEN: MemoryEstimate = { heap: 250, total: 450 };

export type ScriptLanguage = NonNullable<ParserOptions["lang"]>;

/** Why a script was not given to the parser, and where in it the cause lies. */
export interface ParseRefusal {
  readonly start: number;
  readonly refused: string;
}

/** Parses a script, unless that could end the process. `inBackground` uses another thread. */
export async function parseWithinLimits(
  text: string,
  options: ParserOptions,
  inBackground = false,
): Promise<ParseResult | ParseRefusal> {
  const levels = Math.floor(MAX_NESTING * shareOfUsualStack());
  const start = findDeepNesting(text, dialectOf(options.lang ?? "js"), levels);
  if (start !== undefined) return { start, refused: `it nests over ${levels} levels deep` };

  const tokens = countTokens(text);
  if (tokens > MAX_TOKENS) return { start: 0, refused: "it has over 4 million tokens" };
  const { parse, parseSync } = await withSmallReservations(loadOxcParser);
  const shortage = await findMemoryShortage(estimateParseMemory(text, PER_TOKEN, tokens));
  if (shortage) return { start: 0, refused: `it would take ${shortage}` };
  // Each thread that parses reserves memory of its own.
  return inBackground && !hasUlimitOnMemory()
    ? parse("", text, options)
    : parseSync("", text, options);
}

/** Loading oxc's lazy mode takes about as long as it saves on this many characters. */
const LAZY_MODE_PAYS_AFTER = 300_000;
let charactersChecked = 0;

/**
 * A shortcut: true means that `parseWithinLimits` would find no error, and false means nothing. oxc
 * spends most of a parse on handing its tree over, except in its lazy mode. That mode is
 * experimental, reserves gigabytes of address space, and throws on some platforms. It stays on this
 * thread, because its asynchronous form never frees the queue slot of a parse that threw.
 */
export async function isSurelyValid(text: string, options: ParserOptions): Promise<boolean> {
  charactersChecked += text.length;
  if (charactersChecked < LAZY_MODE_PAYS_AFTER || hasUlimitOnMemory() || !shortcutsEnabled())
    return false;
  try {
    const lazily = { ...options, experimentalLazy: true };
    const parsed = await parseWithinLimits(text, lazily);
    const isValid = "errors" in parsed && parsed.errors.length === 0;
    (parsed as { dispose?: () => void }).dispose?.();
    return isValid;
  } catch {
    return false;
  }
}

/**
 * Loads one of oxc's modules. Their allocator reserves 1 GiB at a time if it can, which under a
 * `ulimit` may leave nothing for V8. It reads this variable once, as it is loaded.
 */
export async function withSmallReservations<T>(load: () => Promise<T>): Promise<T> {
  if (!hasUlimitOnMemory() || process.env.MIMALLOC_ARENA_RESERVE !== undefined) return load();
  process.env.MIMALLOC_ARENA_RESERVE = "32MiB";
  try {
    return await load();
  } finally {
    delete process.env.MIMALLOC_ARENA_RESERVE;
  }
}
