import { ts } from "ts-morph";
import { shortcutsEnabled } from "../../../base/debug.js";
import { RepomendError } from "../../../base/errors.js";
import { fullName, hasWord } from "../compiler/identifiers.js";
import { formatNodeLocation } from "../compiler/locations.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/program.js";
import { type Declarations, findMembers, followAlias } from "./meaning/declarations.js";
import { exportedValueOf } from "./syntax/commonjs.js";
import { findNameNodes, isScopedName, type NameNode } from "./syntax/name-nodes.js";
import { encloses, isTopLevelDeclaration, mapScopes, scopeDeclaredBy } from "./syntax/scopes.js";

export interface SymbolQuery {
  readonly loader: ProgramLoader;
  /** The declaring file. */
  readonly path: string;
  /** Its nodes that declare the symbol or, for `A.b.c`, that declare `A`. */
  readonly declaringNodes: readonly [NameNode, ...NameNode[]];
}

export type NoSymbol = "already-renamed" | "undeclared";

export function createQuery(loader: ProgramLoader, path: string): SymbolQuery | NoSymbol {
  const { owners, name, newName, once } = loader.rule;
  const isMember = owners.length > 0;
  const file = loader.parse(path);
  if (!file) return "undeclared";
  if (newName && !isMember && isAlreadyRenamed(file, name, newName)) {
    if (once) refuseInnerNamesakes(loader, file, newName);
    return "already-renamed";
  }
  const [first, ...rest] = findDeclaringNodes(loader, file, owners[0] ?? name);
  if (!first) {
    // A later rule may have renamed the owner too.
    const hasOnlyNewName = newName && hasWord(file.text, newName) && !hasWord(file.text, name);
    return isMember && !once && hasOnlyNewName ? "already-renamed" : "undeclared";
  }
  const query: SymbolQuery = { loader, path, declaringNodes: [first, ...rest] };
  if (!isMember) return query;

  const lookIn = (program: LoadedProgram): SymbolQuery | NoSymbol | undefined => {
    if (findMemberDeclarations(program, first, name).length > 0) return query;
    const isRenamed = newName && findMemberDeclarations(program, first, newName).length > 0;
    return isRenamed ? "already-renamed" : undefined;
  };
  if (!shortcutsEnabled())
    return lookIn(loader.load([path, ...loader.files.sources])) ?? "undeclared";
  // Most members can be found without following any import.
  return lookIn(loader.load([path], () => false)) ?? lookIn(loader.load([path])) ?? "undeclared";
}

/** A one-off cannot tell whether it is meant for an inner symbol, or is being run a second time. */
function refuseInnerNamesakes(loader: ProgramLoader, file: ts.SourceFile, newName: string): void {
  const { rule, files } = loader;
  const inner = [...mapScopes(findInnerDeclarations(file, rule.name)).values()];
  if (inner.length === 0) return;
  const reason = `this ${rule.name} would hide the ${newName} that is declared at the top level`;
  throw new RepomendError(
    "conflict",
    `rule "${rule.id}" cannot rename ${rule.name} to ${newName}`,
    {
      details: inner.map((node) => `${formatNodeLocation(files, node)}: ${reason}`),
      hint: `Choose another name. If that ${newName} is the ${rule.name} that you meant, it is renamed already.`,
    },
  );
}

/** The parameters of an overload or a function type do not count, as it has no body to use them. */
function findInnerDeclarations(file: ts.SourceFile, name: string): NameNode[] {
  return findNameNodes(file, name).filter((node) => {
    const scope = scopeDeclaredBy(node);
    return scope && (!ts.isFunctionLike(scope) || (scope as { body?: ts.Node }).body);
  });
}

/** The nodes that declare `name`: the top-level ones, or else those of the only scope that has it. */
function findDeclaringNodes(loader: ProgramLoader, file: ts.SourceFile, name: string): NameNode[] {
  const { rule, files } = loader;
  const nodes = findNameNodes(file, name);
  const topLevel = filterTopLevel(nodes);
  if (topLevel.length > 0) return topLevel;
  const inner = findInnerDeclarations(file, name);
  const scopes = mapScopes(inner);
  if (scopes.size <= 1) return inner;
  const title = `rule "${rule.id}" finds ${scopes.size} symbols named ${name}`;
  throw new RepomendError("config", title, {
    details: [...scopes.values()].map((node) => formatNodeLocation(files, node)),
    hint: "A name that is not top-level must be the only one in its file. Rename the others first.",
  });
}

/** The nodes that declare their name at the top level. If there are none, those that export it. */
function filterTopLevel(nodes: readonly NameNode[]): NameNode[] {
  const declared = nodes.filter(isTopLevelDeclaration);
  if (declared.length > 0) return declared;
  return nodes.filter((node) => {
    const { parent } = node;
    const isExport = ts.isExportSpecifier(parent) || ts.isNamespaceExport(parent);
    return isExport ? parent.name === node : exportedValueOf(node) !== undefined;
  });
}

/**
 * True if the file declares the new name in place of the old. When the new name is top-level, an
 * inner symbol with the old name counts as unrelated. The exception is one whose scope uses the new
 * name: before a rename, that use would have meant the inner symbol, so no rename put it there.
 */
function isAlreadyRenamed(file: ts.SourceFile, name: string, newName: string): boolean {
  const [oldNodes, newNodes] = [findNameNodes(file, name), findNameNodes(file, newName)];
  if (filterTopLevel(oldNodes).length > 0) return false;
  const oldScopes = [...mapScopes(oldNodes).keys()];
  const isTopLevel = filterTopLevel(newNodes).length > 0;
  if (oldScopes.length === 0) return isTopLevel || mapScopes(newNodes).size > 0;
  const usesNewName = (scope: ts.Node): boolean =>
    newNodes.some((node) => isScopedName(node) && encloses(scope, node));
  return isTopLevel && !oldScopes.some(usesNewName);
}

/** For the rule's `A.b.c`, finds the member `name` of `A.b`. `firstOwner` declares `A`. */
export function findMemberDeclarations(
  { rule, checker, files }: LoadedProgram,
  firstOwner: NameNode,
  name: string,
): Declarations {
  let symbol = checker.getSymbolAtLocation(firstOwner);
  const isClass = (): boolean =>
    !!symbol && !!(followAlias(checker, symbol).flags & ts.SymbolFlags.Class);
  let qualifier: "prototype" | "static" | undefined;
  for (const owner of rule.owners.slice(1)) {
    if (isClass() && (owner === "prototype" || owner === "static")) qualifier = owner;
    else {
      const members = symbol && findMembers(checker, symbol, owner);
      const next = members?.ofType[0] ?? members?.ofValue[0];
      symbol = next && checker.getSymbolAtLocation(ts.getNameOfDeclaration(next) ?? next);
    }
  }
  if (!symbol) return [];
  const { ofType, ofValue } = findMembers(checker, symbol, name);
  if (qualifier) return qualifier === "static" ? ofValue : ofType;
  if (name === rule.name && isClass() && ofType[0] && ofValue[0]) {
    const owners = rule.owners.join(".");
    throw new RepomendError("config", `rule "${rule.id}" finds two members ${fullName(rule)}`, {
      details: [ofType[0], ofValue[0]].map((member) => formatNodeLocation(files, member)),
      hint: `Write ${owners}.prototype.${name} for the instance's, or ${owners}.static.${name}.`,
    });
  }
  return ofType.length > 0 ? ofType : ofValue;
}
