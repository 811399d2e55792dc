// Vue, Svelte, Astro and MDX put JavaScript into markup, where an HTML parser would misread
// `{a <b}` and `on:click={() => x}`. No JavaScript tokenizer can find its end either: `{/if}` is
// not JavaScript, and in Vue a single brace is plain text.
import type { Span } from "../../text/edits.js";

export interface MarkupExpression extends Span {
  /** True if it holds JSX, or is a brace that is never closed. It ends at the brace after a tag. */
  readonly holdsMarkup: boolean;
}

const FRONT_MATTER = /^\s*---[^]*?\n---/;

/** A brace, or else a comment, a quoted attribute or a block, in which a brace starts nothing. */
const IN_MARKUP =
  /\{|<!--[^]*?(?:-->|$)|=\s*(?:"[^"]*"|'[^']*')|<(script|style|docs|i18n)(?=[\s>])[^"<>{]*(?:"[^"]*"[^"<>{]*)*(?<!\/)>[^]*?(?:<\/\1|$)/g;

/** A brace or a sure sign of a tag, or else a string or an escaped quote, which is passed over. */
const IN_EXPRESSION =
  /[{}]|<\/[\w.:-]*>|\/>(?!\/)|<[a-z][\w-]*\s+(?:[\w:-]+=|\{\.)|"[^"\\\n]*(?:\\.[^"\\\n]*)*"|(?<!\w)'[^'\\\n]*(?:\\.[^'\\\n]*)*'|`[^`\\]*(?:\\[^][^`\\]*)*`|\\["'`]/g;

/** Finds the front matter and the expressions in braces. Those without markup do not overlap. */
export function findExpressions(text: string): MarkupExpression[] {
  let end = FRONT_MATTER.exec(text)?.[0].length ?? 0;
  const expressions = end > 0 ? [{ start: 0, end, holdsMarkup: false }] : [];
  const openBraces: number[] = [];
  for (;;) {
    const pattern = openBraces.length > 0 ? IN_EXPRESSION : IN_MARKUP;
    pattern.lastIndex = end;
    const token = pattern.exec(text)?.[0];
    if (token === undefined) return expressions;
    end = pattern.lastIndex;
    if (token === "{") openBraces.push(end - 1);
    else if (token === "}") {
      const start = openBraces.pop() ?? 0;
      while ((expressions.at(-1)?.start ?? -1) > start) expressions.pop();
      expressions.push({ start, end, holdsMarkup: false });
    } else if (openBraces.length > 0 && /^[</]/.test(token)) {
      const start = openBraces.splice(0)[0] ?? 0;
      const rest = text.slice(end).search(/[{}]|$/);
      expressions.push({ start, end: end + rest, holdsMarkup: true });
    }
  }
}
