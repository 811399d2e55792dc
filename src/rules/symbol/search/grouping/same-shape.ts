import { ts } from "ts-morph";
import type { Program } from "../compiler/program.js";
import { walk } from "../compiler/walk.js";
import { isAssignment } from "./commonjs.js";
import type { Group } from "./group.js";
import {
  alternativesOf,
  expectedOf,
  fitting,
  holderOf,
  ownerOf,
  propertyOf,
  type Declarations,
} from "./properties.js";
import { sitesIn } from "./sites.js";

// Types are structural: `const a = { id: 1 }; save(a)` ties two declarations of `id` together,
// though neither names the other. Checking every value would be a full type check, so only those
// near a look-alike are checked.

/** How many declarations a value is followed through, and how deep into a type. */
const STEPS = 3;
const DEPTH = 4;

/** The members outside the group whose owner has the shape to stand in for one inside it. */
export function lookAlikes({ checker }: Program, group: Group, others: Declarations): Declarations {
  const shapeOf = (member: ts.Declaration): readonly ts.Symbol[] =>
    (ts.isJsxAttribute(member) || ts.isEnumMember(member)
      ? undefined
      : ownerOf(checker, member)
    )?.getProperties() ?? [];
  const covers = (a: readonly ts.Symbol[], b: readonly ts.Symbol[]): boolean =>
    b.every(
      (one) => one.flags & ts.SymbolFlags.Optional || a.some(({ name }) => name === one.name),
    );
  const shapes = [...new Set([...group].map(shapeOf))].filter((shape) => shape.length > 0);
  if (shapes.length === 0) return [];
  return [...new Set(others)].filter((member) => {
    const shape = group.has(member) ? [] : shapeOf(member);
    return shape.length > 0 && shapes.some((own) => covers(own, shape) || covers(shape, own));
  });
}

/** The names of the variables, functions and types around a node, by which it can get elsewhere. */
function carriersOf(node: ts.Node): ts.Identifier[] {
  const names: ts.Identifier[] = [];
  for (let at: ts.Node = node; !ts.isSourceFile(at); at = at.parent) {
    const { name } = at as { name?: ts.Node };
    const carries = ts.isVariableDeclaration(at) || ts.isParameter(at) || ts.isFunctionLike(at);
    if (name && ts.isIdentifier(name) && (carries || ts.isDeclarationStatement(at)))
      names.push(name);
  }
  return names;
}

/** The top-level names by which other files can reach these members. */
export function topCarriers(members: Declarations): string[] {
  return [...new Set(members.flatMap((member) => carriersOf(member.parent).at(-1)?.text ?? []))];
}

/** Links the declarations of `name` wherever a value near one of `members` is used as another type. */
export function flowLinks(program: Program, members: Declarations, name: string): Declarations[] {
  const { checker, sources } = program;
  const statements = new Set<ts.Node>();
  const followed = new Set<ts.Node>();
  let seeds: readonly ts.Node[] = members.flatMap((member) => holderOf(member) ?? []);
  for (let step = 0; step <= STEPS; step++) {
    for (const seed of seeds) {
      const statement = ts.findAncestor(seed, (node) => ts.isStatement(node) && !ts.isBlock(node));
      if (statement) statements.add(statement);
    }
    const carriers = step === STEPS ? [] : seeds.flatMap((seed) => carriersOf(seed).slice(0, 2));
    seeds = carriers.flatMap((carrier) => {
      if (followed.has(carrier)) return [];
      followed.add(carrier);
      const isTop = step === 0 && carriersOf(carrier).length === 1;
      return (isTop ? sources : [carrier.getSourceFile()]).flatMap((file) =>
        sitesIn(file, carrier.text),
      );
    });
  }

  const links: Declarations[] = [];
  const seen = new Set<ts.Node>();
  const compare = comparer(checker, name, links);
  const visit = (node: ts.Node): boolean => {
    if (seen.has(node)) return false;
    seen.add(node);
    if (ts.isExpression(node) && isHandedOver(node)) {
      for (const type of expectedOf(checker, node))
        compare(checker.getTypeAtLocation(node), type, DEPTH);
    }
    // The type of a choice drops each branch that is a subtype of the other.
    for (const branch of branchesOf(node)) {
      compare(checker.getTypeAtLocation(branch), checker.getTypeAtLocation(node), DEPTH);
    }
    return true;
  };
  for (const statement of statements) walk(statement, visit);
  return links;
}

/** True for an expression whose value must fit a type that is declared elsewhere. */
function isHandedOver(node: ts.Expression): boolean {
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

type Compare = (actual: ts.Type, expected: ts.Type, depth: number) => void;

/** Walks two types side by side, and adds a link wherever both have the property. */
function comparer(checker: ts.TypeChecker, name: string, links: Declarations[]): Compare {
  const compared = new Map<ts.Type, Set<ts.Type>>();
  const argumentsOf = (type: ts.Type): readonly ts.Type[] =>
    ((type as Partial<ts.ObjectType>).objectFlags ?? 0) & ts.ObjectFlags.Reference
      ? checker.getTypeArguments(type as ts.TypeReference)
      : [];

  const compareParts: Compare = (actual, expected, depth) => {
    const [given, asked] = [actual, expected].map((type) => propertyOf(checker, type, name));
    if (given?.length && asked?.length) links.push([...given, ...asked]);
    const pair = (a: ts.Type | undefined, b: ts.Type | undefined): void => {
      if (a && b) compare(a, b, depth - 1);
    };
    const askedArguments = argumentsOf(expected);
    argumentsOf(actual).forEach((argument, index) => pair(argument, askedArguments[index]));
    const [call] = signaturesOf(actual);
    for (const wanted of call ? signaturesOf(expected) : []) {
      pair(call?.getReturnType(), wanted.getReturnType());
      call?.parameters.forEach((parameter, index) => {
        const passed = wanted.parameters[index];
        pair(passed && checker.getTypeOfSymbol(passed), checker.getTypeOfSymbol(parameter));
      });
    }
    if (askedArguments.length > 0) return;
    for (const property of expected.getProperties()) {
      const own = actual.getProperty(property.name);
      pair(own && checker.getTypeOfSymbol(own), checker.getTypeOfSymbol(property));
    }
  };
  const compare: Compare = (actual, expected, depth) => {
    const partners = compared.get(actual) ?? new Set();
    if (depth === 0 || actual === expected || partners.has(expected)) return;
    if (depth === DEPTH) compared.set(actual, partners.add(expected));
    const isObject = (type: ts.Type): boolean => (type.flags & ts.TypeFlags.StructuredType) !== 0;
    if (!isObject(actual) || !isObject(expected)) return;
    for (const one of alternativesOf(checker, actual)) {
      for (const other of fitting(checker, () => one, expected)) {
        if (one !== other && isObject(other)) compareParts(one, other, depth);
      }
    }
  };
  return compare;
}
