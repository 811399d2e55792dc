import type { Span } from "../text/edits.js";

/** The code between a component's `<script>` tags. */
export interface ScriptBlock extends Span {
  readonly language: "js" | "jsx" | "ts" | "tsx";
}

const LANGUAGES = new Map<string, ScriptBlock["language"]>([
  ["js", "js"],
  ["javascript", "js"],
  ["module", "js"],
  ["babel", "jsx"],
  ["jsx", "jsx"],
  ["ts", "ts"],
  ["typescript", "ts"],
  ["tsx", "tsx"],
]);

/** A `<script>` in one of these is text or part of the page, and not the component's code. */
const OPAQUE = new Set(["template", "style", "textarea", "svelte:head", "docs", "i18n"]);

interface Tag {
  readonly end: number;
  readonly attributes: ReadonlyMap<string, string>;
  readonly selfClosing: boolean;
}

/** Finds the script blocks of a `.vue` or `.svelte` file that hold JavaScript or TypeScript. */
export function scriptBlocks(text: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  const marks = /<!--|<([A-Za-z][\w:.-]*)(?=[\s/>])|\{/g;
  const pastBraces = braceSkipper(text);
  // To search the rest of the file again from each tag of such a name would take quadratic time.
  const unclosed = new Set<string>();
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    const name = mark[1];
    if (name === undefined) {
      const close = mark[0] === "{" ? pastBraces(mark.index) : text.indexOf("-->", mark.index + 2);
      if (close === -1) break;
      marks.lastIndex = close;
      continue;
    }
    const tag = readTag(text, marks.lastIndex, pastBraces);
    if (!tag) break;
    marks.lastIndex = tag.end;
    if (tag.selfClosing || (name !== "script" && !OPAQUE.has(name))) continue;
    const end = unclosed.has(name) ? -1 : closingTag(text, name, tag.end);
    if (end === -1) unclosed.add(name);
    if (end === -1 && name === "script") break;
    marks.lastIndex = Math.max(end, tag.end);
    const language = name === "script" ? languageOf(tag) : undefined;
    if (language) blocks.push({ start: tag.end, end, language });
  }
  return blocks;
}

function languageOf({ attributes }: Tag): ScriptBlock["language"] | undefined {
  const type = attributes.get("type")?.replace(/^(?:text|application)\//, "");
  return LANGUAGES.get((attributes.get("lang") || type || "js").toLowerCase());
}

function readTag(text: string, from: number, pastBraces: (at: number) => number): Tag | undefined {
  const attributes = new Map<string, string>();
  const part =
    /\s*(?:(\/?>)|(\{)|([^\s=>/{]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>{]+))?)?|[^])/y;
  part.lastIndex = from;
  for (let found = part.exec(text); found; found = part.exec(text)) {
    const [, close, brace, name, ...values] = found;
    if (close) return { end: part.lastIndex, attributes, selfClosing: close === "/>" };
    if (brace) part.lastIndex = pastBraces(part.lastIndex - 1);
    if (name) attributes.set(name, values.join(""));
  }
  return undefined;
}

/** Where an element's closing tag starts. Only templates nest. */
function closingTag(text: string, name: string, from: number): number {
  const nested =
    name === "template"
      ? String.raw`|<!--[^]*?(?:-->|$)|<template(?=[\s/>])[^"'>]*(?:(?:"[^"]*"|'[^']*')[^"'>]*)*>`
      : "";
  const tags = new RegExp(String.raw`</${name}\s*>${nested}`, "g");
  tags.lastIndex = from;
  let depth = 0;
  for (let tag = tags.exec(text); tag; tag = tags.exec(text)) {
    if (tag[0].startsWith("</")) {
      if (depth-- === 0) return tag.index;
    } else if (tag[0].startsWith("<t") && !tag[0].endsWith("/>")) depth++;
  }
  return -1;
}

/** Makes a function that steps over an expression in braces, or only its `{` if it never closes. */
function braceSkipper(text: string): (start: number) => number {
  const tokens =
    /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`|\\["'`]|[{}]/g;
  let balanced = true;
  return (start) => {
    tokens.lastIndex = start;
    let depth = 0;
    for (let token = balanced && tokens.exec(text); token; token = tokens.exec(text)) {
      if (token[0] === "{") depth++;
      else if (token[0] === "}" && --depth === 0) return tokens.lastIndex;
    }
    balanced = false;
    return start + 1;
  };
}
