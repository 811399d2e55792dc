// Conversions into and out of property names and the properties of an object.
import type { SyntaxNode } from "../../syntax/node.js";
import { fitsPythonName } from "../fit/python.js";
import { isAssignedTo, isCalled } from "../js/positions.js";
import { isChainLink, PRECEDENCE } from "../js/precedence.js";
import type { NewCode } from "../model/fix.js";
import { isListItem } from "../model/node-kinds.js";
import { contextOfCapture } from "../parse/split-match.js";
import { valueOf, type WrittenText } from "../text/spell.js";
import { SOURCE_TEXT } from "../text/syntaxes.js";
import { keepTogether } from "./code.js";
import {
  type CaptureMove,
  codeFrom,
  decline,
  isJs,
  type Move,
  primaryFrom,
  textOf,
  unwrap,
} from "./move.js";
import { codeToName, declineName, isName, writeName } from "./names.js";
import { capturedText, quote, quoteCapture, textInString, writeText } from "./text.js";

/** True for `k` in `a[k]`, `{ [k]: 1 }` and `k in a`. */
function isIndex({ parent, previous, next }: SyntaxNode): boolean {
  if (parent?.kind === "pair" && parent.parent?.kind === "dictionary") return !previous;
  if (next?.kind === "in" && parent?.kind === "binary_expression") return true;
  return previous?.kind === "[" && /^subscript|^computed_/.test(parent?.kind ?? "");
}

/** True where a variable is used by its name, as `f` is in `f(a)`, `f.b` and `f = 1`, but not `a`. */
function isUsedByName(node: SyntaxNode, whole: SyntaxNode | undefined): boolean {
  const { parent } = node;
  const startsChain = parent?.first === node && (isChainLink(parent) || node.next?.kind === ".");
  if (node.kind === "type_identifier" || /^(?:unary|await)/.test(parent?.kind ?? "")) return true;
  return node === whole || startsChain || isCalled(node) || isAssignedTo(node);
}

/** True if the rule itself uses the capture both as a property's name and as a variable. */
function isBothNameAndVariable({ context, template, token }: CaptureMove): boolean {
  const inPattern = context.parts.items.flatMap(({ key, capture }) =>
    key === token.key && capture ? contextOfCapture(context.layout, capture).kind : [],
  );
  // `const $A`, `{ $A: $A }` or `this.$A = $A`.
  const inReplacement = template.tokens.some(
    ({ key, place }, at, tokens) =>
      key === token.key &&
      (place?.context.kind === "name" ||
        (/^[:=]$/.test(tokens[at + 1]?.text ?? "") && tokens[at + 2]?.key === key)),
  );
  return inReplacement || new Set(inPattern).size > 1;
}

/** Writes a key that is not a name: `a["b-c"]`, `{ "b-c": 1 }` or `{ [b + c]: 1 }`. */
function writeComputed(move: CaptureMove, code: NewCode): NewCode {
  const { site, template } = move;
  if (!isJs(move) || template.tokens.length === 1) return declineName(move);
  if (site.parent?.kind === "member_expression")
    return { ...codeFrom(move, "[", code.rope, "]"), replacesDot: site.previous?.kind === "." };
  if (/^(?:string|integer|number)$/.test(code.shape?.kind ?? "")) return codeFrom(move, code.rope);
  const isSequence = code.shape?.precedence === PRECEDENCE.sequence;
  return codeFrom(move, isSequence ? "[(" : "[", code.rope, isSequence ? ")]" : "]");
}

function writeKey(move: CaptureMove, text: WrittenText, quoted: () => NewCode): NewCode {
  const value = valueOf(text);
  if (move.context.layout.grammar.name === "python" && /^__(?!.*__$)/.test(value))
    return decline(move, "starts with __, and Python changes such a name inside a class");
  return isName(move, value) ? codeFrom(move, value) : writeComputed(move, quoted());
}

export function textToKey(move: CaptureMove, code: NewCode): NewCode {
  return writeKey(move, capturedText(move, code), () => quoteCapture(move, code));
}

export function expressionToKey(move: CaptureMove, code: NewCode): NewCode {
  const [node, ...others] = move.capture.nodes;
  if (!node || others.length > 0) return decline(move, "is not just one value");
  const isMember = !isJs(move) || move.site.parent?.kind === "member_expression";
  const text = isMember ? textInString(move, node, code) : undefined;
  if (text) return writeKey(move, text, () => code);
  if (isIndex(node)) return writeComputed(move, code);
  const isByName = isUsedByName(node, move.context.match) || isBothNameAndVariable(move);
  // `a.b()` → `lib.$F()` gives `lib.a.b()`.
  const names = isMember ? textOf(move, code).split(".") : [textOf(move, code)];
  if (isByName && names.every((name) => isName(move, name))) return codeFrom(move, code.rope);
  if (!node.kind.endsWith("identifier") && !isByName) return writeComputed(move, code);
  return decline(move, "could mean a property of that name, or the one that its value names");
}

export function keyToKey(move: CaptureMove, code: NewCode): NewCode {
  const [node] = move.capture.nodes;
  if (!node || node.kind.endsWith("identifier") || move.site.parent?.kind !== "member_expression")
    return code;
  if (node.kind === "computed_property_name") return writeComputed(...unwrap(move, node));
  const text = textInString(move, node, code);
  return text ? writeKey(move, text, () => code) : writeComputed(move, code);
}

/** The name that a key spells, with or without quotes. */
export function textOfKey(move: CaptureMove, code: NewCode): WrittenText {
  const [node] = move.capture.nodes;
  if (node?.kind === "computed_property_name") return decline(move, "is a computed key");
  return textInString(move, node, code) ?? { raw: textOf(move, code), syntax: SOURCE_TEXT };
}

