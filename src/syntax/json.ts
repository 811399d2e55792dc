import type { Span } from "../text/edits.js";
import { decodePath } from "./reference/escapes.js";

/** A string, with its quotes in the span. */
export interface JsonString extends Span {
  readonly kind: "string";
  readonly value: string;
}

export interface JsonMember {
  readonly key: JsonString;
  readonly value: Json;
}

export type Json =
  | JsonString
  | { readonly kind: "object"; readonly members: readonly JsonMember[] }
  | { readonly kind: "array"; readonly items: readonly Json[] }
  | { readonly kind: "other"; readonly text: string };

const TOKEN = /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|("[^"\\\n]*(?:\\.[^"\\\n]*)*"?|[{}[\]]|[\w.+-]+)/g;

/** A value below this depth is passed over whole, so that the values after it are still read. */
const MAX_DEPTH = 100;

/** Reads JSON with its offsets. Comments and stray commas pass; a broken text gives what it can. */
export function parseJson(text: string): Json {
  const tokens = new RegExp(TOKEN);
  let upcoming: RegExpExecArray | null = null;
  const advance = (): void => {
    do upcoming = tokens.exec(text);
    while (upcoming && upcoming[1] === undefined);
  };
  const isAtCloser = (): boolean => /^[}\]]/.test(upcoming?.[0] ?? "]");
  const skipToCloser = (): void => {
    for (let open = 1; upcoming && open > 0; advance()) {
      if (isAtCloser()) open--;
      else if (/^[{[]/.test(upcoming[0])) open++;
    }
  };
  const read = (depth: number): Json => {
    const token = upcoming;
    if (!token) return { kind: "other", text: "" };
    advance();
    if (/^".*"$/s.test(token[0])) {
      const value = decodePath(token[0].slice(1, -1), {
        escapes: "script",
        quote: '"',
        url: false,
      });
      return { kind: "string", value, start: token.index, end: token.index + token[0].length };
    }
    const opens = token[0] === "{" || token[0] === "[";
    if (opens && depth > MAX_DEPTH) skipToCloser();
    if (!opens || depth > MAX_DEPTH) return { kind: "other", text: token[0] };
    const items: Json[] = [];
    while (!isAtCloser()) items.push(read(depth + 1));
    if (upcoming) advance();
    if (token[0] === "[") return { kind: "array", items };
    const members = items.flatMap((key, index) => {
      const value = items[index + 1];
      return index % 2 === 0 && key.kind === "string" && value ? [{ key, value }] : [];
    });
    return { kind: "object", members };
  };
  advance();
  return read(0);
}

export function membersOf(json: Json | undefined): readonly JsonMember[] {
  return json?.kind === "object" ? json.members : [];
}

export function fieldOf(json: Json | undefined, name: string): Json | undefined {
  return membersOf(json).findLast(({ key }) => key.value === name)?.value;
}

export function stringField(json: Json | undefined, name: string): string | undefined {
  const field = fieldOf(json, name);
  return field?.kind === "string" ? field.value : undefined;
}

/** Every string value at any depth, in order. */
export function stringsIn(json: Json | undefined): JsonString[] {
  if (json?.kind === "string") return [json];
  if (json?.kind === "array") return json.items.flatMap(stringsIn);
  return membersOf(json).flatMap(({ value }) => stringsIn(value));
}

export function valuesIn(json: Json | undefined): string[] {
  return stringsIn(json).map(({ value }) => value);
}
