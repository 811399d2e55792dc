/** A character of a word, in any script. A byte of an unknown encoding may be one, so it counts. */
export const WORD_CHARACTER = String.raw`[\p{L}\p{M}\p{N}_\udc00-\udcff]`;
const LETTER = String.raw`[\p{L}\p{M}\udc00-\udcff]`;

const INSIDE_WORD = new RegExp(`(?<=${WORD_CHARACTER})(?=${WORD_CHARACTER})`, "uy");
const INSIDE_PART = new RegExp(
  String.raw`(?<=${LETTER})(?=${LETTER})(?!(?<!\p{Lu})\p{Lu}|\p{Lu}\p{Ll})|(?<=\p{N})(?=\p{N})`,
  "uy",
);

export function isWordEdge(text: string, offset: number): boolean {
  INSIDE_WORD.lastIndex = offset;
  return !INSIDE_WORD.test(text);
}

/** True between the parts of an identifier too: `get|User|Id`, `user|_|id`, `XML|Parser`. */
export function isPartEdge(text: string, offset: number): boolean {
  INSIDE_PART.lastIndex = offset;
  return !INSIDE_PART.test(text);
}
