// Conversions into and out of strings, templates, regexes and comments.
import type { SyntaxNode } from "../../syntax/node.js";
import { isAssignedTo, isCalled } from "../js/positions.js";
import type { NewCode } from "../model/fix.js";
import { isSubstitution, type Literal, readLiteral } from "../text/literals.js";
import { quoteForJs, readsAs, respell, valueOf, type WrittenText } from "../text/spell.js";
import { markupText, REGEX, SOURCE_TEXT } from "../text/syntaxes.js";
import { keepTogether } from "./code.js";
import {
  type CaptureMove,
  codeFrom,
  decline,
  isJs,
  type Move,
  primaryFrom,
  textOf,
} from "./move.js";
import { writeName } from "./names.js";

/** The text of a capture from inside a literal. */
export function capturedText(move: CaptureMove, code: NewCode): WrittenText {
  if (move.capture.nodes.some(isSubstitution))
    return decline(move, "holds a substitution, which would become plain text");
  return { raw: textOf(move, code), syntax: move.from.literal?.syntax ?? SOURCE_TEXT };
}

/** The text between the quotes of a string, unless it has a substitution or is itself replaced. */
export function textInString(
  move: Move,
  node: SyntaxNode | undefined,
  code: NewCode,
): WrittenText | undefined {
  if (!node || !/^(?:template_string|string|\w+_string_literal)$/.test(node.kind)) return undefined;
  if (code.isReplaced || node.children.some(isSubstitution)) return undefined;
  const { start, end, syntax } = readLiteral(move.context.layout.grammar, node);
  return { raw: node.source.slice(start, end), syntax };
}

export function writeText(move: CaptureMove, text: WrittenText): NewCode {
  const syntax = move.to.literal?.syntax ?? SOURCE_TEXT;
  const raw = respell(text, syntax, move.neighbours);
  if (raw !== undefined) return codeFrom(move, raw);
  return decline(move, `cannot be written in ${syntax.name}: it would end it, or change its value`);
}

/** Code in a literal stands for its own source text, as in `assert($A, "$A")`. */
export function codeToText(move: CaptureMove, code: NewCode): NewCode {
  return writeText(move, { raw: textOf(move, code), syntax: SOURCE_TEXT });
}

/** A JSX attribute in quotes shows its text, so code that is put there would no longer be run. */
export function expressionToText(move: CaptureMove, code: NewCode): NewCode {
  if (move.to.literal?.node.parent?.kind !== "jsx_attribute") return codeToText(move, code);
  const [node, ...others] = move.capture.nodes;
  const text = others.length === 0 ? textInString(move, node, code) : undefined;
  return text ? writeText(move, text) : decline(move, "is code, which would become plain text");
}

export function textToText(move: CaptureMove, code: NewCode): NewCode {
  const [from, to] = [move.from.literal, move.to.literal];
  if (!from || !to || to.node.isComment) return codeToText(move, code);
  if (move.capture.nodes.some(isSubstitution) && to.syntax.takesCode)
    return keepSubstitutions(move, code, from, to);
  const text = capturedText(move, code);
  const isOneRegex = [from, to].some(({ syntax }) => syntax === REGEX);
  if (isOneRegex && isPattern(from) !== isPattern(to) && /[\\^$.*+?()[\]{}|]/.test(valueOf(text)))
    return decline(move, "has characters that are special in a regex, and not in a string");
  const written = writeText(move, text);
  return textOf(move, written) === text.raw ? code : written;
}

/** True for a regex, and for a string that is made into one. */
function isPattern({ node, syntax }: Literal): boolean {
  const callee = node.parent?.kind === "arguments" ? node.parent.previous : undefined;
  return syntax === REGEX || /(?:RegExp|\.match|\.matchAll|\.search)$/.test(callee?.text ?? "");
}

/** Text with substitutions moves only if it needs no change. */
function keepSubstitutions(move: CaptureMove, code: NewCode, from: Literal, to: Literal): NewCode {
  const { nodes } = move.capture;
  const raw = nodes.map((node) => (isSubstitution(node) ? "\ufffc" : node.text)).join("");
  const value = valueOf({ raw, syntax: from.syntax });
  // Before Python 3.12, the code in an f-string cannot hold that string's quotes.
  const quotes = to.node.source.slice(to.end, to.node.end);
  const endsString =
    !isJs(move) && !from.node.text.endsWith(quotes) && textOf(move, code).includes(quotes);
  if (!endsString && readsAs(value, { raw, syntax: to.syntax }, move.neighbours)) return code;
  return decline(
    move,
    `holds a substitution, and its text cannot stay as it is in ${to.syntax.name}`,
  );
}

const HTML_TEXT = markupText("HTML text", "<");

export function htmlToText(move: CaptureMove, code: NewCode): NewCode {
  if (move.to.literal?.node.isComment) return codeToText(move, code);
  const raw = textOf(move, code);
  if (raw.includes("<")) return decline(move, "holds tags, which would become plain text");
  return writeText(move, { raw, syntax: HTML_TEXT });
}

export function textToHtml(move: CaptureMove, code: NewCode): NewCode {
  const isUnquotedValue = move.site.kind === "attribute_value";
  const raw = respell(capturedText(move, code), HTML_TEXT);
  if (raw !== undefined && !(isUnquotedValue && /^$|[\s"'=>`]/.test(raw)))
    return codeFrom(move, raw);
  return decline(move, "cannot be written without its quotes");
}

/** A replacement inside a literal is written as it stands there, so it must not end the literal. */
export function replaceText(move: Move, code: NewCode): NewCode {
  const syntax = move.to.literal?.syntax ?? SOURCE_TEXT;
  const text = textOf(move, code);
  if (syntax.canHold(syntax.takesCode ? text.replace(/\$?\{[^]*\}/, "_") : text)) return code;
  return decline(move, `cannot be written in ${syntax.name}: it would end it`);
}

export function textToName(move: CaptureMove, code: NewCode): NewCode {
  return writeName(move, valueOf(capturedText(move, code)));
}

/** Text stays a string, except where only a name makes sense: `$A()` or `$A = 1`. */
export function textToExpression(move: CaptureMove, code: NewCode): NewCode {
  const { site, template } = move;
  if (template.tokens.length > 1 && (isCalled(site) || isAssignedTo(site)))
    return textToName(move, code);
  return keepTogether({ ...move, capture: asOneValue(move) }, quoteCapture(move, code));
}

/** The capture, narrowed to a node that stands for the string that it has become. */
function asOneValue({ capture, from }: CaptureMove): CaptureMove["capture"] {
  const node = from.literal?.node.first ?? capture.nodes[0];
  return { ...capture, nodes: node ? [node] : [] };
}

/** Puts captured text back in its own quotes, or in new ones if those only work in JSX. */
export function quoteCapture(move: CaptureMove, code: NewCode): NewCode {
  const { literal } = move.from;
  if (!literal || (isJs(move) && !literal.syntax.isJsString))
    return quote(move, capturedText(move, code));
  const { source, start, end, kind } = literal.node;
  const [open, close] = [source.slice(start, literal.start), source.slice(literal.end, end)];
  return primaryFrom(move, kind, open, code.rope, close);
}

export function quote(move: Move, text: WrittenText): NewCode {
  const quoted = quoteForJs(text);
  if (quoted !== undefined) return primaryFrom(move, "string", quoted);
  return decline(move, "has an entity, an escape or white space whose value is not certain");
}
