// The places in a class, other than its template, that name its members in strings.
import { ts } from "ts-morph";
import {
  decodeEscapes,
  type MappedText,
  sliceMapped,
  surroundMapped,
} from "../code/mapped-text.js";
import {
  findNodes,
  findOption,
  innerSpanOf,
  keyOf,
  propertiesOf,
  valueOf,
} from "../code/script-syntax.js";
import { createSite, isIdentifier } from "../code/sites.js";
import type { CodeWriter } from "../code/writer.js";
import { type AngularClass, elementsOf, findDecorator, listBindingOptions } from "./classes.js";
import { type DirectiveIndex, publicNameOf } from "./directives.js";
import { instanceOf } from "./expressions.js";

export function contentOf(file: MappedText, literal: ts.Node): MappedText {
  return decodeEscapes(sliceMapped(file, innerSpanOf(literal)));
}

/** The code in `host` and in the arguments of `@HostListener`, each as a template of one element. */
export function listHostTemplates(file: MappedText, { node, options }: AngularClass): MappedText[] {
  const inHost = propertiesOf(findOption(options, "host")).flatMap((property) => {
    const start = keyOf(property)?.[0];
    return start === "[" || start === "("
      ? [[start === "[" ? "[a]" : "(a)", valueOf(property)] as const]
      : [];
  });
  const inListeners = node.members
    .flatMap((member) => elementsOf(findDecorator(member, /^HostListener$/)?.arguments[1]))
    .map((argument) => ["(a)", argument] as const);
  return [...inHost, ...inListeners].flatMap(([attribute, literal]) => {
    if (!literal || !ts.isStringLiteralLike(literal)) return [];
    const quote = literal.text.includes('"') ? "'" : '"';
    return surroundMapped(
      `<host ${attribute}=${quote}`,
      contentOf(file, literal),
      `${quote}></host>`,
    );
  });
}

/** Writes a use for each entry of `inputs` and `outputs`, and each key that `ngOnChanges` reads. */
export function writeMemberStrings(code: CodeWriter, file: MappedText, host: AngularClass): void {
  const named = listBindingOptions(host.options).map(({ literal, property }) => {
    const at = nameIn(file, literal, property);
    return createSite(at, [at.text]);
  });
  const changes = listChangeKeys(host.node).map((key) => {
    const at = sliceMapped(file, innerSpanOf(key));
    const isShorthand = ts.isBindingElement(key.parent) && !key.parent.propertyName;
    return createSite(at, [at.text], (name) => (isShorthand ? `${name}: ${at.text}` : name));
  });
  const instance = instanceOf({ code, host }, host);
  for (const site of [...named, ...changes].filter(({ names }) => names.every(isIdentifier)))
    code.write(`__loose(${instance}).`, () => code.name(site), ";\n");
}

/** Writes a use for each input and output that `hostDirectives` exposes. */
export function writeHostDirectives(
  code: CodeWriter,
  file: MappedText,
  host: AngularClass,
  index: DirectiveIndex,
): void {
  for (const entry of elementsOf(findOption(host.options, "hostDirectives"))) {
    const directive = index.findClass(host, findOption(entry, "directive")?.getText() ?? "");
    const offered = directive ? index.listBindings(directive) : [];
    for (const { literal, property: name, direction } of listBindingOptions(entry)) {
      const binding = offered.find(
        (each) => each.direction === direction && publicNameOf(each) === name,
      );
      if (!binding || binding.alias !== undefined || !isIdentifier(name)) continue;
      const { owner, property, suffix = "" } = binding;
      const site = createSite(
        nameIn(file, literal, name),
        [property],
        (other) => other + suffix,
        name,
      );
      code.write(`${instanceOf({ code, host }, owner)}.`, () => code.name(site), ";\n");
    }
  }
}

function nameIn(file: MappedText, literal: ts.Node, name: string): MappedText {
  const start = file.text.indexOf(name, literal.getStart());
  return sliceMapped(file, { start, end: start + name.length });
}

/** The `a` of `changes.a`, `changes["a"]`, `"a" in changes` and `{ a: b } = changes`. */
function listChangeKeys({ members }: ts.ClassDeclaration): ts.Node[] {
  const method = members
    .filter(ts.isMethodDeclaration)
    .find((each) => keyOf(each) === "ngOnChanges");
  const parameter = method?.parameters[0]?.name;
  if (!method || !parameter) return [];
  const keysOf = (pattern: ts.BindingName): ts.Node[] =>
    ts.isObjectBindingPattern(pattern)
      ? pattern.elements.map((each) => each.propertyName ?? each.name)
      : [];
  if (!ts.isIdentifier(parameter)) return keysOf(parameter);
  return findNodes(method, ts.isIdentifier)
    .filter((node) => node.text === parameter.text && node !== parameter)
    .flatMap((node): ts.Node[] => {
      const { parent } = node;
      if (ts.isVariableDeclaration(parent)) return keysOf(parent.name);
      if (ts.isElementAccessExpression(parent))
        return [parent.argumentExpression].filter(ts.isStringLiteralLike);
      if (ts.isBinaryExpression(parent)) return [parent.left].filter(ts.isStringLiteralLike);
      if (!ts.isPropertyAccessExpression(parent) || parent.expression !== node) return [];
      const call =
        ts.isCallExpression(parent.parent) && parent.name.text === "hasOwnProperty"
          ? parent.parent
          : undefined;
      return call ? call.arguments.filter(ts.isStringLiteralLike) : [parent.name];
    });
}
