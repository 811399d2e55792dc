import { once } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { countAtMost, lineEndingOf, lineStarts } from "../../../text/lines.js";
import { type Grammar, HTML, kindRules } from "../syntax/grammars.js";
import { type Node, spanOf } from "../syntax/node.js";
import type { Script } from "../syntax/script.js";
import type { Source } from "./draft.js";

/** A script's text, and what a fix must know of its layout. */
export interface Page extends Source {
  readonly grammar: Grammar;
  lineStart(offset: number): number;
  /** The indentation of the line that holds an offset. */
  indentAt(offset: number): string;
  /** One level of indentation, if any line has some. */
  indentUnit(): string | undefined;
}

export const LITERALS = [
  "string",
  "template_string",
  "template_literal_type",
  "string_literal",
  "raw_string_literal",
  "interpreted_string_literal",
  "verbatim_string_literal",
  "multiline_string_literal",
  "multi_line_string_literal",
  "string_value",
  "quoted_attribute_value",
  "text_block",
  "heredoc_body",
];

export function pageOf({ text, grammar }: Script, root: Node, fileText: string): Page {
  const starts = once(() => lineStarts(text));
  const literalEdges = once(() => edgesOf(literalsIn(grammar, root)));
  const lineStart = (offset: number): number => starts()[countAtMost(starts(), offset) - 1] ?? 0;
  const indent = /[ \t]*/y;
  return {
    text,
    grammar,
    ending: lineEndingOf(fileText),
    lineStart,
    mayIndent: (offset) => countAtMost(literalEdges(), offset) % 2 === 0,
    indentAt(offset) {
      indent.lastIndex = lineStart(offset);
      return indent.exec(text)?.[0] ?? "";
    },
    indentUnit: once(() => indentUnitOf(text)),
  };
}

function literalsIn(grammar: Grammar, root: Node): Span[] {
  const any: object[] = kindRules(grammar, LITERALS);
  if (grammar === HTML) any.push({ kind: "element", regex: "(?i)^<(?:pre|textarea)\\b" });
  return any.length === 0 ? [] : root.native.findAll({ rule: { any } }).map(spanOf);
}

/** The starts and ends, in turn, of the outermost spans. */
function edgesOf(spans: readonly Span[]): number[] {
  const edges: number[] = [];
  for (const { start, end } of spans) if (start >= (edges.at(-1) ?? 0)) edges.push(start, end);
  return edges;
}

/** The commonest step from one line's indentation to the next. Lines of a doc comment do not count. */
export function indentUnitOf(text: string): string | undefined {
  const votes = new Map<string, number>();
  let above = "";
  for (const [indent] of text.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    const step = indent.startsWith(above) ? indent.slice(above.length) : "";
    const unit = step.startsWith("\t") ? "\t" : step;
    if (unit) votes.set(unit, (votes.get(unit) ?? 0) + 1);
    above = indent;
  }
  return [...votes].sort((a, b) => b[1] - a[1])[0]?.[0];
}
