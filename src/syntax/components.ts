// Finds the script blocks of Vue, Svelte and Astro components.
import type { Span } from "../text/edits.js";
import { attributeOf, type StartTag, visitTags } from "./markup/html-tags.js";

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

/** A `<script>` in one of these is part of the rendered page, and not the component's code. */
const RENDERED_ELEMENTS = ["template", "svelte:head"];

/** Finds the script blocks that hold JavaScript or TypeScript. */
export function findScriptBlocks(text: string): ScriptBlock[] {
  const blocks: ScriptBlock[] = [];
  // For each open rendered element, the number of blocks before it. The blocks inside it are
  // dropped only at its end tag, so that an element that is never closed hides none.
  const blockCounts: number[] = [];
  const onStartTag = (tag: StartTag): void => {
    if (RENDERED_ELEMENTS.includes(tag.name) && !tag.isSelfClosing) blockCounts.push(blocks.length);
    const language = blockLanguageOf(tag);
    if (language && tag.rawText) blocks.push({ ...tag.rawText, language });
  };
  visitTags(text, true, onStartTag, (name) => {
    if (RENDERED_ELEMENTS.includes(name)) blocks.length = blockCounts.pop() ?? blocks.length;
  });
  return blocks;
}

const MAX_FENCES = 100;

/** Finds an Astro component's front matter, and then its script blocks. Both are TypeScript. */
export function findAstroScripts(text: string): ScriptBlock[] {
  const start = /^(?:\s*<!--[^]*?-->)?\s*---/.exec(text)?.[0].length;
  const code = start === undefined ? "" : text.slice(start);
  const fences = [...code.matchAll(/^[ \t]*---/gm)];
  // An odd number of backticks before a fence shows that it is in a template literal.
  const isOutsideTemplate = ({ index }: RegExpExecArray): boolean =>
    code.slice(0, index).replaceAll("\\`", "").split("`").length % 2 === 1;
  const fence = fences.slice(0, MAX_FENCES).find(isOutsideTemplate) ?? fences[0];
  const frontMatter = start !== undefined && fence ? [{ start, end: start + fence.index }] : [];
  const markupStart = (frontMatter[0]?.end ?? 0) + (fence?.[0].length ?? 0);
  const markup = " ".repeat(markupStart) + text.slice(markupStart);
  return [...frontMatter, ...findScriptBlocks(markup)].map((span) => ({ ...span, language: "ts" }));
}

/** Returns undefined unless the tag is a `<script>` that holds JavaScript or TypeScript. */
export function blockLanguageOf(tag: StartTag): ScriptBlock["language"] | undefined {
  if (tag.name !== "script") return undefined;
  const type = attributeOf(tag, "type")?.replace(/^(?:text|application)\//i, "");
  return LANGUAGES.get((attributeOf(tag, "lang") || type || "js").toLowerCase());
}
