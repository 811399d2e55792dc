import { walkObjects } from "../code/any-tree.js";
import { type MappedText, sliceMapped } from "../code/mapped-text.js";
import {
  capitalize,
  createFixedSite,
  createSite,
  isIdentifier,
  quoteUnsearchably,
  uncapitalize,
} from "../code/sites.js";
import type { NameSite } from "../code/translation.js";
import type { CodePart } from "../code/writer.js";
import { type OwnedBinding, publicNameOf, type UsedClass } from "./directives.js";
import { type AngularScope, expressionPart, instanceOf } from "./expressions.js";
import { type AttributeNode, isExpression, kindOf, type TemplateNode } from "./tree.js";

/** A node with `*directive` repeats the bindings of the element that it wraps, which are not its own. */
export function isImplicitTemplate(node: TemplateNode): boolean {
  return !!node.templateAttrs?.length;
}

/** True for `[a]` and `[(a)]`, unlike `[attr.a]`, `[class.a]`, `[style.a]` and `[@a]`. */
function isPropertyBinding({ type }: AttributeNode): boolean {
  return type === undefined || type === 0 || type === 5;
}

function listInputs(node: TemplateNode): readonly AttributeNode[] {
  if (isImplicitTemplate(node)) return node.templateAttrs ?? [];
  return [...(node.attributes ?? []), ...(node.inputs ?? [])];
}

function listOutputs(node: TemplateNode): readonly AttributeNode[] {
  return isImplicitTemplate(node) ? [] : (node.outputs ?? []);
}

export function matchDirectives(scope: AngularScope, node: TemplateNode): UsedClass[] {
  const element = new scope.compiler.CssSelector();
  const tag = kindOf(node) === "Template" ? "ng-template" : (node.name ?? "");
  element.setElement(tag.replace(/^:\w+:/, ""));
  for (const { name, value } of [
    ...listInputs(node).filter(isPropertyBinding),
    ...listOutputs(node),
  ]) {
    const text = typeof value === "string" ? value : "";
    element.addAttribute(name, text);
    if (name === "class") for (const each of text.split(/\s+/)) element.addClassName(each);
  }
  return scope.index.match(scope.host, element);
}

/** Writes the inputs and outputs of an element. `valueOf` may replace the code of an input's value. */
export function writeBindings(
  scope: AngularScope,
  node: TemplateNode,
  valueOf: (input: AttributeNode) => CodePart = ({ value }) => expressionPart(scope, value),
): void {
  const { code } = scope;
  const directives = matchDirectives(scope, node);
  for (const input of listInputs(node)) {
    const target = isPropertyBinding(input)
      ? findTarget(scope, directives, input, "input")
      : undefined;
    if (target) code.write("__accept(", target, ")(", valueOf(input), ");\n");
    else if (typeof input.value !== "string") code.write("__unknown(", valueOf(input), ");\n");
  }
  for (const output of listOutputs(node)) {
    const target = findTarget(scope, directives, output, "output");
    const event = code.freshName();
    // Only an element without a dash in its name is sure to be no component of a library.
    const isNative = /^[a-z\d]+$/.test(node.name ?? "") && /^[a-z.]+$/.test(output.name);
    const type = target ? ["__output(", target, ")"] : [isNative ? "__domEvent" : "__given"];
    code.write(`const ${event} = `, ...type, ";\n");
    // `[(a)]="b"` is an input and an output with one expression, which is written once.
    const isTwoWay = listInputs(node).some(
      ({ sourceSpan }) => sourceSpan.start.offset === output.sourceSpan.start.offset,
    );
    const inner = { ...scope, locals: new Map([...scope.locals, ["$event", event]]) };
    if (isTwoWay) markWritten(scope, output);
    else code.write("() => ", expressionPart(inner, output.handler), ";\n");
  }
}

function markWritten({ written }: AngularScope, { handler }: AttributeNode): void {
  walkObjects(handler, (node) => void (isExpression(node) && written.add(node)));
}

/** An expression for the member that an attribute binds, if one of the directives has it. */
function findTarget(
  scope: AngularScope,
  directives: readonly UsedClass[],
  attribute: AttributeNode,
  direction: OwnedBinding["direction"],
): CodePart | undefined {
  const { code, index, template } = scope;
  const { start, end } = attribute.keySpan ?? attribute.sourceSpan;
  const at = sliceMapped(template, { start: start.offset, end: end.offset });
  const bindings = directives.flatMap(({ used }) =>
    index
      .listBindings(used)
      .filter((each) => each.direction === direction && publicNameOf(each) === attribute.name),
  );
  const owners = [...new Set(bindings.map(({ owner }) => owner))];
  const paths = [...new Set(owners.map(({ path }) => path))].join(" and ");
  code.recordLookup(
    at,
    [attribute.name],
    paths ? `an ${direction} in ${paths}` : `no ${direction} of the project's`,
  );
  const [first] = bindings;
  if (!first) return undefined;
  const named = bindings.filter(({ alias }) => alias === undefined);
  const call = direction === "input" && (named[0] ?? first).isSignal ? "()" : "";
  if (!named[0] || !isIdentifier(named[0].property))
    return `${instanceOf(scope, first.owner)}[${quoteUnsearchably(first.property)}]${call}`;

  const isCertain = directives.every(
    ({ used, isCertain }) =>
      isCertain || !index.listBindings(used).some((each) => publicNameOf(each) === attribute.name),
  );
  if (!isCertain) {
    code.recordUnread(at, "several directives have that selector", "binding");
    return undefined;
  }
  // Directives that share an attribute must go on sharing its name.
  const instances = named.map(({ owner }) => instanceOf(scope, owner));
  const receiver = instances.length > 1 ? `__allOf(${instances.join(", ")})` : instances.join();
  const site =
    named.length < bindings.length
      ? createFixedSite(at, named[0].property)
      : createBindingSite(at, named[0]);
  return () => code.write(`${receiver}.`, () => code.name(site), call);
}

function createBindingSite(at: MappedText, { property, suffix = "" }: OwnedBinding): NameSite {
  if (at.text === property) return createSite(at, [property]);
  if (at.text === property + suffix) return createSite(at, [property], (name) => name + suffix);
  // In `*appIf="a; else b"`, the key `else` is the input `appIfElse`.
  if (!property.endsWith(capitalize(at.text))) return createFixedSite(at, property);
  const prefix = property.slice(0, -at.text.length);
  return createSite(at, [property], (name) =>
    name.startsWith(prefix) && /^[A-Z]/.test(name.slice(prefix.length))
      ? uncapitalize(name.slice(prefix.length))
      : undefined,
  );
}
