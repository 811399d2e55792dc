import type { Span } from "../text/edits.js";
import { decodePath } from "./escapes.js";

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

const TOKEN = /\/\/.*|\/\*[\s\S]*?\*\/|("[^"\\\n]*(?:\\.[^"\\\n]*)*"|[{}[\]]|[\w.+-]+)/g;
const MAX_DEPTH = 100;

/** Reads JSON with its offsets. Comments and stray commas pass; a broken text gives what it can. */
export function parseJson(text: string): Json {
  const tokens = [...text.matchAll(TOKEN)].filter((token) => token[1] !== undefined);
  let at = 0;
  const read = (depth: number): Json => {
    const token = tokens[at++];
    if (token?.[0].startsWith('"')) {
      const value = decodePath(token[0].slice(1, -1), {
        escapes: "script",
        quote: '"',
        url: false,
      });
      return { kind: "string", value, start: token.index, end: token.index + token[0].length };
    }
    if ((token?.[0] !== "{" && token?.[0] !== "[") || depth > MAX_DEPTH)
      return { kind: "other", text: token?.[0] ?? "" };
    const items: Json[] = [];
    while (!/^[}\]]/.test(tokens[at]?.[0] ?? "]")) items.push(read(depth + 1));
    at++;
    if (token[0] === "[") return { kind: "array", items };
    const members = items.flatMap((key, index) => {
      const value = items[index + 1];
      return index % 2 === 0 && key.kind === "string" && value ? [{ key, value }] : [];
    });
    return { kind: "object", members };
  };
  return read(0);
}

export function membersOf(json: Json | undefined): readonly JsonMember[] {
  return json?.kind === "object" ? json.members : [];
}

export function fieldOf(json: Json | undefined, name: string): Json | undefined {
  return membersOf(json).findLast(({ key }) => key.value === name)?.value;
}

export function textOf(json: Json | undefined, name: string): string | undefined {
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
