// Finds the references and the code blocks in Markdown and MDX.
import type { Span } from "../text/edits.js";
import { findInMarkup } from "./html.js";
import { findMarkdownSpans } from "./markup/markdown-spans.js";
import { maskAsWord, maskSpans } from "./markup/masking.js";
import { referenceAt, type Reference } from "./reference/reference.js";
import { scanScript } from "./script/imports-in-tokens.js";

/** Signs of a reference: a link that is not to the web or to a heading, or a tag. */
const IN_MARKDOWN = /\](?:\(|: ?)(?! ?https?:|#)|</g;
const IN_MDX = new RegExp(String.raw`${IN_MARKDOWN.source}|^(?:import|export)\s`, "gm");

const NOT_A_PATH = /^(?:https?:|#|<[%?])|\{[{%]|\$\{/;
const MDX_STATEMENTS = /^(?:import|export)\s.*(?:\r?\n.+)*/gm;

/** Finds links, images, link definitions, HTML paths and MDX's imports, outside code. */
export function findInMarkdown(text: string, isMdx: boolean): Reference[] {
  const spans = findMarkdownSpans(text, isMdx, isMdx ? IN_MDX : IN_MARKDOWN);
  const links = spans.flatMap(({ kind, start, end }) => {
    if (kind !== "destination" || NOT_A_PATH.test(text.slice(start, end))) return [];
    const quote = text[start] === "<" ? ">" : "";
    const span = { start: start + quote.length, end: end - quote.length };
    return [referenceAt(text, span, "page", { escapes: "markdown", quote, url: true })];
  });
  const prose = maskSpans(text, spans).replace(/\\[\\<]/g, maskAsWord);
  const imports = [...(isMdx ? prose.matchAll(MDX_STATEMENTS) : [])].flatMap((statements) =>
    scanScript(statements[0], statements.index),
  );
  return [...links, ...findInMarkup(prose, false, isMdx), ...imports];
}

/** Finds the code blocks, in order: at least those in which the global pattern `relevant` matches. */
export function findCodeBlocks(text: string, isMdx: boolean, relevant: RegExp): Span[] {
  return findMarkdownSpans(text, isMdx, relevant).filter(({ kind }) => kind === "codeBlock");
}
