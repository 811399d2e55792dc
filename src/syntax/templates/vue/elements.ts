import { type MappedText, sliceMapped } from "../code/mapped-text.js";
import { createSite, isIdentifier, quoteUnsearchably } from "../code/sites.js";
import { UnreadableTemplate } from "../code/translation.js";
import type { CodePart } from "../code/writer.js";
import {
  type AttributeTarget,
  readPassedProp,
  writeDynamicArgument,
  writeOtherAttribute,
  writeRef,
} from "./attributes.js";
import {
  codeOf,
  expressionPart,
  pieceAt,
  type VueScope,
  withLocals,
  writeCode,
} from "./expressions.js";
import { type UsedComponent, writeComponent } from "./tags.js";
import {
  ATTRIBUTE,
  ELEMENT,
  findAttribute,
  findBinding,
  findDirective,
  INTERPOLATION,
  spanOfNode,
  spanOfValue,
  type VueElement,
  type VueNode,
  type VueProp,
} from "./tree.js";

const STRUCTURAL = ["if", "else-if", "else", "for", "slot"];
const LOOP = /^\s*(?:\(([^]*?)\)|([^]*?))\s+(?:in|of)\s+(\S[^]*)$/d;

/** `parent` is the component whose slots the nodes fill. Attributes fall through to a root. */
export function writeChildren(
  scope: VueScope,
  nodes: readonly VueNode[],
  parent?: UsedComponent | "root",
): void {
  const { code } = scope;
  let isInChain = false;
  for (const node of nodes) {
    if (node.type === INTERPOLATION) {
      code.write(expressionPart(scope, node.content), ";\n");
      isInChain = false;
    }
    if (node.type !== ELEMENT) continue;
    const branch = isFilteredLoop(scope, node)
      ? undefined
      : findDirective(node, "if", "else-if", "else");
    if (branch && branch.name !== "if" && isInChain) code.write("else ");
    isInChain = !!branch?.exp;
    if (branch?.exp) code.write("if (", expressionPart(scope, branch.exp), ") ");
    code.write("{\n", () => writeLoop(scope, node, parent), "}\n");
  }
}

/** In Vue 2, which has no `<script setup>`, a `v-if` sees the variables of its element's `v-for`. */
function isFilteredLoop({ script }: VueScope, element: VueElement): boolean {
  return (
    script.bindings.size === 0 && !!findDirective(element, "for") && !!findDirective(element, "if")
  );
}

function writeLoop(scope: VueScope, element: VueElement, parent?: UsedComponent | "root"): void {
  const { code } = scope;
  const loop = findDirective(element, "for")?.exp;
  if (!loop) return writeElement(scope, element, parent);
  const piece = codeOf(scope, loop);
  const [, inParentheses, bare, list] = LOOP.exec(piece.text)?.indices ?? [];
  const aliases = inParentheses ?? bare;
  if (!aliases || !list) throw new UnreadableTemplate("it has a v-for that is not valid");
  const part = ([start, end]: readonly [number, number]): MappedText =>
    sliceMapped(piece, { start, end });
  // The list is read first, since it cannot see the loop's own variables.
  const entries = code.freshName();
  code.write(`const ${entries} = __each(`, () => writeCode(scope, part(list)), ");\nfor (const [");
  const skipped = /^[\s,]*/.exec(part(aliases).text)?.[0] ?? "";
  code.write(skipped);
  const pattern = part([aliases[0] + skipped.length, aliases[1]]);
  const inner = withLocals(scope, writeCode(scope, pattern, "parameters")?.declared);
  code.write(`] of ${entries}) `);
  if (isFilteredLoop(scope, element))
    code.write("if (", expressionPart(inner, findDirective(element, "if")?.exp), ") ");
  code.write("{\n", () => writeElement(inner, element, parent), "}\n");
}

function writeElement(outer: VueScope, element: VueElement, parent?: UsedComponent | "root"): void {
  const { code } = outer;
  // Vue 2's attribute, which also covers the element that has it.
  const oldScope = findAttribute(element, "slot-scope")?.value;
  const scope = oldScope
    ? openSlot(outer, pieceAt(outer, spanOfValue(oldScope)), "__unknown()")
    : outer;
  const component = writeComponent(scope, element);
  if (element.tag === "slot") writeSlotOutlet(scope, element);
  else writeAttributes(scope, element, component, parent === "root");

  const slot = findDirective(element, "slot");
  const owner = component ?? (parent === "root" ? undefined : parent);
  const inner = slot ? writeSlotContent(scope, slot, owner) : scope;
  const isWrapper = parent === "root" && /^(?:template|transition|keep-?alive)$/i.test(element.tag);
  writeChildren(inner, element.children, isWrapper ? parent : component);
  if (inner !== scope) code.write("}\n");
  if (scope !== outer) code.write("}\n");
}

