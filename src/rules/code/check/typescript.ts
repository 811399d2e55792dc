// In TypeScript, oxc leaves some errors of imports and exports to the type checker.
import type { Span } from "../../../text/edits.js";
import { fieldOf, listNodes, type OxcNode, type OxcTree } from "../repair/oxc-tree.js";
import { type CodeError, errorIf, findRepeatedNames } from "./code-error.js";

/** Changes that neither hold one of these words nor follow one cannot cause such an error. */
export const DECLARING_WORD = /\b(?:import|export|const|let|var|function|class|enum)\b/;

export function findModuleErrors(tree: OxcTree): CodeError[] {
  const nodes = listNodes(tree);
  const misplaced = nodes.flatMap((node) =>
    errorIf(
      /^(?:Import|Export\w+)Declaration$/.test(node.type) &&
        !/^(?:Program|TSModuleBlock)$/.test(node.parent?.type ?? ""),
      node,
      "imports and exports may only be at the top level",
    ),
  );
  // Overloads and interfaces merge with the default export.
  const defaults = nodes.filter(
    (node) =>
      node.type === "ExportDefaultDeclaration" &&
      node.parent?.type === "Program" &&
      !/^TS(?:Declare|Interface)/.test(fieldOf(node, "declaration")?.type ?? ""),
  );
  const repeated = defaults
    .slice(1)
    .map((node) => ({ message: "a module has only one default export", places: [node] }));

  const textOf = ({ start, end }: Span): string => tree.text.slice(start, end);
  const imported = new Set(nodes.filter(isImportedValue).map(textOf));
  const names = nodes
    .filter(
      (node) =>
        isImportedValue(node) || (imported.has(String(node.fields.name)) && isTopLevelValue(node)),
    )
    .map(({ start, end, fields }) => ({ start, end, text: String(fields.name) }))
    .sort((a, b) => a.start - b.start);
  return [...misplaced, ...repeated, ...findRepeatedNames(names)];
}

function isImportedValue({ key, parent }: OxcNode): boolean {
  const statement = parent?.parent;
  return (
    key === "local" &&
    statement?.type === "ImportDeclaration" &&
    statement.parent?.type === "Program" &&
    ![parent, statement].some((node) => node?.fields.importKind === "type")
  );
}

function isTopLevelValue(name: OxcNode): boolean {
  let node = name;
  while (node.parent && isInPattern(node, node.parent)) node = node.parent;
  if (
    node.key !== "id" ||
    !/^(?:VariableDeclarator|(?:Function|Class|TSEnum)Declaration)$/.test(node.parent?.type ?? "")
  )
    return false;
  let scope = node.parent?.parent;
  while (scope && /^(?:Variable|Export\w+)Declaration$/.test(scope.type)) scope = scope.parent;
  return scope?.type === "Program";
}

function isInPattern({ key }: OxcNode, { type }: OxcNode): boolean {
  return /Pattern$|^(?:RestElement|Property)$/.test(type) && key !== "right" && key !== "key";
}
