import type { MappedText } from "./mapped-text.js";
import type { NameSite } from "./translation.js";

const IDENTIFIER = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u;

export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text);
}

export function camelize(name: string): string {
  return name.replace(/-(\w)/g, (_dash, letter: string) => letter.toUpperCase());
}

export function hyphenate(name: string): string {
  return name.replace(/\B[A-Z]/g, "-$&").toLowerCase();
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function uncapitalize(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/**
 * Makes a site of a piece. `expected` is what the reader takes the piece to be. If the file has
 * anything else there, the site can spell no name, so that it is never edited.
 */
export function createSite(
  piece: MappedText,
  names: readonly string[],
  spell: (...names: string[]) => string | undefined = (name) => name,
  expected: string = piece.text,
): NameSite {
  const [start, end] = [piece.offsetOf(0), piece.offsetOf(piece.text.length)];
  const isIntact = piece.source.slice(start, end) === expected;
  const spellIfIntact = (others: readonly string[]): string | undefined =>
    isIntact ? spell(...others) : undefined;
  return { path: piece.path, start, end, names, spell: spellIfIntact };
}

/** A place that depends on a name which it does not spell, so that the name cannot change. */
export function createFixedSite(piece: MappedText, name: string): NameSite {
  return createSite(piece, [name], () => undefined);
}

/** The `a` of `{ a }`, whose names are the key and the variable. `prefix` is the `$` of a store. */
export function createShorthandSite(piece: MappedText, prefix = ""): NameSite {
  const names = [piece.text, piece.text.slice(prefix.length)];
  return createSite(piece, names, (key, value) =>
    key === prefix + value ? key : `${key}: ${prefix}${value}`,
  );
}

/** Spells a name with an escape in it, so that a search for the name passes over it. */
export function escapeName(name: string): string {
  const escape = (character: string): string => `\\u{${character.codePointAt(0)?.toString(16)}}`;
  return name.replace(/^[^]|[^\w$]/gu, escape);
}

export function quoteUnsearchably(name: string): string {
  return `"${escapeName(name)}"`;
}