export function keyToText(move: CaptureMove, code: NewCode): NewCode {
  if (move.capture.nodes[0]?.kind === "private_property_identifier")
    return decline(move, "is a private name, which no string can stand for");
  return writeText(move, textOfKey(move, code));
}

export function keyToName(move: CaptureMove, code: NewCode): NewCode {
  return writeName(move, valueOf(textOfKey(move, code)));
}

export function keyToExpression(move: CaptureMove, code: NewCode): NewCode {
  const { site, capture, context } = move;
  const [node] = capture.nodes;
  if (node?.kind === "computed_property_name") return keepTogether(...unwrap(move, node));
  const isByName = isUsedByName(site, context.match) || isBothNameAndVariable(move);
  if (!node?.kind.endsWith("identifier"))
    return isByName && site !== context.match ? keyToName(move, code) : keepTogether(move, code);
  if (isIndex(site) && site !== context.match && !node.kind.startsWith("private"))
    return quote(move, textOfKey(move, code));
  if (isByName) return codeToName(move, code);
  return decline(
    move,
    `is a property's name, and could mean a variable or the string "${move.name}"`,
  );
}

/** Between an object's commas only a variable can stand alone, as its own key. */
export function expressionToProperty(move: CaptureMove, code: NewCode): NewCode {
  const nodes = move.capture.nodes.filter((node) => node.isNamed && !node.isComment);
  const [first] = nodes;
  if (first && nodes.every(({ kind }) => kind === "identifier")) {
    if (textOf(move, code) === move.context.layout.text.slice(move.capture.start, move.capture.end))
      return codeFrom(move, code.rope);
    if (nodes.length === 1) return withKey(move, first.text, code);
  }
  return decline(move, "is a value with no key, and its place takes a property");
}

export function propertyToExpression(move: CaptureMove, code: NewCode): NewCode {
  const nodes = move.capture.nodes.filter((node) => node.isNamed && !node.isComment);
  if (nodes.every(({ kind }) => kind.startsWith("shorthand_"))) {
    if (code.unwrapped) return keepTogether(move, code.unwrapped);
    const isIntact = !textOf(move, code).includes(":");
    if (isIntact && nodes.length === 1) return primaryFrom(move, "identifier", code.rope);
    if (isIntact && isListItem(move.site)) return code;
  }
  return decline(move, "is a property, and its place takes a value");
}

/** A shorthand is a key and a variable at once. Only the variable is replaced. */
export function replaceProperty(move: Move, code: NewCode): NewCode {
  const { site } = move;
  if (!site.kind.startsWith("shorthand_") || !code.shape) return code;
  const isPattern = site.kind.endsWith("_pattern");
  if (isPattern && !/^(?:identifier|object|array)$/.test(code.shape.kind)) return declineName(move);
  return withKey(move, site.text, code);
}

function withKey(move: Move, key: string, code: NewCode): NewCode {
  if (textOf(move, code) === key) return codeFrom(move, key);
  const isSequence = code.shape?.precedence === PRECEDENCE.sequence;
  const { rope } = codeFrom(move, key, isSequence ? ": (" : ": ", code.rope, isSequence ? ")" : "");
  return { ...code, rope, shape: undefined, unwrapped: code };
}

/** A string gives its text as the name, as in `h("p")` → `<p />`. */
export function expressionToName(move: CaptureMove, code: NewCode): NewCode {
  const { nodes } = move.capture;
  const text = nodes.length === 1 ? textInString(move, nodes[0], code) : undefined;
  const isTag = move.site.parent?.kind.endsWith("_element");
  // A tag in lower case is a string, and any other is a variable.
  const isStringTag = /^[a-z][^.]*$/.test(text ? valueOf(text) : textOf(move, code));
  if (isTag && isStringTag !== (text !== undefined))
    return decline(move, "would name something else as a JSX tag");
  if (text) return writeName(move, valueOf(text));
  return isTag ? codeToName(move, code) : keepTogether(move, code);
}

export function nameToExpression(move: CaptureMove, code: NewCode): NewCode {
  const text = textOf(move, code);
  const owner = move.capture.nodes[0]?.parent?.kind ?? "";
  if (owner === "keyword_argument") return keyToExpression(move, code);
  const isString =
    owner === "jsx_attribute" || (owner.startsWith("jsx_") && /^[a-z][^.]*$/.test(text));
  if (!isString || isCalled(move.site)) return keepTogether(move, code);
  return quote(move, { raw: text, syntax: SOURCE_TEXT });
}

export function nameToKey(move: CaptureMove, code: NewCode): NewCode {
  const text = { raw: textOf(move, code), syntax: SOURCE_TEXT };
  return writeKey(move, text, () => quote(move, text));
}

/** Names and keys can be replaced by much, such as a pattern or `a as b`, but not by a computation. */
export function replaceName(move: Move, code: NewCode): NewCode {
  const { site, to } = move;
  if (!isJs(move)) {
    const expression = move.template.statements?.[0]?.first;
    if (!expression || fitsPythonName(expression, site)) return code;
    return declineName(move);
  }
  const kind = code.shape?.kind ?? "";
  const isAfterDot = site.parent?.kind === "member_expression";
  const takesPath = isAfterDot || site.parent?.kind.startsWith("jsx_");
  if (takesPath && isChainLink({ kind })) return { ...code, shape: undefined };
  // `data-id` parses as a subtraction.
  if (to.kind === "name" && isName(move, textOf(move, code))) return { ...code, shape: undefined };
  if (!/_expression$(?<!(?:as|assignment|sequence|instantiation)_expression)/.test(kind))
    return code;
  return declineName(move);
}
