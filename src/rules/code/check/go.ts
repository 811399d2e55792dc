// What Go's compiler rejects, though the grammar accepts it.
import { isBareLiteralInHead } from "../syntax/go.js";
import type { SyntaxNode } from "../syntax/node.js";
import { type CodeError, errorIf, findRepeatedNames } from "./code-error.js";

const COMPUTES = /^(?:call|binary)_expression$|_literal$/;

export function checkGoNode(node: SyntaxNode): CodeError[] {
  const { kind, first, last } = node;
  const checkTargets = (targets: readonly SyntaxNode[]): CodeError[] =>
    targets.flatMap((target) =>
      errorIf(COMPUTES.test(target.kind), target, "it is not something that can be assigned to"),
    );
  switch (kind) {
    case "source_file":
    case "statement_list":
    case "block":
      return findRedeclared(node);
    case "assignment_statement":
      return checkTargets(first?.children ?? []);
    case "inc_statement":
    case "dec_statement":
      return checkTargets(first ? [first] : []);
    case "unary_expression":
      return errorIf(
        first?.kind === "&" && lacksAddress(last),
        node,
        "a computed value has no address",
      );
    case "composite_literal":
      return errorIf(isBareLiteralInHead(node), node, "a literal needs parentheses here");
    case "variadic_argument":
      return errorIf(node.next?.next?.isNamed, node, "`...` is not on the last argument");
    case "defer_statement":
    case "go_statement":
      return errorIf(last?.kind !== "call_expression", node, `\`${first?.text}\` takes a call`);
    default:
      return [];
  }
}

function lacksAddress(node: SyntaxNode | undefined): boolean {
  while (node?.kind === "parenthesized_expression") node = node.first?.next;
  if (node?.kind === "unary_expression") return node.first?.kind !== "*";
  return node !== undefined && node.kind !== "composite_literal" && COMPUTES.test(node.kind);
}

function findRedeclared(scope: SyntaxNode): CodeError[] {
  const owner = (scope.kind === "statement_list" ? scope.parent : scope)?.parent;
  // A function's body shares the scope of its parameters.
  const parameters = owner?.children.filter(({ kind }) => kind === "parameter_list") ?? [];
  const names = parameters.flatMap(listDeclared);
  const known = new Set(names.map(({ text }) => text));
  for (const statement of scope.children) {
    const declared = listDeclared(statement);
    const fresh = declared.filter(({ text }) => !known.has(text));
    // `:=` may repeat a name, as long as it has a new one too.
    const mayRepeat = statement.kind === "short_var_declaration" && fresh.length > 0;
    for (const name of mayRepeat ? fresh : declared) names.push(name);
    for (const { text } of fresh) known.add(text);
  }
  return findRepeatedNames(names);
}

function listDeclared(node: SyntaxNode): SyntaxNode[] {
  const { kind, children } = node;
  const isName = ({ kind, text }: SyntaxNode): boolean => kind === "identifier" && text !== "_";
  if (/^(?:var|const|type)_(?:declaration|spec_list)$|^parameter_list$/.test(kind))
    return children.flatMap(listDeclared);
  if (/^(?:var|const)_spec$|parameter_declaration$/.test(kind)) return children.filter(isName);
  if (/^type_(?:spec|alias)$/.test(kind))
    return children.slice(0, 1).filter(({ text }) => text !== "_");
  if (kind === "short_var_declaration") return node.first?.children.filter(isName) ?? [];
  if (kind === "function_declaration")
    return children.filter((child) => isName(child) && child.text !== "init");
  return [];
}
