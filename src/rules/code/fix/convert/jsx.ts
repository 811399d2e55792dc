// Conversions into and out of JSX children and the values of JSX attributes.
import type { SyntaxNode } from "../../syntax/node.js";
import { PRECEDENCE } from "../js/precedence.js";
import { isJsxText } from "../model/context.js";
import { FixDeclined, type NewCode } from "../model/fix.js";
import { isListItem } from "../model/node-kinds.js";
import {
  hasNoTextAtEnds,
  joinJsxChildren,
  respell,
  valueOf,
  type WrittenText,
} from "../text/spell.js";
import { JSX_TEXT, markupText } from "../text/syntaxes.js";
import { keepTogether } from "./code.js";
import {
  type CaptureMove,
  captureOf,
  codeFrom,
  decline,
  type Move,
  textOf,
  unwrap,
} from "./move.js";
import { writeName } from "./names.js";
import { textOfKey } from "./properties.js";
import { capturedText, codeToText, quote, quoteCapture, textInString, writeText } from "./text.js";

/** Puts an expression in braces, which an element among children does not need. */
export function wrapForJsx(move: Move, code: NewCode): NewCode {
  const { shape, rope, endsInComment } = code;
  if (
    !shape ||
    (move.to.kind === "JSX child" &&
      shape.kind.startsWith("jsx_") &&
      rope.head.startsWith("<") &&
      rope.lastChar === ">")
  )
    return { ...code, shape: undefined, unwrapped: shape && code };
  const [open, close] = shape.precedence === PRECEDENCE.sequence ? ["{(", ")}"] : ["{", "}"];
  const comment = code.trailingComment ?? "";
  const lineBreak = endsInComment || comment ? move.context.layout.lineEnding : "";
  return { ...codeFrom(move, open, rope, comment, lineBreak, close), unwrapped: code };
}

export function expressionToJsx(move: CaptureMove, code: NewCode): NewCode {
  const { nodes } = move.capture;
  if (nodes.length === 1) return wrapForJsx(move, code);
  if (move.to.kind !== "JSX child" || nodes.some(({ isComment }) => isComment))
    return decline(move, "is not just one value");
  const items = nodes.filter(({ isNamed }) => isNamed).map((node) => move.read(captureOf(node)));
  return codeFrom(move, ...items.map((item) => wrapForJsx(move, item).rope));
}

export function childrenToChildren(move: CaptureMove, code: NewCode): NewCode {
  const { rope } = code;
  const unwrapped = move.template.tokens.length === 1 ? findOnlyValue(move) : undefined;
  if (hasNoTextAtEnds(rope)) return { rope, unwrapped };
  const children = textOf(move, code);
  const joined = joinJsxChildren(children, move.neighbours);
  return { ...codeFrom(move, joined === children ? rope : joined), unwrapped };
}

/** An outer fix may move these children on, to where it needs them as a value. */
function findOnlyValue(move: CaptureMove): NewCode | undefined {
  try {
    return move.context.isOutermost ? undefined : onlyValue(move)[1];
  } catch (thrown) {
    if (thrown instanceof FixDeclined) return undefined;
    throw thrown;
  }
}

function writeJsxText(move: CaptureMove, text: WrittenText, quoted: () => NewCode): NewCode {
  const raw = respell(text, JSX_TEXT, move.neighbours);
  if (raw !== undefined) return codeFrom(move, raw);
  // The rule is there to take these very braces away.
  if (move.from.literal?.node.parent?.parent?.kind === "jsx_element")
    return decline(move, "cannot be written as JSX text");
  return wrapForJsx(move, quoted());
}

export function textToChild(move: CaptureMove, code: NewCode): NewCode {
  const quoted = (): NewCode => quoteCapture(move, code);
  if (move.capture.nodes.some(({ kind }) => kind === "template_substitution"))
    return wrapForJsx(move, quoted());
  return writeJsxText(move, capturedText(move, code), quoted);
}

export function nameToChild(move: CaptureMove, code: NewCode): NewCode {
  const text = textOfKey(move, code);
  return writeJsxText(move, text, () => quote(move, text));
}

