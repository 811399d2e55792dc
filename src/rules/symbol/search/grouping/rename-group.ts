import { ts } from "ts-morph";
import type { Program } from "../compiler/program.js";
import { walk } from "../compiler/walk.js";
import { basesOf, exportOf, propertyOf, type Declarations } from "./properties.js";

/** The declarations that must be renamed together. */
export type Group = ReadonlySet<ts.Declaration>;

/** Grows `start` by every link that shares a declaration with it. */
export function groupOf(start: Declarations, links: readonly Declarations[]): Group {
  const linksOf = new Map<ts.Declaration, Declarations[]>();
  for (const link of links) {
    for (const declaration of link) {
      const known = linksOf.get(declaration);
      if (known) known.push(link);
      else linksOf.set(declaration, [link]);
    }
  }
  const group = new Set(start);
  for (const declaration of group) {
    for (const link of linksOf.get(declaration) ?? []) link.forEach((one) => group.add(one));
  }
  return group;
}

export function touches(group: Group, declarations: Declarations): boolean {
  return declarations.some((declaration) => group.has(declaration));
}

/** Importers of `a.js` see `a.d.ts`, so the two must agree, on exports and on their members. */
export function declarationFileLinks(program: Program, name: string): Declarations[] {
  const { checker, sources } = program;
  const byName = new Map(sources.map((file) => [file.fileName, file]));
  return sources.flatMap((types) => {
    const code = byName.get(types.fileName.replace(/\.d\.([cm]?)ts$/, ".$1js"));
    if (!code || code === types) return [];
    const modules = [types, code].map((file) => program.moduleOf(file));
    const membersOf = (owner: string): Declarations =>
      modules
        .flatMap((module) => exportOf(program, module, owner))
        .flatMap((one) => propertyOf(checker, instanceAt(checker, one), name));
    const owners = modules[0] ? checker.getExportsOfModule(modules[0]) : [];
    return [
      modules.flatMap((module) => exportOf(program, module, name)),
      ...owners
        .filter(({ flags }) => flags & ts.SymbolFlags.Class)
        .map((one) => membersOf(one.name)),
    ];
  });
}

function instanceAt(checker: ts.TypeChecker, declaration: ts.Declaration): ts.Type {
  const type = checker.getTypeAtLocation(declaration);
  return type.getConstructSignatures()[0]?.getReturnType() ?? type;
}

/** In `class A extends B implements C`, a member that A only inherits still ties B's to C's. */
export function heritageLinks({ checker, sources }: Program, name: string): Declarations[] {
  const links: Declarations[] = [];
  const visit = (node: ts.Node): void => {
    const clauses = ts.isClassLike(node) ? node.heritageClauses : undefined;
    if (clauses && clauses.length > 1) {
      links.push(basesOf(checker, node, false).flatMap((base) => propertyOf(checker, base, name)));
    }
  };
  sources.filter(({ text }) => text.includes("implements")).forEach((file) => walk(file, visit));
  return links;
}
