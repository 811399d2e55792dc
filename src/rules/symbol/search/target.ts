import { ts } from "ts-morph";
import { RepomendError } from "../../../base/errors.js";
import type { FileHost } from "../compiler/file-host.js";
import { fullName, type SymbolRule } from "../compiler/identifiers.js";
import { placeOfNode } from "../compiler/places.js";
import { STANDARD_LIBRARY_FOLDER, type Program } from "../compiler/program.js";
import { exportedValue } from "./commonjs.js";
import { declarationsOf, propertyOf, resolved, type Declarations } from "./properties.js";
import { encloses, scopeDeclaredBy, scopesOf } from "./scopes.js";
import { isScoped, sitesIn, type Site } from "./sites.js";

/** Those of the sites that declare their name for the whole file, or else export it. */
function topLevel(sites: readonly Site[]): Site[] {
  const declared = sites.filter((site) => scopeDeclaredBy(site)?.kind === ts.SyntaxKind.SourceFile);
  if (declared.length > 0) return declared;
  return sites.filter((site) => {
    const { parent } = site;
    const isExport = ts.isExportSpecifier(parent) || ts.isNamespaceExport(parent);
    return isExport ? parent.name === site : exportedValue(site) !== undefined;
  });
}

/** The sites that declare `name`: the top-level ones, or those of the only scope that has it. */
export function declaringSites(
  rule: SymbolRule,
  files: FileHost,
  file: ts.SourceFile,
  name: string,
): Site[] {
  const sites = sitesIn(file, name);
  const top = topLevel(sites);
  if (top.length > 0) return top;
  // Each overload repeats the parameters, and a type only describes them.
  const real = sites.filter((site) => {
    const scope = scopeDeclaredBy(site);
    return scope && (!ts.isFunctionLike(scope) || (scope as { body?: ts.Node }).body);
  });
  const scopes = scopesOf(real);
  if (scopes.size <= 1) return real;
  throw new RepomendError(
    "config",
    `rule "${rule.id}" finds ${scopes.size} symbols named ${name}`,
    {
      details: [...scopes.values()].map((site) => placeOfNode(files, site)),
      hint: "A name that is not top-level must be the only one in its file. Rename the others first.",
    },
  );
}

/**
 * True when the file has the new name in place of the old. An inner symbol with the old name was
 * never the one meant, unless it sees the new name: then no rename can have put that there.
 */
export function isRenamed(file: ts.SourceFile, name: string, newName: string): boolean {
  const [before, after] = [sitesIn(file, name), sitesIn(file, newName)];
  if (topLevel(before).length > 0) return false;
  const inner = [...scopesOf(before).keys()];
  const isTop = topLevel(after).length > 0;
  if (inner.length === 0) return isTop || scopesOf(after).size > 0;
  const seesNew = (scope: ts.Node): boolean =>
    after.some((site) => isScoped(site) && encloses(scope, site));
  return isTop && !inner.some(seesNew);
}

/** The declarations of the member `name`, starting from the sites that declare its first owner. */
export function memberDeclarations(
  rule: SymbolRule,
  { checker, files }: Program,
  owner: Site,
  name: string,
): Declarations {
  let symbol = checker.getSymbolAtLocation(owner);
  const path = rule.owners.slice(1);
  const isClass = (): boolean =>
    !!symbol && !!(resolved(checker, symbol).flags & ts.SymbolFlags.Class);
  let side: string | undefined;
  for (const step of path) {
    if (isClass() && (step === "prototype" || step === "static")) side = step;
    else {
      const sides = symbol ? sidesOf(checker, symbol, step) : undefined;
      const next = sides?.instance[0] ?? sides?.own[0];
      symbol = next && checker.getSymbolAtLocation(ts.getNameOfDeclaration(next) ?? next);
    }
  }
  if (!symbol) return [];
  const { instance, own } = sidesOf(checker, symbol, name);
  if (side) return side === "static" ? own : instance;
  if (name === rule.name && isClass() && instance[0] && own[0]) {
    const owners = rule.owners.join(".");
    throw new RepomendError("config", `rule "${rule.id}" finds two members ${fullName(rule)}`, {
      details: [instance[0], own[0]].map((one) => placeOfNode(files, one)),
      hint: `Write ${owners}.prototype.${name} for the instance's, or ${owners}.static.${name}.`,
    });
  }
  return instance.length > 0 ? instance : own;
}

/** A member of the type that a symbol declares, and of the value or namespace that it is. */
function sidesOf(
  checker: ts.TypeChecker,
  alias: ts.Symbol,
  name: string,
): { readonly instance: Declarations; readonly own: Declarations } {
  const symbol = resolved(checker, alias);
  const has = (flags: ts.SymbolFlags): boolean => (symbol.flags & flags) !== 0;
  // Every function has a `name` and every object a `valueOf`, but no rule can mean those.
  const written = (type: ts.Type): Declarations =>
    propertyOf(checker, type, name).filter(
      (one) => !one.getSourceFile().fileName.startsWith(STANDARD_LIBRARY_FOLDER),
    );
  const isType = has(ts.SymbolFlags.Type) && !has(ts.SymbolFlags.Enum);
  return {
    instance: isType ? written(checker.getDeclaredTypeOfSymbol(symbol)) : [],
    own: [
      ...declarationsOf(symbol.exports?.get(ts.escapeLeadingUnderscores(name)), name),
      ...(has(ts.SymbolFlags.Value) ? written(checker.getTypeOfSymbol(symbol)) : []),
      ...(has(ts.SymbolFlags.Function) && !isType
        ? declarationsOf(symbol.members?.get(ts.escapeLeadingUnderscores(name)), name)
        : []),
    ],
  };
}
