// Reads JSON that may hold comments and trailing commas: as a tree with offsets, or as a value.
import { createRequire } from "node:module";
import type * as Jsonc from "jsonc-parser";
import { shortcutsEnabled } from "../base/debug.js";
import { once } from "../base/memoize.js";
import type { Span } from "../text/edits.js";
import { findLineStarts, type Position, positionAt } from "../text/lines.js";
import { maskSpans } from "./markup/masking.js";

/** A string. Its span includes the quotes. */
export interface JsonString extends Span {
  readonly kind: "string";
  readonly value: string;
}

export interface JsonMember {
  readonly key: JsonString;
  readonly value: JsonNode;
}

export type JsonNode =
  | JsonString
  | (Span & { readonly kind: "object"; readonly members: readonly JsonMember[] })
  | (Span & { readonly kind: "array"; readonly items: readonly JsonNode[] })
  | (Span & { readonly kind: "other"; readonly text: string });

export type ParsedJson =
  | {
      readonly value: unknown;
      /** The first key that an object has twice. As in `JSON.parse`, its later value counts. */
      readonly repeated?: { readonly key: string; readonly at: Position } | undefined;
      readonly problem?: undefined;
    }
  | { readonly problem: string; readonly at: Position };

const loadJsonc = once(() => createRequire(import.meta.url)("jsonc-parser") as typeof Jsonc);
const OPTIONS = { allowTrailingComma: true, allowEmptyContent: true };

/** The parser recurses. Values below this depth are left out, so that the rest is still read. */
const MAX_DEPTH = 100;

const PROBLEMS: Readonly<Record<string, string>> = {
  InvalidSymbol: "a key or a text needs double quotes",
  InvalidEscapeCharacter: "a backslash in a string must be doubled",
  InvalidUnicode: "a backslash in a string must be doubled",
  InvalidCharacter: "a tab in a string must be written as \\t",
  UnexpectedEndOfString: "a string is not closed on its line",
  UnexpectedEndOfComment: "a comment is not closed",
};

/** Parses JSON into a tree with offsets. If the text is broken, the tree has what could be read. */
export function parseJsonTree(text: string): JsonNode {
  const convert = ({
    type,
    offset: start,
    length,
    children = [],
    ...node
  }: Jsonc.Node): JsonNode => {
    const end = start + length;
    if (type === "array") return { kind: type, items: children.map(convert), start, end };
    // A string that is not closed has no place that could be edited.
    if (type === "string" && length > 1 && text[end - 1] === '"')
      return { kind: type, value: node.value as string, start, end };
    if (type !== "object") return { kind: "other", text: text.slice(start, end), start, end };
    const members = children.flatMap((property) => {
      const [key, value] = property.children?.map(convert) ?? [];
      return key?.kind === "string" && value ? [{ key, value }] : [];
    });
    return { kind: type, members, start, end };
  };
  const root = loadJsonc().parseTree(maskSpans(text, findDeepValues(text)), [], OPTIONS);
  return convert(root ?? { type: "null", offset: 0, length: 0 });
}

/** Finds the content of each array and object that lies just below `MAX_DEPTH`. */
function findDeepValues(text: string): Span[] {
  const scanner = loadJsonc().createScanner(text, true);
  const spans: { start: number; end: number }[] = [];
  const closers: string[] = [];
  for (scanner.scan(); scanner.getTokenOffset() < text.length; scanner.scan()) {
    const offset = scanner.getTokenOffset();
    const [token, lastSpan] = [text[offset], spans.at(-1)];
    if (token === "[" || token === "{") {
      if (closers.length === MAX_DEPTH + 1) spans.push({ start: offset + 1, end: text.length });
      closers.push(token === "[" ? "]" : "}");
    } else if (token === closers.at(-1)) {
      closers.pop();
      if (closers.length === MAX_DEPTH + 1 && lastSpan) lastSpan.end = offset;
    }
  }
  return spans;
}

/**
 * Parses JSON into its value, or describes its first error. With `topLevelKey`, a repeated key
 * counts only under that key.
 */
export function parseJsonValue(text: string, topLevelKey?: string): ParsedJson {
  try {
    // Most configs are strict JSON without a repeated key, and need not wait for the parser to load.
    const value: unknown = JSON.parse(text);
    if (shortcutsEnabled() && countKeys(text) === countKeys(JSON.stringify(value)))
      return { value };
  } catch {
    // The parser below allows more, and finds the place of an error.
  }
  const { visit, parseTree, getNodeValue, printParseErrorCode } = loadJsonc();
  const errors: Jsonc.ParseError[] = [];
  const tree = parseTree(text, errors, OPTIONS);
  if (errors[0]) {
    const name = printParseErrorCode(errors[0].error);
    const problem = PROBLEMS[name] ?? name.replace(/\B[A-Z][a-z]/g, " $&").toLowerCase();
    return { problem, at: positionAt(findLineStarts(text), errors[0].offset) };
  }
  let repeated: { key: string; at: Position } | undefined;
  const keysOfOpenObjects: Set<string>[] = [];
  visit(text, {
    onObjectBegin: () => void keysOfOpenObjects.push(new Set()),
    onObjectEnd: () => void keysOfOpenObjects.pop(),
    onObjectProperty: (key, offset, _length, _line, _column, pathOf) => {
      const isInScope = topLevelKey === undefined || (pathOf()[0] ?? key) === topLevelKey;
      // The key "//" is a common stand-in for a comment, so it may repeat.
      if (isInScope && key !== "//" && keysOfOpenObjects.at(-1)?.has(key))
        repeated ??= { key, at: positionAt(findLineStarts(text), offset) };
      keysOfOpenObjects.at(-1)?.add(key);
    },
  });
  // The parser's objects have no prototype, and the copy gives them the usual one.
  return { value: tree && (structuredClone(getNodeValue(tree)) as unknown), repeated };
}

function countKeys(json: string): number {
  let count = 0;
  for (const [, colon] of json.matchAll(/"(?:[^"\\]|\\.)*"(\s*:)?/g)) if (colon) count++;
  return count;
}

/** Replaces the comments in JSON with spaces. A text that is not JSON is returned as it is. */
export function blankJsonComments(text: string): string {
  const comments: Span[] = [];
  let isJson = true;
  const onComment = (start: number, length: number): void =>
    void comments.push({ start, end: start + length });
  loadJsonc().visit(text, { onComment, onError: () => void (isJson = false) }, OPTIONS);
  return isJson ? maskSpans(text, comments) : text;
}

export function membersOf(json: JsonNode | undefined): readonly JsonMember[] {
  return json?.kind === "object" ? json.members : [];
}

export function fieldOf(json: JsonNode | undefined, name: string): JsonNode | undefined {
  return membersOf(json).findLast(({ key }) => key.value === name)?.value;
}

export function stringFieldOf(json: JsonNode | undefined, name: string): string | undefined {
  const field = fieldOf(json, name);
  return field?.kind === "string" ? field.value : undefined;
}

/** Returns every string value at any depth, in order. Keys are left out. */
export function findStringNodes(json: JsonNode | undefined): JsonString[] {
  if (json?.kind === "string") return [json];
  if (json?.kind === "array") return json.items.flatMap(findStringNodes);
  return membersOf(json).flatMap(({ value }) => findStringNodes(value));
}

export function findStringValues(json: JsonNode | undefined): string[] {
  return findStringNodes(json).map(({ value }) => value);
}
