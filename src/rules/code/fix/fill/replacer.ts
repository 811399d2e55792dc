import { shortcutsEnabled } from "../../../../base/debug.js";
import { memoizeWeakly } from "../../../../base/memoize.js";
import type { Span } from "../../../../text/edits.js";
import { withLineEnding } from "../../../../text/lines.js";
import { callForString } from "../../../contract/user-function.js";
import { commentRules } from "../../syntax/grammars.js";
import { contains, type SyntaxNode, spanOf } from "../../syntax/node.js";
import type { CodeReplacer } from "../../types/code-rule.js";
import { shapeOf } from "../js/shape.js";
import { shapeOfStatements } from "../js/statements.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { createRope, equalsSource, renderRope } from "../model/rope.js";
import type { SourceLayout } from "../model/source-layout.js";
import type { ReplacementText } from "../parse/holes.js";
import { type MatchCapture, type MatchContext, syntaxRoleOf } from "../parse/split-match.js";
import { type CodeTemplate, parseCodeTemplate } from "../parse/template.js";
import { readCapture } from "./captures.js";
import { fillTemplate } from "./fill-template.js";

/** A rule's `replace`: a string whose holes have been found, or a function with the rule's id. */
export type CompiledReplace =
  ReplacementText | { readonly id: string; readonly replace: CodeReplacer };

/** Returns a match's new code, or undefined if it would not change. May throw `FixDeclined`. */
type Replacer = (context: MatchContext) => { code: NewCode; template: CodeTemplate } | undefined;

export const replacerFor = memoizeWeakly((rule: CompiledReplace): Replacer =>
  "holes" in rule ? createStringReplacer(rule) : createFunctionReplacer(rule.id, rule.replace),
);

function createStringReplacer(replacement: ReplacementText): Replacer {
  const templates = new Map<string, CodeTemplate>();
  const names = [...new Set(replacement.holes.map(({ name }) => name))];
  return (context) => {
    const { layout, match, place, parts } = context;
    const { captures, items, uncaptured } = parts;
    const captureRoles = names.map((name) => captures.get(name)?.role);
    const key = [
      layout.grammar.name,
      syntaxRoleOf(match),
      match.kind,
      place.kind,
      ...captureRoles,
    ].join();
    const template = templates.get(key) ?? parseCodeTemplate(replacement, context);
    // The replacement of text is spelt for the one literal that holds the match.
    if (!place.literal) templates.set(key, template);

    if (uncaptured[0]) throw droppedCodeError(uncaptured[0]);
    const used = names.flatMap((name) => captures.get(name) ?? []);
    const isLost = (comment: Span): boolean => !used.some((capture) => contains(capture, comment));
    for (const { capture } of match.isComment ? [] : items) {
      if (capture && !used.includes(capture)) refuseLostComment(layout, capture, isLost);
    }
    const code = fillTemplate(context, template);
    const isUnchanged = !code.trailingComment && equalsSource(layout, code.rope, parts);
    return isUnchanged ? undefined : { code, template };
  };
}

/** The function's result is parsed as a template with no holes, to learn what it needs to fit. */
function createFunctionReplacer(id: string, replace: CodeReplacer): Replacer {
  return (context) => {
    const { layout, path, match, parts } = context;
    // Programming languages other than JS get their parentheses at the end, too late for text
    // that the function has pasted somewhere. There it sees the source without the nested fixes.
    const fixes = layout.grammar.family === "program" ? [] : context.fixes;
    const render = (capture: MatchCapture): string =>
      renderRope(layout, readCapture(layout, capture, fixes).rope);
    const whole = { start: match.start, end: match.end, nodes: [match], role: "other" } as const;
    const text = render(whole);
    const captures = Object.fromEntries(
      [...parts.captures].map(([name, capture]) => [name, render(capture)]),
    );
    const result = callForString(id, path, () => replace({ text, path, captures }));
    if (result === text) return undefined;

    const dropped = parts.uncaptured.find((node) => !node.text || !result.includes(node.text));
    if (dropped) throw droppedCodeError(dropped);
    const isLost = ({ start, end }: Span): boolean =>
      start < parts.end && !result.includes(layout.text.slice(start, end).trimEnd());
    if (!match.isComment) refuseLostComment(layout, whole, isLost);

    // The source keeps its semicolon, and any comment that the grammar counts as part of the match.
    const tail = layout.text.slice(parts.end, match.end);
    let newText = result.trim();
    if (tail !== "" && newText.endsWith(tail)) newText = newText.slice(0, -tail.length);
    else if (parts.hasSemicolonAfter) newText = newText.replace(/;$/, "");
    const template = parseCodeTemplate({ text: newText, holes: [] }, context);
    const { root, statements, trailingComment, tokens } = template;
    const body = template.text.slice(0, template.text.length - trailingComment.length);
    const usesLf = text.includes("\n") && !text.includes("\r");
    const rope = createRope(layout, [usesLf ? body : withLineEnding(body, layout.lineEnding)]);
    if (!trailingComment && equalsSource(layout, rope, parts)) return undefined;
    const code = {
      rope,
      trailingComment,
      shape: root && shapeOf(root),
      statements: statements && shapeOfStatements(statements),
      endsInComment: tokens.at(-1)?.node?.isComment === true && !/(?:\*\/|-->)$/.test(body),
    };
    return { code, template };
  };
}

/** Declines the fix if `isLost` is true for a comment in the capture. */
function refuseLostComment(
  { grammar, text }: SourceLayout,
  { nodes, start, end }: MatchCapture,
  isLost: (comment: Span) => boolean,
): void {
  if (!/\/[/*]|#|--/.test(text.slice(start, end)) && shortcutsEnabled()) return;
  const any = commentRules(grammar);
  if (any.length === 0) return;
  const comments = nodes.flatMap(({ native }) => native.findAll({ rule: { any } }).map(spanOf));
  const [lost] = comments.filter(isLost).map((span) => text.slice(span.start, span.end));
  if (lost !== undefined) throw new FixDeclined(`the fix would drop the comment ${quote(lost)}`);
}

function droppedCodeError({ kind, text }: SyntaxNode): FixDeclined {
  if (kind === "ERROR" || text === "") return new FixDeclined("it holds a syntax error");
  return new FixDeclined(`the fix would drop ${quote(text)}, which the pattern does not capture`);
}

function quote(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return `\`${line.length > 40 ? `${line.slice(0, 39)}…` : line}\``;
}
