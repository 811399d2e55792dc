import { ts } from "ts-morph";
import { shortcutsEnabled } from "../../../../base/debug.js";
import { addToGroup } from "../../../../base/multimap.js";
import type { LoadedProgram } from "../../compiler/program.js";
import { walkTree } from "../../compiler/walk.js";
import {
  type Declarations,
  findBaseTypes,
  findExport,
  findProperty,
  ownerNodeOf,
} from "../meaning/declarations.js";
import type { NameUse } from "../meaning/uses.js";

/** All the declarations that must be renamed together. */
export type RenameGroup = ReadonlySet<ts.Declaration>;

/** A "link" is a list of declarations that must have the same name. Each use gives one. */
export function findRenameGroup(
  program: LoadedProgram,
  target: Declarations,
  uses: readonly NameUse[],
): RenameGroup {
  const links = [...uses.map((use) => use.declarations), ...linkDeclarationFiles(program)];
  const group = expandGroup(target, links);
  if (![...group].some(ownerNodeOf)) return group;
  return expandGroup(group, [...links, ...linkBasesToInterfaces(program)]);
}

/** Adds every declaration that a chain of links connects to `start`. */
export function expandGroup(start: Iterable<ts.Declaration>, links: Declarations[]): RenameGroup {
  const linksOf = new Map<ts.Declaration, Declarations[]>();
  for (const link of links) for (const declaration of link) addToGroup(linksOf, declaration, link);
  const group = new Set(start);
  for (const declaration of group) {
    for (const link of linksOf.get(declaration) ?? []) link.forEach((other) => group.add(other));
  }
  return group;
}

export function includesAny(group: RenameGroup, declarations: Declarations): boolean {
  return declarations.some((declaration) => group.has(declaration));
}

/** Importers of `a.js` see `a.d.ts`, so the two must agree on exports and on class members. */
function linkDeclarationFiles(program: LoadedProgram): Declarations[] {
  const { rule, checker, sources } = program;
  const filesByName = new Map(sources.map((file) => [file.fileName, file]));
  return sources.flatMap((dtsFile) => {
    const jsFile = filesByName.get(dtsFile.fileName.replace(/\.d\.([cm]?)ts$/, ".$1js"));
    if (!jsFile || jsFile === dtsFile) return [];
    const modules = [dtsFile, jsFile].map((file) => program.moduleOf(file));
    const findInBoth = (exportName: string): Declarations =>
      modules.flatMap((module) => findExport(program, module, exportName));
    const exports = modules[0] ? checker.getExportsOfModule(modules[0]) : [];
    const classes = exports.filter(({ flags }) => flags & ts.SymbolFlags.Class);
    const memberLinks = classes.map((symbol) =>
      findInBoth(symbol.name).flatMap((declaration) => {
        const type = checker.getTypeAtLocation(declaration);
        const instance = type.getConstructSignatures()[0]?.getReturnType() ?? type;
        return findProperty(checker, instance, rule.name);
      }),
    );
    return [findInBoth(rule.name), ...memberLinks];
  });
}

/** In `class A extends B implements C`, B's member must match C's even if A does not declare it. */
function linkBasesToInterfaces({ rule, checker, sources }: LoadedProgram): Declarations[] {
  const links: Declarations[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isClassLike(node) || (node.heritageClauses?.length ?? 0) < 2) return;
    const bases = findBaseTypes(checker, node, "instance");
    links.push(bases.flatMap((base) => findProperty(checker, base, rule.name)));
  };
  for (const file of sources)
    if (!shortcutsEnabled() || file.text.includes("implements")) walkTree(file, visit);
  return links;
}
