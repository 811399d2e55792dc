// Questions about one node of oxc's tree.
import type { Node } from "oxc-parser";

export function skipTypeCasts(wrapped: Node): Node {
  let node = wrapped;
  while (node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression") {
    node = node.expression;
  }
  return node;
}

export function isString(node: Node): boolean {
  if (node.type === "TemplateLiteral") return node.expressions.length === 0;
  return node.type === "Literal" && typeof node.value === "string";
}

/** No name that matters is longer. Without a limit, a long chain would take quadratic time. */
const MAX_NAME_PARTS = 8;

/** Returns a name such as `require.resolve`, or "" if the expression has none. */
export function dottedNameOf(node: Node | undefined, maxParts = MAX_NAME_PARTS): string {
  if (maxParts === 0) return "";
  switch (node?.type) {
    case "Identifier":
      return node.name;
    case "MetaProperty":
      return `${node.meta.name}.${node.property.name}`;
    case "MemberExpression":
      return node.computed
        ? ""
        : `${dottedNameOf(node.object, maxParts - 1)}.${dottedNameOf(node.property)}`;
    case "CallExpression": {
      // `createRequire(url)("./a")` is a require, and `jest.mock("./a")` returns `jest`.
      let callee = node.callee;
      while (callee.type === "MemberExpression" && callee.object.type === "CallExpression") {
        callee = callee.object.callee;
      }
      const name = dottedNameOf(callee, maxParts - 1);
      if (/\bcreateRequire$/.test(name)) return "require";
      return name.startsWith("jest.") && !name.includes("require") ? "jest" : "";
    }
    default:
      return "";
  }
}

export function calleeNameOf(node: Node): string {
  return node.type === "CallExpression" ? dottedNameOf(node.callee) : "";
}

export function isUrlOfThisFile(node: Node | undefined): boolean {
  if (node?.type !== "CallExpression") return dottedNameOf(node) === "import.meta.url";
  return (
    /\bpathToFileURL$/.test(calleeNameOf(node)) && dottedNameOf(node.arguments[0]) === "__filename"
  );
}
