import type { MappedText } from "../code/mapped-text.js";
import { camelize, capitalize, createSite, hyphenate } from "../code/sites.js";
import type { CodePart } from "../code/writer.js";
import { expressionPart, pieceAt, type VueScope } from "./expressions.js";
import { findBinding, spanOfNode, type VueElement } from "./tree.js";

const BUILT_IN = /^(?:component|teleport|suspense|keep-alive|transition|transition-group)$/;

/** The component that an element stands for. */
export interface UsedComponent {
  /** The variable that holds it. */
  readonly variable: string;
  /** "" if it is chosen at run time. */
  readonly tag: string;
}

/** Declares a variable for the element's component. Returns undefined for an HTML element. */
export function writeComponent(scope: VueScope, element: VueElement): UsedComponent | undefined {
  const { code, compiler } = scope;
  const { tag } = element;
  if (tag === "slot" || compiler.parserOptions.isNativeTag(tag)) return undefined;
  const dynamic = hyphenate(tag) === "component" ? findBinding(element, "is") : undefined;
  const variable = code.freshName();
  const value = dynamic?.exp ? expressionPart(scope, dynamic.exp) : resolveTag(scope, element);
  code.write(`const ${variable} = `, value, ";\n");
  return { variable, tag: dynamic ? "" : tag };
}

function resolveTag(scope: VueScope, element: VueElement): CodePart {
  const { code, script, surroundings } = scope;
  const [head = "", ...members] = element.tag.split(".");
  const [opening, ...closing] = findTagNames(scope, element);
  if (!opening || BUILT_IN.test(hyphenate(head))) return "__unknown()";
  const names = [head, camelize(head), capitalize(camelize(head))];
  const bound = names.filter((name) => script.bindings.has(name));
  const binding = bound.find((name) => script.constants.has(name)) ?? bound[0];
  code.recordLookup(
    opening,
    names,
    binding ? "a name in the script" : "a registered component",
    binding,
  );
  if (binding) {
    const writeName = (tag: MappedText): void => {
      const at = (start: number, { length }: string): MappedText =>
        pieceAt(scope, { start: tag.offsetOf(start), end: tag.offsetOf(start + length) });
      const spell = (name = ""): string | undefined =>
        members.length > 0 ? name : spellTag(scope, head, binding, name);
      const site = createSite(at(0, head), [binding], spell, head);
      code.write("__ref(", () => code.name(site), ").__value");
      if (members.length > 0) code.copy(at(head.length, element.tag.slice(head.length)));
    };
    return () => {
      code.write("(");
      for (const tag of closing) code.write(() => writeName(tag), ", ");
      code.write(() => writeName(opening), ")");
    };
  }
  const registered = names.map((name) => script.components.get(name)).find(Boolean);
  if (registered) return `(${registered})`;
  const global = surroundings.findComponent(capitalize(camelize(head)));
  // A guess is only loaded, so that a notice can tell whether the symbol is one of its props.
  const imported = global && code.importFrom(global.path, "default");
  return imported && !global.isGuess ? imported : "__unknown()";
}

/** The name in the start tag, and that in the end tag if there is one. */
function findTagNames(scope: VueScope, element: VueElement): MappedText[] {
  const { start } = spanOfNode(element);
  const { source } = element.loc;
  const endTag = source.endsWith("/>") ? -1 : source.lastIndexOf("</");
  const starts = endTag === -1 ? [start + 1] : [start + 1, start + endTag + 2];
  return starts.map((at) => pieceAt(scope, { start: at, end: at + element.tag.length }));
}

/** Keeps the style of the tag where Vue would still find the name by it. */
function spellTag(scope: VueScope, tag: string, oldName: string, name: string): string | undefined {
  const kebab = hyphenate(name);
  const keepsKebab = kebab.includes("-") && capitalize(camelize(kebab)) === capitalize(name);
  const isKebab = tag !== oldName && tag === tag.toLowerCase();
  const inStyle = isKebab && keepsKebab ? kebab : tag === oldName ? name : capitalize(name);
  const isTaken = inStyle === "slot" || scope.compiler.parserOptions.isNativeTag(inStyle);
  return isTaken || BUILT_IN.test(kebab) || !/^[a-z]/i.test(inStyle) ? undefined : inStyle;
}
