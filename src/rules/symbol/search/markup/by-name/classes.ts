// Strings that name a member of a class: Angular's routes and Jasmine's spies.
import { ts } from "ts-morph";
import { findOption, keyOf } from "../../../../../syntax/templates/code/script-syntax.js";
import { hasWord } from "../../../compiler/identifiers.js";
import { pathOfNode } from "../../../compiler/locations.js";
import { includesAny } from "../../grouping/rename-group.js";
import { findProperty, ownerNodeOf } from "../../meaning/declarations.js";
import { callWithArgument } from "../../syntax/expressions.js";
import type { MarkupSearch } from "../markup-search.js";
import { findObjectWithKey, isArgumentOf, type NameReader } from "./reader.js";

/** The loaded classes that declare or inherit the symbol. */
function listClasses({ program, group }: MarkupSearch): ts.ClassDeclaration[] {
  const { rule, checker } = program;
  if (![...group].map(ownerNodeOf).some((owner) => owner && ts.isClassLike(owner))) return [];
  return program.sources
    .flatMap(({ statements }) => statements.filter(ts.isClassDeclaration))
    .filter((node) =>
      includesAny(group, findProperty(checker, checker.getTypeAtLocation(node), rule.name)),
    );
}

export async function createClassReaders(search: MarkupSearch): Promise<NameReader[]> {
  const classes = listClasses(search);
  if (classes.length === 0) return [];
  const router = (await isBoundByRouter(search)) ? [createRouteReader(search, classes)] : [];
  return [createSpyReader(search, classes), ...router];
}

function createSpyReader(
  { program: { rule } }: MarkupSearch,
  classes: readonly ts.ClassDeclaration[],
): NameReader {
  const names = classes.flatMap((node) => keyOf(node) ?? []);
  const isAboutClass = (node: ts.Node): boolean => {
    const call = callWithArgument(node);
    const text = call ? call.parent.getText().toLowerCase() : "";
    return names.some((name) => text.includes(name.toLowerCase()));
  };
  return {
    reason: "may be named by this string",
    appliesTo: (_path, text) => text.includes("createSpyObj"),
    reads(node) {
      if (node.text !== rule.name) return false;
      const isListed = ts.isStringLiteralLike(node) && ts.isArrayLiteralExpression(node.parent);
      const list = isListed ? node.parent : findObjectWithKey(node);
      return !!list && isArgumentOf(list, /^createSpyObj$/) && isAboutClass(list);
    },
  };
}

/** True for an input without an alias, in a project whose router sets inputs. */
async function isBoundByRouter({ program, group }: MarkupSearch): Promise<boolean> {
  const { rule, files } = program;
  const isInput = [...group]
    .flatMap((node) => files.templates.classesOf(pathOfNode(files, node)))
    .flatMap(({ bindings }) => bindings)
    .some(
      ({ direction, property, alias }) => direction === "input" && property === rule.name && !alias,
    );
  const options = ["withComponentInputBinding", "bindToComponentInputs"];
  return isInput && (await files.project.filterByLiterals(files.sources, options)).length > 0;
}

function createRouteReader(
  { program: { rule, files } }: MarkupSearch,
  classes: readonly ts.ClassDeclaration[],
): NameReader {
  const names = classes.flatMap((node) => keyOf(node) ?? []);
  const stems = classes.map((node) => /(\/?[^/]*)\.\w+$/.exec(pathOfNode(files, node))?.[1] ?? "");
  // A route's values reach its children too, which may be in a file that is loaded later.
  const leadsToClass = (route: ts.Node): boolean => {
    const text = route.getText();
    return (
      names.some((name) => hasWord(text, name)) ||
      stems.some((stem) => text.includes(`${stem}"`) || text.includes(`${stem}'`)) ||
      /\bloadChildren\b|\bchildren\s*:\s*[^\s[]/.test(text)
    );
  };
  return {
    reason: "may be bound to its input by the router",
    appliesTo: (_path, text) => /\bpath\s*:|queryParams/.test(text),
    reads(node) {
      const holder = (findObjectWithKey(node) ?? node).parent;
      if (!ts.isPropertyAssignment(holder)) return false;
      const [key, route] = [keyOf(holder), holder.parent];
      if (holder.initializer === node)
        return (
          key === "path" && node.text.split("/").includes(`:${rule.name}`) && leadsToClass(route)
        );
      if (node.text !== rule.name) return false;
      if (key === "queryParams") return true;
      return (
        (key === "data" || key === "resolve") && !!findOption(route, "path") && leadsToClass(route)
      );
    },
  };
}
