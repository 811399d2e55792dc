// Reads a name's surroundings: the members that are taken from it, and whether it stands for a type.
import type { Node } from "oxc-parser";
import { type AnalysedScript, isName } from "./scopes.js";

/** The text of a string literal, or of a template with no substitution. */
export function stringValueOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "Literal") return typeof node.value === "string" ? node.value : undefined;
  const isPlain = node?.type === "TemplateLiteral" && node.expressions.length === 0;
  return isPlain ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

/** The name in a key or an import specifier. Undefined if only running the code would tell. */
export function staticNameOf(key: Node, isComputed = false): string | undefined {
  return !isComputed && isName(key) ? key.name : stringValueOf(key);
}

/** Returns the outermost expression around `node` that only changes its type, or else `node`. */
export function withTypeCasts({ parentOf }: AnalysedScript, node: Node): Node {
  const CASTS = /^(?:TS(?:As|Satisfies|NonNull)Expression|TSTypeAssertion|ChainExpression)$/;
  let outer = node;
  for (let parent = parentOf(outer); parent && CASTS.test(parent.type); parent = parentOf(outer)) {
    if (!("expression" in parent) || parent.expression !== outer) break;
    outer = parent;
  }
  return outer;
}

export interface MemberAccess {
  readonly node: Node;
  readonly key: string;
}

/** For the `a` of `a.b.c`, returns `a.b` and `a.b.c`: in an expression, a type or a JSX tag. */
export function listMemberAccesses(script: AnalysedScript, root: Node): MemberAccess[] {
  const accesses: MemberAccess[] = [];
  for (let object = withTypeCasts(script, root); ;) {
    const node = script.parentOf(object);
    const key = node && keyTakenFrom(object, node);
    if (!node || key === undefined) return accesses;
    accesses.push({ node, key });
    object = withTypeCasts(script, node);
  }
}

function keyTakenFrom(object: Node, node: Node): string | undefined {
  if (node.type === "TSQualifiedName") return node.left === object ? node.right.name : undefined;
  if (node.type !== "MemberExpression" && node.type !== "JSXMemberExpression") return undefined;
  const isComputed = node.type === "MemberExpression" && node.computed;
  return node.object === object ? staticNameOf(node.property, isComputed) : undefined;
}

/** Where a name stands. `typeof-type` is the `a` of the type `typeof a`. */
export type NamePosition = "value" | "type" | "typeof-type" | "jsx-tag" | "export" | "re-export";

export function positionOfName(script: AnalysedScript, name: Node): NamePosition {
  const whole = listMemberAccesses(script, name).at(-1)?.node ?? name;
  const parent = script.parentOf(whole);
  switch (parent?.type) {
    case "TSTypeReference":
    case "TSClassImplements":
    case "TSInterfaceHeritage":
      return "type";
    case "TSTypeQuery":
      return "typeof-type";
    case "JSXOpeningElement":
    case "JSXClosingElement":
      return "jsx-tag";
    case "ExportSpecifier": {
      const statement = script.parentOf(parent);
      return statement?.type === "ExportNamedDeclaration" && statement.source
        ? "re-export"
        : "export";
    }
    default:
      return name.type === "TSImportType" ? "type" : "value";
  }
}
