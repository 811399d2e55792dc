// Finds what a module passes on from other modules.
import type { Node } from "oxc-parser";
import { importsOf, type ModuleMember } from "./bindings.js";
import { staticNameOf, withTypeCasts } from "./members.js";
import type { AnalysedScript } from "./scopes.js";

export interface ReExports {
  /** By the name under which each is exported. `module.exports = x` counts as "default". */
  readonly byName: ReadonlyMap<string, ModuleMember>;
  /** Those whose members are all passed on, as by `export *`. */
  readonly spread: readonly ModuleMember[];
  /** The names of its own exports, which hide those of `spread`. */
  readonly ownNames: ReadonlySet<string>;
}

export function findReExports(script: AnalysedScript): ReExports {
  const { program, parentOf, text } = script;
  const byName = new Map<string, ModuleMember>();
  const spread: ModuleMember[] = [];
  const ownNames = new Set<string>();
  for (const node of program.body) {
    if (node.type === "ExportAllDeclaration") {
      const member = { specifier: node.source.value, path: [] };
      if (node.exported) byName.set(staticNameOf(node.exported) ?? "", member);
      else spread.push(member);
    } else if (node.type === "ExportNamedDeclaration") {
      for (const { exported } of node.specifiers) ownNames.add(staticNameOf(exported) ?? "");
    }
  }
  const isExported = (name: Node): boolean => {
    let node: Node | undefined = name;
    while (node && node.type !== "ExportNamedDeclaration") node = parentOf(node);
    return node !== undefined;
  };
  for (const { name, identifiers } of script.moduleScope.set.values())
    if (identifiers.some(isExported)) ownNames.add(name);

  /** Returns "" for `module.exports = value`, and "a" for `exports.a = value`. */
  const assignedName = (value: Node | undefined): string | undefined => {
    const parent = value && parentOf(value);
    if (parent?.type === "TSExportAssignment") return "";
    if (parent?.type !== "AssignmentExpression" || parent.right !== value) return undefined;
    const target = text.slice(parent.left.start, parent.left.end);
    return target === "module.exports" ? "" : /^(?:module\.)?exports\.([\w$]+)$/.exec(target)?.[1];
  };
  for (const use of importsOf(script).uses) {
    const node = withTypeCasts(script, use.node);
    const parent = parentOf(node);
    const isInExportedObject = parent !== undefined && assignedName(parentOf(parent)) === "";
    let name = parent?.type === "ExportDefaultDeclaration" ? "default" : assignedName(node);
    if (parent?.type === "ExportSpecifier") name = staticNameOf(parent.exported);
    if (parent?.type === "Property" && parent.value === node && isInExportedObject)
      name = staticNameOf(parent.key, parent.computed);
    if (name === "" || (parent?.type === "SpreadElement" && isInExportedObject)) spread.push(use);
    if (name !== undefined) byName.set(name || "default", use);
  }
  return { byName, spread, ownNames };
}
