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

export const KINDS = new Map([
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
    VariableDeclaration: "lexical_declaration variable_declaration using_declaration",
    TSTypeParameterInstantiation: "type_arguments",
  }),
]);
