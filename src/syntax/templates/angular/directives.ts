// Finds which of the project's directives and pipes a template uses. NgModules are not read: a
// selector counts wherever it matches, unless the component's own `imports` rule it out.
import { ts } from "ts-morph";
import { groupBy } from "../../../base/multimap.js";
import { folderOf } from "../../../base/paths.js";
import { isRelativeSpecifier, joinPath } from "../../../base/relative-paths.js";
import { findOption } from "../code/script-syntax.js";
import {
  type AngularClass,
  type ClassBinding,
  elementsOf,
  findImport,
  listBindingOptions,
  stringOf,
} from "./classes.js";
import type { AngularCompiler, Selector } from "./tree.js";

/** A binding, and the class on whose instances it is found. */
export interface OwnedBinding extends ClassBinding {
  readonly owner: AngularClass;
}

/** `isCertain` is false if another class has the same selector or name, and may be the one. */
export interface UsedClass {
  readonly used: AngularClass;
  readonly isCertain: boolean;
}

export interface DirectiveIndex {
  match(host: AngularClass, element: Selector): UsedClass[];
  findPipe(host: AngularClass, name: string): UsedClass | undefined;
  /** The class that a name in the file of `user` stands for. */
  findClass(user: AngularClass, name: string): AngularClass | undefined;
  /** Its own, those that it inherits, and those that its host directives expose. */
  listBindings(directive: AngularClass): OwnedBinding[];
}

export function publicNameOf({ alias, property, suffix = "" }: ClassBinding): string {
  return (alias ?? property) + suffix;
}

export function createDirectiveIndex(
  classes: readonly AngularClass[],
  { CssSelector, SelectorMatcher }: AngularCompiler,
): DirectiveIndex {
  const byName = groupBy(classes, ({ name }) => name);
  const selectorOf = ({ options }: AngularClass): string =>
    stringOf(findOption(options, "selector")) ?? "";
  const pipes = groupBy(
    classes.filter(({ decorator }) => decorator === "Pipe"),
    ({ options }) => stringOf(findOption(options, "name")),
  );
  const matcher = new SelectorMatcher<AngularClass>();
  for (const directive of classes.filter(selectorOf)) {
    try {
      matcher.addSelectables(CssSelector.parse(selectorOf(directive)), directive);
    } catch {
      // A selector that Angular rejects matches nothing.
    }
  }

  const findClass: DirectiveIndex["findClass"] = (user, local) => {
    const imported = findImport(user, local);
    const named = byName.get(imported?.name ?? local) ?? [];
    if (!imported)
      return nearestInFile(
        user,
        named.filter(({ path }) => path === user.path),
      );
    const { specifier } = imported;
    if (specifier.startsWith("@angular/")) return undefined;
    const near = isRelativeSpecifier(specifier)
      ? joinPath(folderOf(user.path), specifier)
      : user.path;
    return keepNearest(
      near,
      named.filter(({ exportName, path }) => exportName && path !== user.path),
    )[0];
  };
  const choose = (host: AngularClass, rivals: readonly AngularClass[]): UsedClass[] => {
    const list = findOption(host.options, "imports");
    const names = elementsOf(list).map((element) => element.getText());
    const imported = names.map((name) => findClass(host, name));
    const listed = rivals.filter((rival) => rival === host || imported.includes(rival));
    if (listed.length > 0) return listed.map((used) => ({ used, isCertain: true }));
    const isComplete = names.every(
      (name, index) =>
        imported[index]?.decorator ?? findImport(host, name)?.specifier.startsWith("@angular/"),
    );
    if (list && ts.isArrayLiteralExpression(list) && isComplete) return [];
    const inFile = nearestInFile(
      host,
      rivals.filter(({ path }) => path === host.path),
    );
    if (inFile) return [{ used: inFile, isCertain: true }];
    const visible = rivals.filter(({ exportName }) => exportName);
    const inApp = visible.filter(({ path }) => appOf(path) === appOf(host.path));
    const likely = inApp.length > 0 ? inApp : visible;
    return likely.map((used) => ({ used, isCertain: likely.length === 1 }));
  };

  const listBindings = (directive: AngularClass, seen: readonly AngularClass[]): OwnedBinding[] => {
    const listOf = (name: ts.Node | undefined): OwnedBinding[] => {
      const other = name && findClass(directive, name.getText());
      return other && !seen.includes(other) ? listBindings(other, [...seen, other]) : [];
    };
    const base = directive.node.heritageClauses?.find(
      ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
    );
    const exposed = elementsOf(findOption(directive.options, "hostDirectives")).flatMap((entry) => {
      const offered = listOf(findOption(entry, "directive"));
      return listBindingOptions(entry).flatMap(({ direction, property, alias }) =>
        offered
          .filter((each) => each.direction === direction && publicNameOf(each) === property)
          .map((each) => (alias ? { ...each, alias, suffix: "" } : each)),
      );
    });
    const own = directive.bindings.map((binding) => ({ ...binding, owner: directive }));
    const inherited = listOf(base?.types[0]?.expression).map((binding) => {
      const isMember =
        binding.owner === findClass(directive, base?.types[0]?.expression.getText() ?? "");
      return isMember ? { ...binding, owner: directive } : binding;
    });
    return [...own, ...inherited, ...exposed];
  };

  return {
    findClass,
    listBindings: (directive) => listBindings(directive, [directive]),
    findPipe: (host, name) => choose(host, pipes.get(name) ?? [])[0],
    match(host, element) {
      const matched = new Set<AngularClass>();
      matcher.match(element, (_selector, directive) => matched.add(directive));
      return [...groupBy(matched, selectorOf).values()].flatMap((rivals) => choose(host, rivals));
    },
  };
}

/** In a workspace, each application has a src/ of its own. */
function appOf(path: string): string {
  return /^(?:.*?\/)?src\//.exec(path)?.[0] ?? "";
}

/** Of classes in one file, the one in the innermost block around `user`. */
function nearestInFile(
  user: AngularClass,
  classes: readonly AngularClass[],
): AngularClass | undefined {
  return classes
    .filter(({ node: { parent } }) => parent.pos <= user.node.pos && user.node.end <= parent.end)
    .sort((a, b) => b.node.parent.pos - a.node.parent.pos)[0];
}

function keepNearest(near: string, classes: readonly AngularClass[]): AngularClass[] {
  const shared = ({ path }: AngularClass): number => {
    let length = 0;
    while (length < near.length && near[length] === path[length]) length++;
    return length;
  };
  return classes.toSorted((a, b) => shared(b) - shared(a));
}
