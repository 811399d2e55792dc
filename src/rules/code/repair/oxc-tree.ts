// Reads a script with oxc, and finds where ast-grep's tree of it says something else.
import type { SgNode } from "@ast-grep/napi";
import { memoizeWeakly } from "../../../base/memoize.js";
import { parseWithinLimits } from "../../../syntax/script/parse.js";
import type { Span } from "../../../text/edits.js";
import { type Grammar, kindRules, oxcOptionsFor } from "../syntax/grammars.js";
import { spanOf } from "../syntax/node.js";

export interface OxcNode extends Span {
  readonly type: string;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly parent: OxcNode | undefined;
  /** The field of the parent that holds it. */
  readonly key: string;
}

export interface OxcTree {
  readonly grammar: Grammar;
  readonly text: string;
  /** Each parent comes before its children. */
  readonly nodes: readonly OxcNode[];
  readonly comments: readonly Span[];
}

/** Returns the child that a node has in a field, if it has one. */
export function fieldOf({ fields }: OxcNode, name: string): (Span & { type: string }) | undefined {
  return (fields[name] ?? undefined) as (Span & { type: string }) | undefined;
}

/** Returns undefined if oxc gives up on the code. After a lesser error, its tree is still whole. */
export async function readOxcTree(grammar: Grammar, text: string): Promise<OxcTree | undefined> {
  const parsed = await parseWithinLimits(text, oxcOptionsFor(grammar));
  if ("refused" in parsed || parsed.program.body.length === 0) return undefined;
  const nodes: OxcNode[] = [];
  const add = (value: unknown, parent?: OxcNode, key = ""): void => {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => add(item, parent, key));
    const fields = value as Span & Record<string, unknown>;
    const { type, start, end } = fields;
    if (typeof type === "string") nodes.push({ type, start, end, fields, parent, key });
  };
  add(parsed.program);
  for (const node of nodes) for (const key in node.fields) add(node.fields[key], node, key);
  return { grammar, text, nodes, comments: parsed.comments };
}

/** For each type of oxc's nodes, the kinds of ast-grep's nodes that may stand for it. */
function mapTypes(table: Record<string, string>): ReadonlyMap<string, readonly string[]> {
  return new Map(Object.entries(table).map(([type, kinds]) => [type, kinds.split(" ")]));
}

/** Expressions and types. Parentheses can make the grammar read these as a unit. */
export const OPERAND_KINDS = mapTypes({
  ArrayExpression: "array",
  ArrowFunctionExpression: "arrow_function",
  AssignmentExpression: "assignment_expression augmented_assignment_expression",
  AwaitExpression: "await_expression",
  BinaryExpression: "binary_expression",
  CallExpression: "call_expression",
  ConditionalExpression: "ternary_expression",
  ImportExpression: "call_expression",
  JSXElement: "jsx_element jsx_self_closing_element",
  JSXFragment: "jsx_element",
  LogicalExpression: "binary_expression",
  MemberExpression:
    "member_expression subscript_expression nested_type_identifier nested_identifier",
  NewExpression: "new_expression",
  ObjectExpression: "object",
  SequenceExpression: "sequence_expression",
  TaggedTemplateExpression: "call_expression",
  TSAsExpression: "as_expression",
  TSInstantiationExpression: "instantiation_expression",
  TSNonNullExpression: "non_null_expression",
  TSSatisfiesExpression: "satisfies_expression",
  TSTypeAssertion: "type_assertion",
  UnaryExpression: "unary_expression",
  UpdateExpression: "update_expression",
  YieldExpression: "yield_expression",

  TSArrayType: "array_type",
  TSConditionalType: "conditional_type",
  TSConstructorType: "constructor_type",
  TSFunctionType: "function_type",
  TSIndexedAccessType: "lookup_type",
  TSInferType: "infer_type",
  TSIntersectionType: "intersection_type",
  TSTupleType: "tuple_type",
  TSTypeLiteral: "object_type",
  TSTypeOperator: "index_type_query readonly_type predefined_type",
  TSTypeQuery: "type_query",
  TSUnionType: "union_type",
});

const KINDS = new Map([
  ...OPERAND_KINDS,
  ...mapTypes({
    BreakStatement: "break_statement",
    ContinueStatement: "continue_statement",
    ExpressionStatement: "expression_statement",
    IfStatement: "if_statement",
    MethodDefinition: "method_definition method_signature",
    PropertyDefinition: "field_definition public_field_definition",
    ReturnStatement: "return_statement",
    TSCallSignatureDeclaration: "call_signature",
    TSMethodSignature: "method_signature",
    TSPropertySignature: "property_signature",
    TSTypeParameterInstantiation: "type_arguments",
  }),
]);

const comparedKindsOf = memoizeWeakly((grammar: Grammar) => ({
  rule: { any: kindRules(grammar, [...new Set([...KINDS.values()].flat())]) },
}));

/** Returns the nodes of oxc's tree that the other tree lacks. */
export function findMissingNodes(tree: OxcTree, root: SgNode): OxcNode[] {
  const commentStarts = new Map(tree.comments.map(({ start, end }) => [end, start]));
  // The parsers differ on whether a node includes the separator and the comments after it.
  const trimEnd = (offset: number): number => {
    for (let end = offset; ;) {
      const commentStart = commentStarts.get(end);
      if (commentStart !== undefined) end = commentStart;
      else if (/[\s;,]/.test(tree.text.charAt(end - 1))) end--;
      else return end;
    }
  };
  const present = new Set<string>();
  for (const native of root.findAll(comparedKindsOf(tree.grammar))) {
    const { start, end } = spanOf(native);
    present.add(`${String(native.kind())} ${start} ${trimEnd(end)}`);
  }
  return tree.nodes.filter(({ type, start, end, fields }) => {
    const kinds = KINDS.get(type);
    // They also differ on whether decorators are part of a member.
    if (!kinds || (fields.decorators as unknown[] | undefined)?.length) return false;
    return !kinds.some((kind) => present.has(`${kind} ${start} ${trimEnd(end)}`));
  });
}
