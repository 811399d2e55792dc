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

/** Finds an Astro component's front matter, and then its script blocks. Both are TypeScript. */
export function findAstroScripts(text: string): ScriptBlock[] {
  const [matched = "", opening = "", code] =
    /^((?:\s*<!--[^]*?-->)?\s*---)([^]*?)^[ \t]*---/my.exec(text) ?? [];
  const start = opening.length;
  const frontMatter = code === undefined ? [] : [{ start, end: start + code.length }];
  const markup = " ".repeat(matched.length) + text.slice(matched.length);
  return [...frontMatter, ...findScriptBlocks(markup)].map((span) => ({ ...span, language: "ts" }));
}

/** Returns undefined unless the tag is a `<script>` that holds JavaScript or TypeScript. */
export function blockLanguageOf(tag: StartTag): ScriptBlock["language"] | undefined {
  if (tag.name !== "script") return undefined;
  const type = attributeOf(tag, "type")?.replace(/^(?:text|application)\//i, "");
  return LANGUAGES.get((attributeOf(tag, "lang") || type || "js").toLowerCase());
}
