import { type MemoryEstimate, multiplyEstimate, sumEstimates } from "./memory.js";

const TOKEN = /"[^"\n]*"|'[^'\n]*'|\w+|\S/g;

/** Counting takes time, so a text shorter than this is assumed to be dense code. */
const MIN_COUNTED_LENGTH = 50_000;
const CHARACTERS_PER_DENSE_TOKEN = 3;

/** Copies of the text itself, which are all that a long string or comment costs. */
const PER_CHARACTER: MemoryEstimate = { heap: 3, total: 10 };

export function estimateParseMemory(
  text: string,
  perToken: MemoryEstimate,
  tokens: number = countTokens(text),
): MemoryEstimate {
  const copies = multiplyEstimate(PER_CHARACTER, text.length);
  return sumEstimates(multiplyEstimate(perToken, tokens), copies);
}

/** An estimate: a word in a comment counts too. */
export function countTokens(text: string): number {
  if (text.length < MIN_COUNTED_LENGTH) return text.length / CHARACTERS_PER_DENSE_TOKEN;
  let tokens = 0;
  for (TOKEN.lastIndex = 0; TOKEN.test(text);) tokens++;
  return tokens;
}