export function textToValue(move: CaptureMove, code: NewCode): NewCode {
  const hasCode = move.capture.nodes.some(({ kind }) => kind === "template_substitution");
  const raw = hasCode ? undefined : respell(capturedText(move, code), markupText("", '"'));
  return raw === undefined
    ? wrapForJsx(move, quoteCapture(move, code))
    : codeFrom(move, `"${raw}"`);
}

export function valueToChild(move: CaptureMove, code: NewCode): NewCode {
  const text = textInString(move, move.capture.nodes[0], code);
  if (text) return writeJsxText(move, text, () => quote(move, text));
  return /^["']/.test(code.rope.head)
    ? decline(move, "is itself replaced")
    : codeFrom(move, code.rope);
}

/** Splits children, or an attribute's value, into the values that they stand for. */
function listValues(move: CaptureMove): [CaptureMove, NewCode][] {
  const { nodes } = move.capture;
  const values: [CaptureMove, NewCode][] = [];
  let textStart: SyntaxNode | undefined;
  for (const [index, node] of nodes.entries()) {
    const one = { ...move, capture: captureOf(node) };
    const next = nodes[index + 1];
    if (isJsxText(node)) {
      textStart ??= node;
      if (next && isJsxText(next)) continue;
      const run = move.read({ start: textStart.start, end: node.end, nodes: [], role: "other" });
      const text = { raw: textOf(move, run), syntax: JSX_TEXT };
      if (!JSX_TEXT.canHold(text.raw)) return decline(move, "is not just text");
      if (valueOf(text) !== "") values.push([one, quote(move, text)]);
      textStart = undefined;
    } else if (node.kind === "jsx_expression") values.push(unwrap(move, node));
    else {
      const code = move.read(one.capture);
      const text = textInString(move, node, code);
      const value = text ? quote(move, text) : code.isReplaced ? code.unwrapped : code;
      values.push([one, value ?? decline(move, "is itself replaced, and not by a value")]);
    }
  }
  return values;
}

function onlyValue(move: CaptureMove, values = listValues(move)): [CaptureMove, NewCode] {
  const [only, ...others] = values;
  return only && others.length === 0 ? only : decline(move, "is not just one value");
}

export function jsxToExpression(move: CaptureMove): NewCode {
  const values = listValues(move);
  const takesList = isListItem(move.site) && move.token.text.startsWith("$$$");
  if (values.length < 2 || !takesList || move.template.tokens.length === 1)
    return keepTogether(...onlyValue(move, values));
  const ropes = values.map((value) => keepTogether(...value).rope);
  return codeFrom(move, ...ropes.flatMap((rope, index) => (index > 0 ? [", ", rope] : [rope])));
}

export function childrenToValue(move: CaptureMove): NewCode {
  const [, code] = onlyValue(move);
  const isPlainString = code.shape?.kind === "string" && !/[\\&]/.test(textOf(move, code));
  return isPlainString ? codeFrom(move, code.rope) : wrapForJsx(move, code);
}

function textOfJsx(move: CaptureMove, code: NewCode): WrittenText {
  const { nodes } = move.capture;
  const raw = textOf(move, code);
  if (nodes.every(isJsxText) && JSX_TEXT.canHold(raw)) return { raw, syntax: JSX_TEXT };
  const [node] = nodes.length === 1 ? nodes : [];
  const inBraces = node?.kind === "jsx_expression" && node.children.length === 3;
  const text =
    raw === node?.text ? textInString(move, inBraces ? node.children[1] : node, code) : undefined;
  return text ?? decline(move, "holds code, which would become plain text");
}

export function jsxToText(move: CaptureMove, code: NewCode): NewCode {
  if (move.to.literal?.node.isComment) return codeToText(move, code);
  return writeText(move, textOfJsx(move, code));
}

export function jsxToName(move: CaptureMove, code: NewCode): NewCode {
  return writeName(move, valueOf(textOfJsx(move, code)));
}

/** An empty capture leaves nothing. Any other code would be read as text. */
export function otherToChild(move: CaptureMove, code: NewCode): NewCode {
  if (move.capture.nodes.length === 0) return childrenToChildren(move, code);
  return decline(move, "is code that would become JSX text");
}
