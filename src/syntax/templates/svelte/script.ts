import { ts } from "ts-morph";
import type { ScriptBlock } from "../../components.js";
import {
  type ComponentScript,
  copyNode,
  findAttributeValue,
  findScriptTag,
  parseBlocks,
  writeTypeParameters,
} from "../code/component-script.js";
import { widenEmptyState } from "../code/empty-state.js";
import { type MappedText, sliceMapped } from "../code/mapped-text.js";
import { findCalls, findFreeVariables, listDeclaredNames, spanOf } from "../code/script-syntax.js";
import { FILE_MODULE } from "../code/translation.js";
import type { CodePatch, CodeWriter } from "../code/writer.js";
import { annotateRouteProps, typeDataProp } from "./route-types.js";
import { patchStore } from "./stores.js";

export const SVELTE_RUNES = ["$props", "$state", "$derived", "$bindable"];

export interface SvelteScript {
  readonly names: ReadonlySet<string>;
  /** The variables that hold the props which the component passes on without naming them. */
  readonly restNames: readonly string[];
}

export function writeSvelteScript(
  code: CodeWriter,
  file: MappedText,
  blocks: readonly ScriptBlock[],
): SvelteScript {
  const script = parseBlocks(file, blocks);
  const { tree, piece } = script;
  const names = new Set(script.names);
  const reactive = tree.statements.flatMap((statement) => declareReactive(statement, names));
  const stores = (piece.text.includes("$") ? findFreeVariables(tree) : []).flatMap((node) => {
    const span = spanOf(node);
    return patchStore(code, names, { node, piece: sliceMapped(piece, span), ...span }) ?? [];
  });
  const declaration = findCalls(tree, "$props")
    .map(({ parent }) => (ts.isAsExpression(parent) ? parent.parent : parent))
    .find(ts.isVariableDeclaration);
  const events = findCalls(tree, "createEventDispatcher")[0]?.typeArguments?.[0];
  code.copy(piece, [
    ...(declaration ? nameProps(code, script, declaration, stores) : []),
    ...(events ? [{ ...spanOf(events), parts: ["__Events"] }] : []),
    ...typeDataProp(tree, file.path),
    ...widenEmptyState(tree),
    ...reactive,
    ...stores,
  ]);
  code.write("\n;");
  const generics = blocks.map((block) =>
    findAttributeValue(findScriptTag(file, block), "generics"),
  );
  writeTypeParameters(code, generics.find(Boolean));
  code.write("\ntype __Events = ", events ? copyNode(code, script, events) : "{}", ";");

  const types = tree.statements.flatMap((statement) => listDeclaredNames(statement, true));
  const hasDeclaredProps = types.includes("$$Props");
  code.write(`
import * as __exports from ${JSON.stringify(FILE_MODULE + file.path)};
type __Exports = { [K in keyof typeof __exports as K extends "default" ? never : K]: (typeof __exports)[K] };
function __props() { return ${declaration ? "__allProps" : `__unknown() as __Exports${hasDeclaredProps ? " & $$Props" : ""}`}; }
function __events() { return __unknown() as __Events; }
const $$props = __loose(__props()), $$restProps = $$props;
function __slots() { return {}; }
function __exposed() { return __unknown() as __Exports; }
`);
  // One use of each exported variable ties it to the member of `$$Props` that describes it.
  const exported = hasDeclaredProps ? tree.statements.filter(isExportedVariable) : [];
  for (const name of exported.flatMap((statement) => listDeclaredNames(statement)))
    code.write(`__props().${name};\n`);
  return { names, restNames: ["$$props", "$$restProps", ...listRestNames(declaration)] };
}

function isExportedVariable(node: ts.Statement): boolean {
  return ts.isVariableStatement(node) && node.modifiers?.[0]?.kind === ts.SyntaxKind.ExportKeyword;
}

/** `let { a }: Props = $props()` becomes `let __allProps: Props = $props(); let { a } = __allProps`. */
function nameProps(
  code: CodeWriter,
  script: ComponentScript,
  declaration: ts.VariableDeclaration,
  stores: readonly CodePatch[],
): CodePatch[] {
  const { name, end } = declaration;
  return [
    { ...spanOf(name), parts: ["__allProps", annotateRouteProps(declaration, script.piece.path)] },
    { start: end, end, parts: ["; let ", copyNode(code, script, name, stores), " = __allProps"] },
  ];
}

function listRestNames(declaration: ts.VariableDeclaration | undefined): string[] {
  if (!declaration || declaration.type) return [];
  const { name } = declaration;
  if (!ts.isObjectBindingPattern(name)) return [name.getText()];
  return name.elements.filter((each) => each.dotDotDotToken).map((each) => each.name.getText());
}

/** `$: total = a + b` declares `total` if nothing else does. This adds such names to `names`. */
function declareReactive(node: ts.Statement, names: Set<string>): CodePatch[] {
  if (!ts.isLabeledStatement(node) || node.label.text !== "$") return [];
  if (!ts.isExpressionStatement(node.statement)) return [];
  const { expression: outer } = node.statement;
  const inner = ts.isParenthesizedExpression(outer) ? outer.expression : outer;
  if (!ts.isBinaryExpression(inner) || inner.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return [];
  const targets = listAssignedNames(inner.left);
  const fresh = targets.filter((name) => !names.has(name) && !name.startsWith("$"));
  for (const name of fresh) names.add(name);
  const start = node.getStart();
  if (fresh.length === 0) return [];
  if (fresh.length < targets.length)
    return [{ start, end: start, parts: [`;let ${fresh.join()};`] }];
  return [
    { start, end: inner.getStart(), parts: [";let "] },
    { start: inner.end, end: outer.end, parts: [] },
  ];
}

function listAssignedNames(target: ts.Node): string[] {
  if (ts.isIdentifier(target)) return [target.text];
  if (ts.isObjectLiteralExpression(target)) return target.properties.flatMap(listAssignedNames);
  if (ts.isArrayLiteralExpression(target)) return target.elements.flatMap(listAssignedNames);
  if (ts.isShorthandPropertyAssignment(target)) return [target.name.text];
  if (ts.isPropertyAssignment(target)) return listAssignedNames(target.initializer);
  if (ts.isBinaryExpression(target)) return listAssignedNames(target.left);
  const isSpread = ts.isSpreadAssignment(target) || ts.isSpreadElement(target);
  return isSpread ? listAssignedNames(target.expression) : [];
}
