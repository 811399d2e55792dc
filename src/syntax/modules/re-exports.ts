// Finds what a module passes on from other modules.
import type { Node } from "oxc-parser";
import { importsOf, type ModuleMember } from "./bindings.js";
import { staticNameOf, withTypeCasts } from "./members.js";
import { type AnalysedScript, isName } from "./scopes.js";

export interface ReExports {
  /** By the name under which each is exported. `module.exports = x` counts as "default". */
  readonly byName: ReadonlyMap<string, ModuleMember>;
  /** Those whose members are all passed on, as by `export *`. */
  readonly spread: readonly ModuleMember[];
  /** The names of its own exports, which hide those of `spread`. */
  readonly ownNames: ReadonlySet<string>;
  /**
   * If it is an ES module with a default export, the names that mean the same as a member of that
   * and as an export: `a`, for `export default { a }`.
   */
  readonly sharedWithDefault?: ReadonlySet<string> | undefined;
}

/** Whether a name is declared by an `export` statement, as in `export const { a } = b`. */
export function isExportedDeclaration({ parentOf }: AnalysedScript, name: Node): boolean {
  let node = parentOf(name);
  while (node && !/^(?:ExportNamedDeclaration|BlockStatement)$/.test(node.type))
    node = parentOf(node);
  return node?.type === "ExportNamedDeclaration";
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
  const isExported = (name: Node): boolean => isExportedDeclaration(script, name);
  for (const { name, identifiers } of script.moduleScope.set.values())
    if (identifiers.some(isExported)) ownNames.add(name);
  for (const { variable, specifier, path, form } of importsOf(script).bindings) {
    const isTopLevel = variable.scope === script.moduleScope;
    if (form !== "alias" && isTopLevel && variable.identifiers.some(isExported))
      byName.set(variable.name, { specifier, path });
  }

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
  return { byName, spread, ownNames, sharedWithDefault: findSharedWithDefault(script) };
}

function findSharedWithDefault(script: AnalysedScript): Set<string> | undefined {
  const [exported] = script.program.body.flatMap((node): Node[] => {
    if (node.type === "ExportDefaultDeclaration") return [node.declaration];
    const items = node.type === "ExportNamedDeclaration" ? node.specifiers : [];
    return items.flatMap((item) => (staticNameOf(item.exported) === "default" ? item.local : []));
  });
  if (!exported) return undefined;
  const declared = script.variableOf(exported)?.identifiers[0];
  const declarator = declared && script.parentOf(declared);
  let value = (declarator?.type === "VariableDeclarator" && declarator.init) || exported;
  while (value.type === "TSAsExpression" || value.type === "TSSatisfiesExpression")
    value = value.expression;
  const properties = value.type === "ObjectExpression" ? value.properties : [];
  return new Set(
    properties.flatMap((item) =>
      item.type === "Property" &&
      isName(item.value) &&
      staticNameOf(item.key, item.computed) === item.value.name
        ? item.value.name
        : [],
    ),
  );
}
