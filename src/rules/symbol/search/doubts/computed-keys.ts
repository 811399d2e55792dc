import { ts } from "ts-morph";
import { hasWord } from "../../compiler/identifiers.js";
import { walkTree } from "../../compiler/walk.js";
import type { FlowLog } from "../flow/flow-log.js";
import { findEnumeratedObject } from "../keys/enumerated-keys.js";
import { listKeyofOperands } from "../keys/literal-types.js";
import { findProperty, followAlias, isInProject } from "../meaning/declarations.js";
import { callWithArgument, isWrapper, unwrap } from "../syntax/expressions.js";
import type { OriginContext } from "./origin-context.js";
import { listMergedValues } from "./untyped-data.js";
import { isProvenHolder } from "./value-origins.js";

/**
 * Finds each `holder[key]` and `{ ...holder, [key]: value }` whose key may be any string, unless it
 * comes from a holder's own keys.
 */
export function findComputedKeys(
  { program, holders }: OriginContext,
  files: readonly ts.SourceFile[],
): ts.Node[] {
  const { checker } = program;
  const isHolder = (node: ts.Node | undefined): boolean =>
    !!node && holders.is(checker.getTypeAtLocation(unwrap(node)));
  const makesHolder = (literal: ts.Node): boolean => {
    if (!ts.isObjectLiteralExpression(literal) && !isWrapper(literal)) return false;
    const expected = checker.getContextualType(literal);
    if (expected && holders.is(expected)) return true;
    if (listMergedValues(literal).some(isHolder)) return true;
    return isWrapper(literal.parent) && makesHolder(literal.parent);
  };
  const found: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    const isAccess = ts.isElementAccessExpression(node);
    if (!isAccess && !ts.isComputedPropertyName(node)) return;
    const key = unwrap(isAccess ? node.argumentExpression : node.expression);
    if (ts.isLiteralExpression(key)) return;
    if (!(isAccess ? isHolder(node.expression) : makesHolder(node.parent.parent))) return;
    if (isAnyString(checker, key) && !isHolder(findEnumeratedObject(checker, key))) found.push(key);
  };
  for (const file of files) walkTree(file, visit);
  return found;
}

/** Finds the `object[key]` in a function that is given a holder as an untyped argument. */
export function findKeysInCallees(context: OriginContext, flows: FlowLog): ts.Node[] {
  const { checker, rule } = context.program;
  const mayGiveKey = (node: ts.Node): boolean =>
    !ts.isLiteralExpression(node) || hasWord(node.text, rule.name);
  const bodies = flows.toUntyped.flatMap(({ site, type }) => {
    const call = callWithArgument(site);
    if (!call?.arguments?.some((other) => other !== site && mayGiveKey(other))) return [];
    const { body } = (checker.getResolvedSignature(call)?.declaration ?? {}) as { body?: ts.Node };
    return body && context.holders.isWithin(type) ? body : [];
  });
  const found = new Set<ts.Node>();
  const visit = (node: ts.Node): void => {
    if (!ts.isElementAccessExpression(node)) return;
    const key = unwrap(node.argumentExpression);
    if (!isAnyString(checker, key) || findEnumeratedObject(checker, key)) return;
    if (isProvenHolder(context, node.expression)) found.add(key);
  };
  for (const body of new Set(bodies)) walkTree(body, visit);
  return [...found];
}

function isAnyString(checker: ts.TypeChecker, key: ts.Node): boolean {
  return !!(checker.getTypeAtLocation(key).flags & (ts.TypeFlags.String | ts.TypeFlags.Any));
}

/** Finds the namesake in a table that is read with a holder's keys, as in `labels[key]`. */
export function findKeyedTables(
  { program, holders }: OriginContext,
  files: readonly ts.SourceFile[],
): ts.Declaration[] {
  const { checker, rule } = program;
  const typeOf = (node: ts.Node): ts.Type => checker.getTypeAtLocation(unwrap(node));
  const found = new Set<ts.Declaration>();
  const visit = (node: ts.Node): void => {
    if (!ts.isElementAccessExpression(node)) return;
    const key = node.argumentExpression;
    if (ts.isLiteralExpression(key)) return;
    const enumerated = findEnumeratedObject(checker, key);
    const owners = enumerated ? [typeOf(enumerated)] : listKeyofOperands(checker, typeOf(key));
    if (!owners.some(holders.is)) return;
    // A type such as `Record<string, string>` hides the keys that the table was written with.
    const symbol = checker.getSymbolAtLocation(unwrap(node.expression));
    const declaration = symbol && followAlias(checker, symbol).valueDeclaration;
    const { initializer } = (declaration ?? {}) as { initializer?: ts.Node };
    const tables = [node.expression, ...(initializer ? [initializer] : [])].map(typeOf);
    if (tables.some(holders.is)) return;
    for (const member of tables.flatMap((type) => findProperty(checker, type, rule.name)))
      if (isInProject(program, member)) found.add(member);
  };
  for (const file of files) walkTree(file, visit);
  return [...found];
}
