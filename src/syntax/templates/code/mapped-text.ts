import type { Span } from "../../../text/edits.js";
import { decodeCharacterReferences } from "../../markup/html-tags.js";

/** A piece of a user's file as a compiler reads it, after escapes and entities are decoded. */
export interface MappedText {
  readonly path: string;
  /** The whole file. */
  readonly source: string;
  readonly text: string;
  /** The offset in `source` of an index of `text`, or of its length. */
  offsetOf(index: number): number;
}

export function mapFile(path: string, source: string): MappedText {
  return { path, source, text: source, offsetOf: (index) => index };
}

export function sliceMapped(piece: MappedText, { start, end }: Span): MappedText {
  const text = piece.text.slice(start, end);
  return { ...piece, text, offsetOf: (index) => piece.offsetOf(start + index) };
}

/** Puts text that the user did not write around a piece. It maps to the ends of the piece. */
export function surroundMapped(before: string, piece: MappedText, after: string): MappedText {
  const clamp = (index: number): number => Math.min(Math.max(index, 0), piece.text.length);
  const offsetOf = (index: number): number => piece.offsetOf(clamp(index - before.length));
  return { ...piece, text: before + piece.text + after, offsetOf };
}

export function decodeEntities(piece: MappedText): MappedText {
  return decode(piece, /&#?\w+;/g, decodeCharacterReferences);
}

const ESCAPE = /\\(?:\r\n|x[\da-f]{2}|u[\da-f]{4}|u\{[\da-f]{1,5}\}|[^])/gi;
const ESCAPED: Partial<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** Decodes what is between the quotes of a JavaScript string. */
export function decodeEscapes(piece: MappedText): MappedText {
  return decode(piece, ESCAPE, (escape) => {
    const rest = escape.slice(1);
    if (/^[\r\n]/.test(rest)) return "";
    if (rest.length === 1) return ESCAPED[rest] ?? rest;
    return String.fromCodePoint(parseInt(rest.replace(/^.\{?/, ""), 16));
  });
}

function decode(piece: MappedText, pattern: RegExp, valueOf: (raw: string) => string): MappedText {
  const indexes: number[] = [];
  let next = 0;
  const text = piece.text.replace(pattern, (raw, at: number) => {
    const value = valueOf(raw);
    if (value === raw) return raw;
    while (next < at) indexes.push(next++);
    indexes.push(...Array<number>(value.length).fill(at));
    next += raw.length;
    return value;
  });
  if (next === 0) return piece;
  const offsetOf = (index: number): number =>
    piece.offsetOf(indexes[index] ?? next + index - indexes.length);
  return { ...piece, text, offsetOf };
}
