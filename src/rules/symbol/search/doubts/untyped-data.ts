// Data that has no type of its own becomes a holder, and brings its keys along.
import { ts } from "ts-morph";
import { walkTree } from "../../compiler/walk.js";
import { findEnumeratedObject } from "../keys/enumerated-keys.js";
import { listKeyofOperands } from "../keys/literal-types.js";
import { findMentions } from "../meaning/mentions.js";
import { isUntyped } from "../meaning/types.js";
import {
  branchesOf,
  callWithArgument,
  isCallOf,
  isWrapper,
  methodCalledBy,
  unwrap,
} from "../syntax/expressions.js";
import type { OriginContext } from "./origin-context.js";

export interface UntypedData {
  /** Calls that parse JSON. */
  readonly parsed: ts.Node[];
  /** The entries given to `Object.fromEntries`, or the old name where they spell it. */
  readonly entries: ts.Node[];
  /** Values that are spread or assigned into a holder. */
  readonly merged: ts.Node[];
}

export function findUntypedData(
  context: OriginContext,
  files: readonly ts.SourceFile[],
): UntypedData {
  const { program, holders } = context;
  const typeOf = (node: ts.Node): ts.Type => program.checker.getTypeAtLocation(node);
  const data: UntypedData = { parsed: [], entries: [], merged: [] };
  const visit = (node: ts.Node): void => {
    const parts = listMergedValues(node).map(unwrap);
    if (parts.length > 1 && parts.some((part) => holders.is(typeOf(part))))
      data.merged.push(...parts.filter((part) => isUntyped(program.checker, typeOf(part))));
    if (!ts.isCallExpression(node)) return;
    if (parsesJson(node)) {
      const result = program.checker.getAwaitedType(typeOf(node)) ?? typeOf(node);
      const types = isUntyped(program.checker, result) ? listLaterTypes(context, node) : [result];
      if (types.some(holders.isWithin)) data.parsed.push(node);
    } else if (isCallOf(node, "Object", /^fromEntries$/) && node.arguments[0]) {
      if (listLaterTypes(context, node).some(holders.is))
        data.entries.push(...findOpenEntries(context, node.arguments[0]));
    }
  };
  for (const file of files) walkTree(file, visit);
  return data;
}

/** The values that a spread or `Object.assign` puts into one object. */
export function listMergedValues(node: ts.Node): readonly ts.Expression[] {
  if (ts.isObjectLiteralExpression(node))
    return node.properties.filter(ts.isSpreadAssignment).map(({ expression }) => expression);
  return isCallOf(node, "Object", /^assign$/) ? node.arguments : [];
}

/** A copy made by `JSON.parse(JSON.stringify(value))` does not count, as its keys follow the value's. */
function parsesJson(call: ts.CallExpression): boolean {
  const [text] = call.arguments;
  if (!text) return methodCalledBy(call)?.name === "json";
  return isCallOf(call, "JSON", /^parse$/) && !isCallOf(unwrap(text), "JSON", /^stringify$/);
}

/** The types that a value or a part of it is used as or merged with, here or through a variable. */
export function listLaterTypes({ program }: OriginContext, start: ts.Expression): ts.Type[] {
  const { checker } = program;
  const types: ts.Type[] = [];
  const values = new Set<ts.Node>([start]);
  for (const value of values) {
    const { parent } = value;
    const expected = ts.isExpression(value) && checker.getContextualType(value);
    if (expected) types.push(expected);
    const merged = listMergedValues(ts.isSpreadAssignment(parent) ? parent.parent : parent);
    types.push(...merged.map((other) => checker.getTypeAtLocation(other)));
    const chain = ts.isArrowFunction(parent) && callWithArgument(parent);
    if (chain && methodCalledBy(chain)?.name === "then") values.add(chain);
    const passesOn =
      isWrapper(parent) ||
      ts.isAwaitExpression(parent) ||
      (ts.isPropertyAccessExpression(parent) &&
        isUntyped(checker, checker.getTypeAtLocation(value))) ||
      branchesOf(parent).some((branch) => branch === value);
    if (passesOn) values.add(parent);
    else if (
      ts.isVariableDeclaration(parent) &&
      isUntyped(checker, checker.getTypeAtLocation(parent))
    )
      for (const mention of findMentions(program, parent)) values.add(mention);
  }
  return types;
}

/** Entries that are made from a holder's own keys need no check, since those are renamed. */
function findOpenEntries({ program, holders }: OriginContext, entries: ts.Expression): ts.Node[] {
  const { checker, rule } = program;
  const spelt: ts.Node[] = [];
  const objects: ts.Type[] = [];
  walkTree(entries, (node) => {
    if (ts.isStringLiteralLike(node) && node.text === rule.name) spelt.push(node);
    if (!ts.isIdentifier(node) && !ts.isCallExpression(node)) return;
    const object = isCallOf(node, "Object", /^entries$/)
      ? node.arguments[0]
      : findEnumeratedObject(checker, node);
    if (object) objects.push(checker.getTypeAtLocation(object));
    objects.push(...listKeyofOperands(checker, checker.getTypeAtLocation(node)));
  });
  if (spelt.length > 0) return spelt;
  return objects.some(holders.is) ? [] : [entries];
}
