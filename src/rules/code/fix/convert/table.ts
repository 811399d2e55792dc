// What happens to code that changes its context. model/context.ts defines the contexts.
import type { ContextKind } from "../model/context.js";
import { isDeletion, type NewCode } from "../model/fix.js";
import { isListItem } from "../model/node-kinds.js";
import type { MatchContext } from "../parse/split-match.js";
import type { CodeTemplate } from "../parse/template.js";
import { betweenValueAndType, keepTogether, statementToExpression, toListItem } from "./code.js";
import * as jsx from "./jsx.js";
import { type CaptureMove, type Conversion, decline, isJs, type Move } from "./move.js";
import { codeToName } from "./names.js";
import * as property from "./properties.js";
import {
  codeToText,
  expressionToText,
  htmlToText,
  replaceText,
  textToHtml,
  textToExpression,
  textToName,
  textToText,
} from "./text.js";

/** For one context of origin, the conversion to each new context. */
type Row<M extends Move> = Partial<Record<ContextKind, Conversion<M>>>;

const asItIs: Conversion<Move> = (_move, code) => code;

const FROM_ANY_CODE: Row<CaptureMove> = { text: codeToText, other: keepTogether };

/** From a capture's context to its hole's. A pair that is not listed declines the fix. */
const CAPTURES: Record<ContextKind, Row<CaptureMove>> = {
  expression: {
    ...FROM_ANY_CODE,
    expression: keepTogether,
    statement: keepTogether,
    text: expressionToText,
    type: betweenValueAndType,
    name: property.expressionToName,
    word: codeToName,
    "property name": property.expressionToKey,
    property: property.expressionToProperty,
    "JSX child": jsx.expressionToJsx,
    "JSX value": jsx.expressionToJsx,
  },
  type: {
    ...FROM_ANY_CODE,
    type: keepTogether,
    expression: betweenValueAndType,
    statement: betweenValueAndType,
    name: keepTogether,
    word: codeToName,
    "property name": codeToName,
    property: codeToName,
  },
  statement: {
    ...FROM_ANY_CODE,
    statement: keepTogether,
    expression: statementToExpression,
    name: keepTogether,
  },
  name: {
    ...FROM_ANY_CODE,
    name: keepTogether,
    word: codeToName,
    expression: property.nameToExpression,
    statement: property.nameToExpression,
    type: keepTogether,
    "property name": property.nameToKey,
    property: keepTogether,
    "JSX child": jsx.nameToChild,
    "JSX attribute": asItIs,
  },
  "property name": {
    other: asItIs,
    "property name": property.keyToKey,
    expression: property.keyToExpression,
    statement: property.keyToExpression,
    type: property.keyToName,
    name: property.keyToName,
    word: property.keyToName,
    property: property.keyToName,
    "JSX attribute": property.keyToName,
    text: property.keyToText,
    "JSX child": jsx.nameToChild,
  },
  property: {
    ...FROM_ANY_CODE,
    property: asItIs,
    name: asItIs,
    word: codeToName,
    "property name": codeToName,
    expression: property.propertyToExpression,
    statement: property.propertyToExpression,
  },
  "special argument": {
    text: codeToText,
    expression: toListItem,
    statement: toListItem,
    name: toListItem,
    other: toListItem,
  },
  text: {
    other: asItIs,
    text: textToText,
    expression: textToExpression,
    statement: textToExpression,
    type: textToExpression,
    name: textToName,
    word: textToName,
    property: textToName,
    "property name": property.textToKey,
    "JSX child": jsx.textToChild,
    "JSX value": jsx.textToValue,
    "JSX attribute": textToName,
    "HTML content": textToHtml,
  },
  "JSX child": {
    other: asItIs,
    "JSX child": jsx.childrenToChildren,
    "JSX value": jsx.childrenToValue,
    expression: jsx.jsxToExpression,
    statement: jsx.jsxToExpression,
    text: jsx.jsxToText,
    name: jsx.jsxToName,
    word: jsx.jsxToName,
    "property name": jsx.jsxToName,
  },
  "JSX value": {
    other: asItIs,
    "JSX value": asItIs,
    "JSX child": jsx.valueToChild,
    expression: jsx.jsxToExpression,
    statement: jsx.jsxToExpression,
    text: jsx.jsxToText,
    name: jsx.jsxToName,
    word: jsx.jsxToName,
    "property name": jsx.jsxToName,
  },
  "JSX attribute": { ...FROM_ANY_CODE, "JSX attribute": asItIs, name: codeToName },
  "HTML content": { other: asItIs, "HTML content": asItIs, text: htmlToText },
  // Parameters, class members, CSS values and the like, of which too little is known to convert.
  other: {
    ...FROM_ANY_CODE,
    expression: keepTogether,
    type: keepTogether,
    statement: keepTogether,
    name: keepTogether,
    word: codeToName,
    "property name": asItIs,
    property: asItIs,
    "JSX child": jsx.otherToChild,
    "HTML content": asItIs,
    "JSX attribute": asItIs,
  },
  // No capture is a part of a name.
  word: {},
};

const declineStatement: Conversion<Move> = (move) =>
  decline(move, "is a statement, and it is part of an expression");

const declineChildren: Conversion<Move> = (move) =>
  decline(move, "can only stand between JSX tags");

const onlyInList: Conversion<Move> = (move, code) =>
  isListItem(move.site) &&
  (isJs(move) || code.rope.head.startsWith("*") || move.site.parent?.kind === "argument_list")
    ? code
    : decline(move, "is not a value, and it is part of an expression");

/** From a replacement's context to its match's. A pair that is not listed needs no conversion. */
const REPLACEMENTS: Partial<Record<ContextKind, Row<Move>>> = {
  expression: {
    property: property.replaceProperty,
    "property name": property.replaceName,
    name: property.replaceName,
    "JSX child": jsx.wrapForJsx,
    "JSX value": jsx.wrapForJsx,
  },
  statement: {
    expression: declineStatement,
    "JSX child": declineStatement,
    "JSX value": declineStatement,
  },
  // These are `...a` in JavaScript, and `*a` or `a=1` in Python.
  property: { expression: onlyInList },
  "special argument": { expression: onlyInList },
  text: { text: replaceText },
  "JSX child": { expression: declineChildren, statement: declineChildren },
};

export function convertCapture(move: CaptureMove, code: NewCode): NewCode {
  const { from, to } = move;
  const convert = CAPTURES[from.kind][to.kind];
  if (convert) return convert(move, code);
  return decline(move, `cannot go from one context (${from.kind}) to another (${to.kind})`);
}

export function convertReplacement(
  context: MatchContext,
  template: CodeTemplate,
  code: NewCode,
): NewCode {
  const [from, to] = [template.context, context.place];
  const convert = isDeletion({ code }) ? undefined : REPLACEMENTS[from.kind]?.[to.kind];
  const move = { context, template, from, to, name: "its replacement", site: context.match };
  return convert ? convert(move, code) : code;
}
