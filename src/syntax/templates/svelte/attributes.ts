import { type MappedText, sliceMapped } from "../code/mapped-text.js";
import { createSite, escapeName, isIdentifier } from "../code/sites.js";
import type { NameSite } from "../code/translation.js";
import type { CodePart } from "../code/writer.js";
import { codePart, expressionPart, type SvelteContext } from "./expressions.js";
import { storeOf, storeValue } from "./stores.js";
import { partsOf, type SvelteNode } from "./tree.js";

/** The component to which attributes are passed. */
export interface UsedComponent {
  /** The variables that hold it, and its props. */
  readonly variable: string;
  readonly props: string;
  /** "" if it is chosen at run time. */
  readonly tag: string;
}

const RESERVED_ATTRIBUTE = /^(?:this|slot)$/;

/** The name of an attribute, after any `bind:` or the like. */
export function nameOf({ file }: SvelteContext, node: SvelteNode): MappedText {
  const { type, start, name = "" } = node;
  const at = type === "Attribute" ? start : file.text.indexOf(":", start) + 1;
  return sliceMapped(file, { start: at, end: at + name.length });
}

/** True for `{id}`, `bind:id`, `class:id`, `style:id` and `let:id`. */
export function isShorthandAttribute(context: SvelteContext, node: SvelteNode): boolean {
  if (node.type === "Attribute") return context.file.text[node.start] === "{";
  return !context.file.text.slice(node.start, node.end).includes("=");
}

/** A site whose names are the attribute's own, and the variable's. */
export function createAttributeShorthand(context: SvelteContext, node: SvelteNode): NameSite {
  const { name = "" } = node;
  const variable = storeOf(name, context.script.names) ?? name;
  const isBraced = node.type === "Attribute";
  const start = isBraced ? node.start : nameOf(context, node).offsetOf(0);
  const at = sliceMapped(context.file, { start, end: node.end });
  const modifiers = isBraced ? "" : at.text.slice(name.length);
  return createSite(at, [name, variable], (key, other) => {
    const value = variable === name ? other : `$${other}`;
    if (key !== name && RESERVED_ATTRIBUTE.test(key)) return undefined;
    if (key !== value) return `${key}${modifiers}={${value}}`;
    return isBraced ? `{${key}}` : key + modifiers;
  });
}

/** An expression for the value of an attribute or a directive. With `owner`, it also sets the prop. */
export function valuePart(
  context: SvelteContext,
  node: SvelteNode,
  owner?: UsedComponent,
): CodePart {
  const { code } = context;
  const { name = "" } = node;
  const parts: CodePart[] = [];
  let site: NameSite;
  if (isShorthandAttribute(context, node)) {
    site = { ...createAttributeShorthand(context, node), tag: owner?.tag };
    const variable = (): void => code.name(site, 1);
    const plain = isIdentifier(name) ? [variable] : ["__unknown()"];
    const at = sliceMapped(context.file, node);
    const record = (): void => code.recordLookup(at, [name.slice(1)], "a store");
    parts.push(...(site.names[1] === name ? plain : [record, ...storeValue(variable)]));
  } else {
    const spell = (key: string): string | undefined =>
      RESERVED_ATTRIBUTE.test(key) ? undefined : key;
    site = { ...createSite(nameOf(context, node), [name], spell, name), tag: owner?.tag };
    const tags = [node, ...partsOf(node)].flatMap(({ expression }) => expression ?? []);
    const values = tags.map((expression) => expressionPart(context, expression));
    if (values.length === 1 && partsOf(node).length <= 1) parts.push(...values);
    else parts.push("(", ...values.flatMap((value) => [value, ", "]), '"")');
  }
  if (owner && isIdentifier(name) && !RESERVED_ATTRIBUTE.test(name))
    parts.unshift(`${owner.props}.`, () => code.name(site), " = ");
  return () => code.write(...parts);
}

export function writeAttribute(
  context: SvelteContext,
  node: SvelteNode,
  owner?: UsedComponent,
): void {
  const { code, file, script, outlets } = context;
  const { name = "", expression } = node;
  const value = expressionPart(context, expression);
  switch (node.type) {
    case "Attribute":
      if (!owner && name.startsWith("on"))
        code.write("__listen(", valuePart(context, node), ");\n");
      else code.write(valuePart(context, node, owner), ";\n");
      return;
    case "Binding":
      code.write(valuePart(context, node, owner), ";\n");
      return writeBoundValue(context, node, owner);
    case "Class":
    case "StyleDirective":
      return code.write(valuePart(context, node, owner), ";\n");
    case "Spread": {
      const spread = expression ? file.text.slice(expression.start, expression.end) : "";
      if (owner && script.restNames.includes(spread)) outlets.heirs.push(owner.props);
      return code.write(owner ? `${owner.props} = ` : "", value, ";\n");
    }
    case "EventHandler":
      return code.write(listenerOf(context, node, owner), "(", value, ");\n");
    case "Action":
    case "Transition":
    case "Animation": {
      const at = nameOf(context, node);
      const span = { start: at.offsetOf(0), end: at.offsetOf(name.length) };
      const before = node.type === "Animation" ? "__unknown(), __unknown()" : "__unknown()";
      return code.write(codePart(context, span, "expression"), `(${before}, `, value, ");\n");
    }
    case "Let":
      return;
    default:
      return code.write(value, ";\n");
  }
}

/** A variable that only a binding assigns would otherwise have the type `undefined`. */
function writeBoundValue(
  { code }: SvelteContext,
  { name, expression }: SvelteNode,
  owner?: UsedComponent,
): void {
  const variable = expression?.type === "Identifier" ? expression.name : undefined;
  if (!variable || variable.startsWith("$")) return;
  const instance = owner ? `__instance(${owner.variable})` : "__element";
  const value = name === "this" ? instance : "__unknown()";
  code.write(`() => { ${escapeName(variable)} = ${value}; };\n`);
}

function listenerOf(context: SvelteContext, node: SvelteNode, owner?: UsedComponent): CodePart {
  const { code } = context;
  const { name = "" } = node;
  if (!owner) return "__listen";
  if (!isIdentifier(name)) return "__dispatched(__unknown())";
  // Without a handler, the event is passed on to the parent under the same name.
  const spell = (other: string): string | undefined => (node.expression ? other : undefined);
  const site = { ...createSite(nameOf(context, node), [name], spell, name), tag: owner.tag };
  return () =>
    code.write(`__dispatched(__eventsOf(${owner.variable}).`, () => code.name(site), ")");
}