function listAttributes(element: VueElement): VueProp[] {
  const is = /^component$/i.test(element.tag) ? findBinding(element, "is") : undefined;
  return element.props.filter(
    (prop) =>
      (prop !== is || !is.exp) && (prop.type === ATTRIBUTE || !STRUCTURAL.includes(prop.name)),
  );
}

function writeAttributes(
  scope: VueScope,
  element: VueElement,
  component: UsedComponent | undefined,
  isRoot: boolean,
): void {
  const { code, outlets } = scope;
  const target = component && {
    props: code.freshName(),
    events: code.freshName(),
    tag: component.tag,
  };
  if (target) {
    code.write(`var ${target.props} = __propsOf(${component.variable}), `);
    code.write(`${target.events} = __eventsOf(${component.variable});\n`);
    const takesRest = element.props.some(
      ({ arg, exp }) => !arg && /\$attrs|^attrs$/.test(exp?.content ?? ""),
    );
    if (isRoot || takesRest) outlets.heirs.push(target.props);
  }
  for (const prop of listAttributes(element)) {
    if (prop.type === ATTRIBUTE && prop.name === "ref") writeRef(scope, prop);
    if (prop.name === "is" && prop.value?.content.startsWith("vue:"))
      code.recordUnread(pieceAt(scope, spanOfValue(prop.value)), "that syntax is not supported");
    const passed = readPassedProp(scope, prop, target);
    if (passed) code.write(passed.value, ";\n");
    else writeOtherAttribute(scope, prop, target);
  }
}

/** A `<slot>` passes its attributes to the parent's content, with the types that `defineSlots` gives. */
function writeSlotOutlet(scope: VueScope, element: VueElement): void {
  const { code, outlets } = scope;
  const nameAttribute = findAttribute(element, "name");
  const name = nameAttribute?.value && pieceAt(scope, spanOfValue(nameAttribute.value));
  const target: AttributeTarget = { props: code.freshName(), events: "__unknown()" };
  code.write(
    `let ${target.props} = __open(__slotProps(`,
    slotOf(scope, "__this.$slots", name),
    "));\n",
  );
  const entries: CodePart[] = [];
  for (const prop of listAttributes(element)) {
    if (prop === nameAttribute) continue;
    const passed = readPassedProp(scope, prop, target);
    if (passed) entries.push(`.__with(${quoteUnsearchably(passed.name)}, `, passed.value, ")");
    else if (prop.name === "bind" && !prop.arg)
      entries.push(".__spread(", expressionPart(scope, prop.exp), ")");
    else writeOtherAttribute(scope, prop, undefined);
  }
  const variable = code.freshName();
  code.write(`var ${variable} = __entries`, ...entries, ";\n");
  if (!findBinding(element, "name")) outlets.slots.set(name?.text ?? "default", variable);
}

function slotOf(
  { code }: VueScope,
  slots: string,
  name: MappedText | undefined,
  tag?: string,
): CodePart {
  if (!name || !isIdentifier(name.text))
    return `${slots}[${quoteUnsearchably(name?.text ?? "default")}]`;
  return () => code.write(`${slots}.`, () => code.name({ ...createSite(name, [name.text]), tag }));
}

/** Returns the scope of the content. If that is a new one, a block has been opened. */
function writeSlotContent(scope: VueScope, slot: VueProp, owner?: UsedComponent): VueScope {
  const { code } = scope;
  const { arg, exp } = slot;
  writeDynamicArgument(scope, slot);
  const start = arg ? spanOfNode(arg).start : 0;
  const name = arg && pieceAt(scope, { start, end: start + arg.content.length });
  const isKnown = owner && arg?.isStatic !== false;
  const variable = code.freshName();
  const value = isKnown
    ? slotOf(scope, `__slotsOf(${owner.variable})`, name, owner.tag)
    : "__unknown()";
  code.write(`const ${variable} = __slotProps(`, value, ");\n");
  return exp?.content.trim() ? openSlot(scope, codeOf(scope, exp), variable) : scope;
}

function openSlot(scope: VueScope, parameter: MappedText, value: string): VueScope {
  const end = parameter.text.search(/(?:=\s*\{\s*\}\s*)?$/);
  scope.code.write("{\nconst ");
  const fragment = writeCode(scope, sliceMapped(parameter, { start: 0, end }), "parameters");
  scope.code.write(` = ${value};\n`);
  return withLocals(scope, fragment?.declared);
}
