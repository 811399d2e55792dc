// Reads what Angular's decorators say about each class of a file.
import { ts } from "ts-morph";
import { findNodes, findOption, keyOf, parseCode } from "../code/script-syntax.js";

/** An input or an output. */
export interface ClassBinding {
  readonly direction: "input" | "output";
  readonly property: string;
  /** The name in templates, if that is not the property's. */
  readonly alias?: string;
  /** `Change`, for the output of a `model()`. */
  readonly suffix?: string;
  readonly isSignal?: boolean;
}

export interface AngularClass {
  readonly path: string;
  readonly name: string;
  readonly node: ts.ClassDeclaration;
  /** The name of its decorator, if it has one of Angular's, and the argument of that. */
  readonly decorator?: string;
  readonly options?: ts.Expression;
  /** Undefined if other files cannot import it. */
  readonly exportName?: string;
  readonly bindings: readonly ClassBinding[];
}

export const ANGULAR_PACKAGE = "@angular/core";

export function readAngularClasses(path: string, text: string): AngularClass[] {
  if (!text.includes(ANGULAR_PACKAGE) || !text.includes("class")) return [];
  const tree = parseCode(text, path.endsWith("x") ? ".tsx" : ".ts");
  return findNodes(tree, ts.isClassDeclaration).map((node) => {
    const name = node.name?.text ?? "";
    const call = findDecorator(node, /^(?:Component|Directive|Pipe)$/);
    const options = call?.arguments[0];
    const bindings = [
      ...node.members.flatMap(readMemberBindings),
      ...listBindingOptions(options).map(({ direction, property, alias }) => ({
        direction,
        property,
        alias,
      })),
    ];
    const decorator = call && calleeOf(call);
    return { path, name, node, decorator, options, exportName: findExportName(node), bindings };
  });
}

function findExportName(node: ts.ClassDeclaration): string | undefined {
  const flags = ts.getCombinedModifierFlags(node);
  if (flags & ts.ModifierFlags.Default) return "default";
  if (!ts.isSourceFile(node.parent)) return undefined;
  if (flags & ts.ModifierFlags.Export) return node.name?.text;
  return node.parent.statements
    .filter(ts.isExportDeclaration)
    .flatMap(({ exportClause: list }) =>
      list && ts.isNamedExports(list) ? [...list.elements] : [],
    )
    .find(({ propertyName, name }) => (propertyName ?? name).text === node.name?.text)?.name.text;
}

/** The function that is called, without a namespace or `.required`. */
function calleeOf({ expression }: ts.CallExpression): string {
  return expression
    .getText()
    .replace(/\.required$/, "")
    .replace(/^\w+\./, "");
}

export function findDecorator(node: ts.Node, names: RegExp): ts.CallExpression | undefined {
  return ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || [])
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .find((call) => names.test(calleeOf(call)));
}

export function stringOf(node: ts.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

export function elementsOf(node: ts.Node | undefined): readonly ts.Expression[] {
  return node && ts.isArrayLiteralExpression(node) ? node.elements : [];
}

function readMemberBindings(member: ts.ClassElement): ClassBinding[] {
  const property = keyOf(member);
  if (property === undefined) return [];
  const decorator = findDecorator(member, /^(?:Input|Output)$/);
  if (decorator) {
    const [argument] = decorator.arguments;
    const alias = stringOf(argument) ?? stringOf(findOption(argument, "alias"));
    return [{ direction: calleeOf(decorator) === "Input" ? "input" : "output", property, alias }];
  }
  const call = ts.isPropertyDeclaration(member) ? member.initializer : undefined;
  if (!call || !ts.isCallExpression(call)) return [];
  const callee = calleeOf(call);
  const takesOnlyOptions = callee === "output" || call.expression.getText().endsWith(".required");
  const alias = stringOf(findOption(call.arguments[takesOnlyOptions ? 0 : 1], "alias"));
  const input = { direction: "input", property, alias, isSignal: true } as const;
  const output = { direction: "output", property, alias } as const;
  if (callee === "model") return [input, { ...output, suffix: "Change" }];
  if (callee === "input") return [input];
  return callee === "output" || callee === "outputFromObservable" ? [output] : [];
}

/** The entries of `inputs` and `outputs`: `"a"`, `"a: alias"` or `{ name: "a", alias: "b" }`. */
export function listBindingOptions(
  options: ts.Node | undefined,
): (ClassBinding & { readonly literal: ts.Node })[] {
  return (["input", "output"] as const).flatMap((direction) =>
    elementsOf(findOption(options, `${direction}s`)).flatMap((entry) => {
      const literal = findOption(entry, "name") ?? entry;
      const [property, alias] =
        stringOf(literal)
          ?.split(":")
          .map((part) => part.trim()) ?? [];
      if (!property) return [];
      return { direction, property, alias: alias ?? stringOf(findOption(entry, "alias")), literal };
    }),
  );
}

/** What a name in the file of a class was imported as, and from where. */
export function findImport(
  { node }: AngularClass,
  local: string,
): { readonly name: string; readonly specifier: string } | undefined {
  for (const { importClause, moduleSpecifier } of node
    .getSourceFile()
    .statements.filter(ts.isImportDeclaration)) {
    const list = importClause?.namedBindings;
    const element =
      list && ts.isNamedImports(list)
        ? list.elements.find(({ name }) => name.text === local)
        : undefined;
    const specifier = stringOf(moduleSpecifier) ?? "";
    if (element) return { name: (element.propertyName ?? element.name).text, specifier };
    if (importClause?.name?.text === local) return { name: local, specifier };
  }
  return undefined;
}
