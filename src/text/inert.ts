// Control characters, the marks that reorder a line, and bytes of an unknown encoding.
const ACTIVE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escape(character: string): string {
  if (character === "\n") return "\\n";
  if (character === "\r") return "\\r";
  if (character === "\t") return "\\t";
  const code = character.charCodeAt(0);
  return code < 0x100 || code >> 8 === 0xdc
    ? `\\x${(code & 255).toString(16).padStart(2, "0")}`
    : `\\u${code.toString(16)}`;
}

/** One line that a terminal shows and never obeys. Characters in `keep` pass. */
export function inert(text: string, keep: string = ""): string {
  return text.replace(ACTIVE, (found) => (keep.includes(found) ? found : escape(found)));
}
