// Unicode can spell `é` as one character (composed, NFC) or as `e` and a combining accent
// (decomposed, NFD). The two look the same, so a person who typed one means both.

/** The source of a regex for a character with its combining marks, or a Hangul syllable in parts. */
export const CHARACTER_WITH_MARKS = String.raw`[\u1100-\u1112][\u1161-\u1175][\u11a8-\u11c2]?|[^]\p{M}*`;

const EACH_CHARACTER = new RegExp(CHARACTER_WITH_MARKS, "gu");
const COMBINING = /[\p{M}\u1161-\u11c2]/u;

/**
 * Unlike `String.prototype.normalize`, this only joins and splits accents. `normalize` also swaps
 * look-alikes, such as the Greek question mark for a semicolon, which a rule may need to tell apart.
 */
function normalizeAccents(text: string, form: "NFC" | "NFD"): string {
  if (text.normalize(form) === text) return text;
  return text.replace(EACH_CHARACTER, (character) =>
    [...character].every((part) => part.normalize("NFC") === part)
      ? character.normalize(form)
      : character,
  );
}

export function composeAccents(text: string): string {
  return normalizeAccents(text, "NFC");
}

/** The text as it is written, then composed and decomposed where those differ from it. */
export function accentSpellings(text: string): string[] {
  if (!/[^\0-\xbf]/.test(text)) return [text];
  return [...new Set([text, normalizeAccents(text, "NFC"), normalizeAccents(text, "NFD")])];
}

export function splitsAccentedLetter(text: string, offset: number): boolean {
  const next = text.charAt(offset);
  if (next < "\u0300" || !COMBINING.test(next)) return false;
  const before = text.slice(Math.max(0, offset - 4), offset);
  return (before + next).normalize("NFC").length === before.normalize("NFC").length;
}

/** Whether the text holds the literal, however either spells its accents. */
export function includesInAnySpelling(text: string, literal: string): boolean {
  if (text.includes(literal)) return true;
  return (
    accentSpellings(literal).length > 1 && composeAccents(text).includes(composeAccents(literal))
  );
}

/**
 * Repeats a search on the composed text, and returns a message if that finds more matches. It does for
 * `[éè]` in a decomposed file, or for a phrase that mixes the two forms.
 */
export function checkForMissedAccents(
  text: string,
  countMatches: (text: string) => number,
): string | undefined {
  const composed = COMBINING.test(text) ? composeAccents(text) : text;
  return composed !== text && countMatches(composed) > countMatches(text)
    ? "its decomposed accents (NFD) hide a match: convert the file to NFC"
    : undefined;
}
