// Types are structural: `const a = { id: 1 }; save(a)` links two declarations of `id`, though
// neither names the other. Checking every value would be a full type check, so only the values near
// a type of the same shape are checked. notices.ts reports the members that stay unlinked.
import { ts } from "ts-morph";
import type { LoadedProgram } from "../../compiler/program.js";
import { walkTree } from "../../compiler/walk.js";
import {
  alternativesOf,
  type Declarations,
  findExpectedTypes,
  findOwnerType,
  findProperty,
  isInProject,
  narrowExpectedType,
  ownerNodeOf,
} from "../meaning/declarations.js";
import { findNameNodes, isAssignment } from "../syntax/name-nodes.js";
import type { RenameGroup } from "./rename-group.js";

/** How many named declarations a value is followed through. */
const MAX_STEPS = 3;
/** How many levels of two types are compared. */
const MAX_DEPTH = 4;

/** Finds the members outside the group whose type could pass for one in it, or vice versa. */
export function findSameShapeMembers(
  program: LoadedProgram,
  group: RenameGroup,
  candidates: Declarations,
): Declarations {
  const shapeOf = (member: ts.Declaration): readonly ts.Symbol[] => {
    if (ts.isJsxAttribute(member) || ts.isEnumMember(member)) return [];
    return findOwnerType(program.checker, member)?.getProperties() ?? [];
  };
  const hasAllOf = (shape: readonly ts.Symbol[], other: readonly ts.Symbol[]): boolean =>
    other
      .filter(({ flags }) => !(flags & ts.SymbolFlags.Optional))
      .every(({ name }) => shape.some((property) => property.name === name));
  const groupShapes = [...new Set([...group].map(shapeOf))].filter((shape) => shape.length > 0);
  if (groupShapes.length === 0) return [];
  return [...new Set(candidates)].filter((member) => {
    const shape = group.has(member) || !isInProject(program, member) ? [] : shapeOf(member);
    if (shape.length === 0) return false;
    return groupShapes.some((other) => hasAllOf(other, shape) || hasAllOf(shape, other));
  });
}

function listEnclosingNames(start: ts.Node): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  for (let node = start; !ts.isSourceFile(node); node = node.parent) {
    const { name } = node as { name?: ts.Node };
    const isValue =
      ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isFunctionLike(node);
    if (name && ts.isIdentifier(name) && (isValue || ts.isDeclarationStatement(node)))
      names.push(name);
  }
  return names;
}

/** The top-level names through which other files can get at these members. */
export function listTopLevelNames(members: Declarations): string[] {
  const names = members.flatMap(({ parent }) => listEnclosingNames(parent).at(-1)?.text ?? []);
  return [...new Set(names)];
}

export function findValueLinks(program: LoadedProgram, members: Declarations): Declarations[] {
  const { checker } = program;
  const links: Declarations[] = [];
  const visited = new Set<ts.Node>();
  const compare = createTypeComparer(program, links);
  const visit = (node: ts.Node): boolean => {
    if (visited.has(node)) return false;
    visited.add(node);
    if (ts.isExpression(node) && hasExpectedType(node)) {
      for (const type of findExpectedTypes(checker, node))
        compare(checker.getTypeAtLocation(node), type, MAX_DEPTH);
    }
    // If one branch is a subtype of the other, the whole expression has the other's type.
    for (const branch of branchesOf(node))
      compare(checker.getTypeAtLocation(branch), checker.getTypeAtLocation(node), MAX_DEPTH);
    return true;
  };
  for (const statement of findNearbyStatements(program, members)) walkTree(statement, visit);
  return links;
}

/** The statements that declare the members, then those that use what these declare, and so on. */
function findNearbyStatements({ sources }: LoadedProgram, members: Declarations): Set<ts.Node> {
  const statements = new Set<ts.Node>();
  const isSingleStatement = (node: ts.Node): boolean => ts.isStatement(node) && !ts.isBlock(node);
  const followed = new Set<ts.Node>();
  let nodes: readonly ts.Node[] = members.flatMap((member) => ownerNodeOf(member) ?? []);
  for (let step = 0; ; step++) {
    for (const node of nodes) {
      const statement = ts.findAncestor(node, isSingleStatement);
      if (statement) statements.add(statement);
    }
    if (step === MAX_STEPS) return statements;
    const names = nodes.flatMap((node) => listEnclosingNames(node).slice(0, 2));
    nodes = names.flatMap((name) => {
      if (followed.has(name)) return [];
      followed.add(name);
      // Only the first step leaves the file, and only by a top-level name.
      const leavesFile = step === 0 && listEnclosingNames(name).length === 1;
      const files = leavesFile ? sources : [name.getSourceFile()];
      return files.flatMap((file) => findNameNodes(file, name.text));
    });
  }
}

