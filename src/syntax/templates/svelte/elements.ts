import { sliceMapped } from "../code/mapped-text.js";
import { createFixedSite, createSite, isIdentifier, quoteUnsearchably } from "../code/sites.js";
import type { CodePart } from "../code/writer.js";
import {
  createAttributeShorthand,
  isShorthandAttribute,
  nameOf,
  type UsedComponent,
  valuePart,
  writeAttribute,
} from "./attributes.js";
import { codePart, expressionPart, type SvelteContext } from "./expressions.js";
import { partsOf, type SvelteNode } from "./tree.js";

/**
 * Writes an element or a component, with `writeContent` in the scope of its `let:` directives.
 * `parent` is the component whose slot it may fill.
 */
export function writeElement(
  context: SvelteContext,
  node: SvelteNode,
  parent: UsedComponent | undefined,
  writeContent: (component?: UsedComponent) => void,
): void {
  const { code } = context;
  const { attributes = [] } = node;
  const slotName = findText(context, node, "slot");
  const fillsSlot = slotName !== undefined || node.type !== "InlineComponent";
  code.write("{\n");
  if (fillsSlot) writeLetDirectives(context, node, parent, slotName);
  const component = node.type === "InlineComponent" ? writeComponent(context, node) : undefined;
  if (typeof node.tag === "object") code.write(expressionPart(context, node.tag), ";\n");
  if (node.type === "Slot") writeSlotOutlet(context, node);
  else for (const attribute of attributes) writeAttribute(context, attribute, component);
  code.write("{\n");
  if (!fillsSlot) writeLetDirectives(context, node, component);
  code.write("{\n", () => writeContent(component), "}}}\n");
}

function findText({ file }: SvelteContext, node: SvelteNode, name: string): string | undefined {
  const attribute = node.attributes?.find(
    (each) => each.type === "Attribute" && each.name === name,
  );
  const [text] = attribute ? partsOf(attribute) : [];
  return text && file.text.slice(text.start, text.end);
}

function writeComponent(context: SvelteContext, node: SvelteNode): UsedComponent {
  const { code, file } = context;
  const { name: tag = "", start, end } = node;
  const [variable, props] = [code.freshName(), code.freshName()];
  const endTag = file.text.endsWith("/>", end) ? -1 : file.text.lastIndexOf(`</${tag}`, end - 1);
  const nameAt = (at: number): CodePart => {
    const span = { start: at, end: at + tag.length };
    if (!isIdentifier(tag)) return codePart(context, span, "expression");
    // Svelte takes a tag that starts with a small letter for an HTML element.
    const spell = (name: string): string | undefined => (/^\p{Lu}/u.test(name) ? name : undefined);
    return () => code.name(createSite(sliceMapped(file, span), [tag], spell, tag));
  };
  const isSpecial = tag.startsWith("svelte:");
  const special = tag === "svelte:self" ? "__self" : expressionPart(context, node.expression);
  code.write(`const ${variable} = `, isSpecial ? special : nameAt(start + 1), ";\n");
  if (!isSpecial && endTag > start) code.write(nameAt(endTag + 2), ";\n");
  code.write(`var ${props} = __propsOf(${variable});\n`);

  const isContent = ({ type, start, end }: SvelteNode): boolean =>
    type !== "SnippetBlock" && type !== "Comment" && file.text.slice(start, end).trim() !== "";
  if (node.children?.some(isContent)) {
    const site = createFixedSite(sliceMapped(file, { start, end: start + 1 }), "children");
    code.write(`${props}.`, () => code.name(site), ";\n");
  }
  return { variable, props, tag: tag === "svelte:component" ? "" : tag };
}

function writeLetDirectives(
  context: SvelteContext,
  node: SvelteNode,
  owner: UsedComponent | undefined,
  slotName = "default",
): void {
  const { code } = context;
  const slot = owner
    ? `__slotsOf(${owner.variable})[${quoteUnsearchably(slotName)}]`
    : "__unknown()";
  for (const directive of node.attributes?.filter(({ type }) => type === "Let") ?? []) {
    const { expression } = directive;
    let target: CodePart = "{}";
    if (isShorthandAttribute(context, directive)) {
      const site = createAttributeShorthand(context, directive);
      target = () => code.name(site, 1);
    } else if (expression) target = codePart(context, expression, "parameters");
    const key = quoteUnsearchably(nameOf(context, directive).text);
    code.write("const ", target, ` = __slotProps(${slot})[${key}];\n`);
  }
}

function writeSlotOutlet(context: SvelteContext, node: SvelteNode): void {
  const { code, outlets } = context;
  const variable = code.freshName();
  code.write(`var ${variable} = __entries`);
  for (const attribute of node.attributes ?? []) {
    const { type, name = "", expression } = attribute;
    if (type === "Spread") code.write(".__spread(", expressionPart(context, expression), ")");
    if (type === "Attribute")
      code.write(`.__with(${quoteUnsearchably(name)}, `, valuePart(context, attribute), ")");
  }
  code.write(";\n");
  outlets.slots.set(findText(context, node, "name") ?? "default", variable);
}
