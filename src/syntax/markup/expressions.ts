// Vue, Svelte, Astro and MDX put JavaScript into markup, where an HTML parser would misread
// `{a <b}` and `on:click={() => x}`. No JavaScript tokenizer can find its end either: `{/if}` is
// not JavaScript, and in Vue a single brace is plain text.
import type { Span } from "../../text/edits.js";

export interface Expression extends Span {
  /** True if it holds JSX, or is a brace that is never closed. The span ends at the first end tag. */
  readonly holdsMarkup: boolean;
}

const FRONT_MATTER = /^\s*---[^]*?\n---/;

/** A brace, or else a comment, a quoted attribute or a block, in which a brace starts nothing. */
const IN_MARKUP =
  /\{|<!--[^]*?(?:-->|$)|=\s*(?:"[^"]*"|'[^']*')|<(script|style|docs|i18n)(?=[\s>])[^"<>{]*(?:"[^"]*"[^"<>{]*)*(?<!\/)>[^]*?(?:<\/\1|$)/g;

/** A brace or the end of an element, or else a string or an escaped quote, which is passed over. */
const IN_EXPRESSION =
  /[{}]|<\/[\w.:-]*>|\/>(?!\/)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`|\\["'`]/g;

/** Finds the front matter and the outermost expressions in braces, in order. */
export function findExpressions(text: string): Expression[] {
  let offset = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const expressions = offset > 0 ? [{ start: 0, end: offset, holdsMarkup: false }] : [];
  let [start, depth] = [0, 0];
  for (;;) {
    const pattern = depth > 0 ? IN_EXPRESSION : IN_MARKUP;
    pattern.lastIndex = offset;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return expressions;
    offset = pattern.lastIndex;
    if (token === "{" && depth++ === 0) start = offset - 1;
    const holdsMarkup = depth > 0 && /^[</]/.test(token);
    if (holdsMarkup || (token === "}" && --depth === 0)) {
      expressions.push({ start, end: offset, holdsMarkup });
      depth = 0;
    }
  }
}
