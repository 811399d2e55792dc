import { ts } from "ts-morph";
import { hasWord, type SymbolRule } from "../compiler/identifiers.js";
import type { ImportFilter, ProgramLoader, Program } from "../compiler/program.js";
import { resolved } from "./properties.js";
import { isGlobalScope, isScript, scopeDeclaredBy } from "./scopes.js";
import {
  isBindingKey,
  isInComment,
  memberNamedBy,
  receiverOf,
  sitesIn,
  type Site,
} from "./sites.js";

const STAR_EXPORT = /\bexport\s*(?:type\s*)?\*\s*from\s*["']([^"']+)["']/g;
const MODULE_SYNTAX = /^(?:import|export)\b|\brequire\(|\bexports\b/m;
const LOADS_MODULE = /\b(?:import|require)\s*\(|\bimport\.meta\.glob\b/;
const AMBIENT = /\bdeclare\s+(?:global\b|module\s*["'])/;

/** True when no other file can name what these sites declare. */
export function staysInFile(declaring: readonly Site[], sites: readonly Site[]): boolean {
  return declaring.every((site) => {
    const scope = scopeDeclaredBy(site);
    const { parent } = site;
    if (!scope || ts.isModuleDeclaration(scope) || ts.isEnumDeclaration(scope)) return false;
    if (ts.isParameterPropertyDeclaration(parent, parent.parent)) return false;
    if (!ts.isSourceFile(scope)) return true;
    const flags = ts.getCombinedModifierFlags(parent as ts.Declaration);
    return (
      ts.isExternalModule(scope) &&
      !scope.isDeclarationFile &&
      !(flags & ts.ModifierFlags.Export) &&
      !isInComment(site) &&
      !/\bexports\b|\bexport\s*=/.test(scope.text) &&
      !sites.some((other) => ts.isImportOrExportSpecifier(other.parent))
    );
  });
}

/** Two scripts that each define a function of one name are never loaded together. */
export function definesItsOwn(file: ts.SourceFile, name: string): boolean {
  if (file.isDeclarationFile || !isScript(file)) return false;
  return sitesIn(file, name).some((site) => {
    const { parent } = site;
    if (scopeDeclaredBy(site) !== file) return false;
    const isAmbient =
      ts.getCombinedModifierFlags(parent as ts.Declaration) & ts.ModifierFlags.Ambient;
    return !isAmbient && !ts.isInterfaceDeclaration(parent) && !ts.isModuleDeclaration(parent);
  });
}

export function declaresGlobal(sites: readonly Site[]): boolean {
  return sites.some((site) => {
    const scope = scopeDeclaredBy(site);
    return scope !== undefined && isGlobalScope(scope);
  });
}

/** The files that pass on what `paths` export without naming it: a new name may clash there. */
export function barrelsOver(
  loader: ProgramLoader,
  barrels: readonly string[],
  paths: readonly string[],
): string[] {
  const { files } = loader;
  const exporters = new Map<string | undefined, string[]>();
  for (const barrel of barrels) {
    for (const [, specifier = ""] of (files.textOf(barrel) ?? "").matchAll(STAR_EXPORT)) {
      const found = loader.resolve(specifier, files.fileNameOf(barrel));
      const path = found && files.pathOf(found.resolvedFileName);
      exporters.set(path, [...(exporters.get(path) ?? []), barrel]);
    }
  }
  const reached = new Set(paths);
  for (const path of reached) for (const barrel of exporters.get(path) ?? []) reached.add(barrel);
  return [...reached].slice(new Set(paths).size);
}

/** Follows only the imports through which one of the names can come, or what is before its dot. */
export function followNames(
  loader: ProgramLoader,
  rule: SymbolRule,
  sites: readonly Site[],
): ImportFilter {
  const names = rule.newName === undefined ? [rule.name] : [rule.name, rule.newName];
  const receivers = sites.flatMap((site) => {
    const text = holderOfKey(site)?.getText() ?? "";
    return (
      /^[\p{ID_Continue}$]+(?:\s*\??\.\s*[\p{ID_Continue}$]+)*/u.exec(text)?.[0].split(/[\s?.]+/) ??
      []
    );
  });
  const words = new Set([...names, ...receivers]);
  return (specifier, fileName) => {
    const { parent } = specifier;
    if (ts.isImportDeclaration(parent)) return bindsAny(parent.importClause, words);
    if (!ts.isExportDeclaration(parent)) return true;
    if (parent.exportClause) return bindsAny(parent.exportClause, words);
    const text = loader.files.readFile(fileName) ?? "";
    return text.search(STAR_EXPORT) !== -1 || [...words].some((word) => hasWord(text, word));
  };
}

/** What a site is read from, with a dot or by destructuring. */
function holderOfKey(site: Site): ts.Node | undefined {
  const { parent } = site;
  return ts.isBindingElement(parent) ? parent.parent.parent.initializer : receiverOf(site);
}

function bindsAny(node: ts.Node | undefined, words: ReadonlySet<string>): boolean {
  if (!node) return false;
  if (ts.isIdentifier(node) || ts.isStringLiteral(node)) return words.has(node.text);
  return ts.forEachChild(node, (child) => bindsAny(child, words)) ?? false;
}

/** True when only types can tell whether a site means an export: it may be a key of its module. */
export function needsTypes({ checker }: Program, site: Site): boolean {
  const { parent } = site;
  if (isInComment(site) || ts.isImportOrExportSpecifier(parent)) return false;
  const receiver = receiverOf(site);
  if (receiver) return standingOf(checker, receiver) !== "module";
  const holder = memberNamedBy(site)?.parent;
  if (!holder) return ts.isStringLiteralLike(site) || isBindingKey(site);
  if (!ts.isClassLike(holder))
    return !ts.isInterfaceDeclaration(holder) && !ts.isTypeLiteralNode(holder);
  return !!holder.heritageClauses?.some(({ token }) => token === ts.SyntaxKind.ImplementsKeyword);
}

/** True for a key of something that is imported from no file that was found and loaded. */
export function mayBeUnseenModule({ checker }: Program, site: Site): boolean {
  if (LOADS_MODULE.test(site.getSourceFile().text)) return true;
  const holder = holderOfKey(site);
  return holder !== undefined && standingOf(checker, holder) === "unseen";
}

/** What `a.b.c` is, as far as imports tell without any type being worked out. */
function standingOf(checker: ts.TypeChecker, node: ts.Node): "module" | "unseen" | "value" {
  const left = ts.isPropertyAccessExpression(node)
    ? node.expression
    : ts.isQualifiedName(node)
      ? node.left
      : undefined;
  if (!left && !ts.isIdentifier(node)) return "value";
  const outer = left && standingOf(checker, left);
  if (outer && outer !== "module") return outer;
  const symbol = checker.getSymbolAtLocation(node);
  if (!symbol) return left ? "unseen" : "value";
  const target = resolved(checker, symbol);
  if (checker.isUnknownSymbol(target)) return target === symbol && !left ? "value" : "unseen";
  return target.flags & ts.SymbolFlags.Module ? "module" : "value";
}

/** The files that give types to others without being imported. */
export function ambientFiles({ files }: ProgramLoader): string[] {
  return files.sources.filter((path) => {
    if (!/\.[cm]?tsx?$/.test(path)) return false;
    const text = files.textOf(path) ?? "";
    return AMBIENT.test(text) || !MODULE_SYNTAX.test(text);
  });
}

/** The files in which a type that extends another may have a member called `name`. */
export function heirsWith(loader: ProgramLoader, paths: readonly string[], name: string): string[] {
  return paths.filter((path) => {
    if (!/\b(?:extends|implements)\b/.test(loader.files.textOf(path) ?? "")) return false;
    const file = loader.parse(path);
    return (file ? sitesIn(file, name) : []).some((site) => {
      const isMember =
        memberNamedBy(site) ??
        (ts.isParameter(site.parent) || receiverOf(site)?.kind === ts.SyntaxKind.ThisKeyword);
      const heir = ts.findAncestor(
        site,
        (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node),
      );
      return isMember && heir?.heritageClauses;
    });
  });
}
