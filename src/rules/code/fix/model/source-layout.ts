import { once } from "../../../../base/memoize.js";
import { countAtMost, type LineEnding, findLineStarts } from "../../../../text/lines.js";
import { type Grammar, HTML, kindRules } from "../../syntax/grammars.js";
import { type SyntaxNode, spanOf } from "../../syntax/node.js";
import type { Script } from "../../syntax/script.js";
import { LITERAL_KINDS } from "./node-kinds.js";

export interface SourceLayout extends Pick<Script, "text" | "grammar"> {
  readonly lineEnding: LineEnding;
  lineStart(offset: number): number;
  indentAt(offset: number): string;
  /** One level of indentation, or undefined if no line is indented. */
  indentUnit(): string | undefined;
  /** True inside a literal, where a change of indentation would change the value. */
  isInLiteral(offset: number): boolean;
}

export function createSourceLayout(
  script: Script,
  root: SyntaxNode,
  lineEnding: LineEnding,
): SourceLayout {
  const { text, grammar } = script;
  const starts = once(() => findLineStarts(text));
  const literalEdges = once(() => findLiteralEdges(grammar, root));
  const lineStart = (offset: number): number => starts()[countAtMost(starts(), offset) - 1] ?? 0;
  const indent = /[ \t]*/y;
  return {
    text,
    grammar,
    lineEnding,
    lineStart,
    indentAt(offset) {
      indent.lastIndex = lineStart(offset);
      return indent.exec(text)?.[0] ?? "";
    },
    indentUnit: once(() => detectIndentUnit(text)),
    isInLiteral: (offset) => countAtMost(literalEdges(), offset) % 2 === 1,
  };
}

/** The offsets at which the outermost literals start and end, alternately. */
function findLiteralEdges(grammar: Grammar, root: SyntaxNode): number[] {
  const any: object[] = kindRules(grammar, LITERAL_KINDS);
  if (grammar === HTML) any.push({ kind: "element", regex: "(?i)^<(?:pre|textarea)\\b" });
  const literals = any.length === 0 ? [] : root.native.findAll({ rule: { any } }).map(spanOf);
  const edges: number[] = [];
  for (const { start, end } of literals) if (start >= (edges.at(-1) ?? 0)) edges.push(start, end);
  return edges;
}

/** The most common increase in indentation from one line to the next, ignoring doc comments. */
export function detectIndentUnit(text: string): string | undefined {
  const counts = new Map<string, number>();
  let previous = "";
  for (const [indent] of text.matchAll(/^[ \t]*(?=[^\s*])/gm)) {
    const increase = indent.startsWith(previous) ? indent.slice(previous.length) : "";
    const unit = increase.startsWith("\t") ? "\t" : increase;
    if (unit) counts.set(unit, (counts.get(unit) ?? 0) + 1);
    previous = indent;
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
