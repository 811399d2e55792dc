import { shortcutsEnabled } from "../base/debug.js";
import type { Span } from "../text/edits.js";
import { frontMatterOf } from "./front-matter.js";
import { findReferencesInMarkup } from "./html.js";
import { findMarkdownSpans } from "./markup/markdown-spans.js";
import { maskAsWord, maskSpans } from "./markup/masking.js";
import { createReference, type Reference } from "./reference/reference.js";
import { scanForReferences } from "./script/imports-in-tokens.js";

/** Signs of a link and of HTML that may name a file, rather than a web page or a heading. */
const LOCAL_LINK = /\](?:\(|: ?)(?! ?https?:|#)/;
const LOCAL_HTML =
  /(?:src|href)\s*=(?!["']?(?:https?:|#))|(?<![?&;])(?:srcset|poster|style)\s*=|<(?:script|style|object)/i;

const NOT_A_PATH = /^(?:https?:|#|<[%?])|\{[{%]|\$\{/;
/** An escape, or a tag that prose only mentions. Taken as HTML, it would hide the tags after it. */
const NOT_A_TAG = /\\[\\<]|<(?:title|xmp)>|(?<=.)<textarea>/g;
const MDX_STATEMENTS = /^(?:import|export)\s.*(?:\r?\n.+)*/gm;

/** Finds links, images, link definitions, HTML paths and MDX's imports, outside code. */
export function findReferencesInMarkdown(text: string, isMdx: boolean): Reference[] {
  const readsHtml = !shortcutsEnabled() || LOCAL_HTML.test(text);
  const relevant = `${LOCAL_LINK.source}${readsHtml ? "|<|-->" : ""}${isMdx ? "|^(?:im|ex)port" : ""}`;
  const spans = findMarkdownSpans(text, isMdx, new RegExp(relevant, "gm"));
  const links = spans.flatMap(({ kind, start, end }) => {
    if (kind !== "destination" || NOT_A_PATH.test(text.slice(start, end))) return [];
    const quote = text[start] === "<" ? ">" : "";
    const span = { start: start + quote.length, end: end - quote.length };
    return [createReference(text, span, "page", { escapes: "markdown", quote, isUrl: true })];
  });
  const prose = maskSpans(text, spans).replace(NOT_A_TAG, maskAsWord);
  const imports = [...(isMdx ? prose.matchAll(MDX_STATEMENTS) : [])].flatMap((statements) =>
    scanForReferences(statements[0], statements.index),
  );
  return [...links, ...(readsHtml ? findReferencesInMarkup(prose, false, isMdx) : []), ...imports];
}

/** One group captures each link destination, attribute value, script or style, even one in code. */
const MAY_HOLD_PATH = new RegExp(
  [
    String.raw`\][(:][\s>]*(?!\s|https?:|#)(?=(<[^>\n]*|[^ \t\r\n]*))`,
    String.raw`(?:(?:src|href|poster|data)\s*=(?!["']?(?:https?:|#))|(?<![?&;])(?:srcset|style)\s*=)` +
      String.raw`\s*(?=("[^"]*|'[^']*|[^ \t\r\n]*))`,
    String.raw`<(?=(script[^]*?(?:</script>|$)|style[^]*?(?:</style>|$)))`,
  ].join("|"),
  "gi",
);

/** Those captures may overlap, so a search that went on after a long one could take quadratic time. */
const LONG_CAPTURE = 2000;

/**
 * Tells without parsing whether Markdown (not MDX) may have a path in which `pattern` matches. Any
 * path with an escape may.
 */
export function mayHavePathMatching(text: string, pattern: RegExp): boolean {
  const frontMatter = frontMatterOf(text) ?? "";
  if (frontMatter.includes("\\") || pattern.test(frontMatter)) return true;
  for (const [, destination, value, element] of text.matchAll(MAY_HOLD_PATH)) {
    const part = destination ?? value ?? element ?? "";
    if (part.length > LONG_CAPTURE || /[%&\\]/.test(part) || pattern.test(part)) return true;
  }
  return false;
}

/** Finds the code blocks, in order: at least those in which the global pattern `relevant` matches. */
export function findCodeBlocks(text: string, isMdx: boolean, relevant: RegExp): Span[] {
  return findMarkdownSpans(text, isMdx, relevant).filter(({ kind }) => kind === "codeBlock");
}