/** True for an expression whose value must fit a type that is declared elsewhere. */
function hasExpectedType(node: ts.Expression): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent)) return parent.expression !== node;
  if (isAssignment(parent)) return parent.right === node;
  if (ts.isArrowFunction(parent)) return parent.body === node;
  if (ts.isVariableDeclaration(parent))
    return parent.initializer === node && ts.isIdentifier(parent.name);
  return (
    (parent as { initializer?: ts.Node }).initializer === node ||
    ts.isReturnStatement(parent) ||
    ts.isYieldExpression(parent) ||
    ts.isJsxExpression(parent) ||
    ts.isSatisfiesExpression(parent) ||
    ts.isArrayLiteralExpression(parent)
  );
}

function branchesOf(node: ts.Node): readonly ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return [];
  const { BarBarToken, QuestionQuestionToken } = ts.SyntaxKind;
  const { kind } = node.operatorToken;
  return kind === BarBarToken || kind === QuestionQuestionToken ? [node.left, node.right] : [];
}

function signaturesOf(type: ts.Type): ts.Signature[] {
  return [...type.getCallSignatures(), ...type.getConstructSignatures()];
}

type TypeComparer = (actual: ts.Type, expected: ts.Type, depth: number) => void;

/** The comparer walks two types side by side, and adds to `links` wherever both have the name. */
function createTypeComparer({ rule, checker }: LoadedProgram, links: Declarations[]): TypeComparer {
  const comparedPairs = new Map<ts.Type, Set<ts.Type>>();
  const typeArgumentsOf = (type: ts.Type): readonly ts.Type[] =>
    ((type as Partial<ts.ObjectType>).objectFlags ?? 0) & ts.ObjectFlags.Reference
      ? checker.getTypeArguments(type as ts.TypeReference)
      : [];

  const compareObjects: TypeComparer = (actual, expected, depth) => {
    const members = [actual, expected].map((type) => findProperty(checker, type, rule.name));
    if (members.every(({ length }) => length > 0)) links.push(members.flat());
    const descend = (a: ts.Type | undefined, b: ts.Type | undefined): void => {
      if (a && b) compare(a, b, depth - 1);
    };
    const descendSymbols = (a: ts.Symbol | undefined, b: ts.Symbol): void =>
      descend(a && checker.getTypeOfSymbol(a), checker.getTypeOfSymbol(b));
    const expectedArguments = typeArgumentsOf(expected);
    typeArgumentsOf(actual).forEach((type, index) => descend(type, expectedArguments[index]));
    const [signature] = signaturesOf(actual);
    for (const other of signature ? signaturesOf(expected) : []) {
      descend(signature?.getReturnType(), other.getReturnType());
      // Arguments go the other way: from the expected signature into the actual function.
      for (const [index, parameter] of signature?.parameters.entries() ?? [])
        descendSymbols(other.parameters[index], parameter);
    }
    if (expectedArguments.length > 0) return;
    for (const property of expected.getProperties())
      descendSymbols(actual.getProperty(property.name), property);
  };
  const compare: TypeComparer = (actual, expected, depth) => {
    const comparedWith = comparedPairs.get(actual) ?? new Set();
    if (depth === 0 || actual === expected || comparedWith.has(expected)) return;
    if (depth === MAX_DEPTH) comparedPairs.set(actual, comparedWith.add(expected));
    const isObject = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.StructuredType) !== 0;
    if (!isObject(actual) || !isObject(expected)) return;
    for (const alternative of alternativesOf(checker, actual)) {
      for (const match of narrowExpectedType(checker, expected, () => alternative))
        if (alternative !== match && isObject(match)) compareObjects(alternative, match, depth);
    }
  };
  return compare;
}
