// Finds every node that spells the name (syntax/), asks the compiler what each one refers to
// (meaning/), and collects the declarations that must share the name (grouping/). For a member, it
// follows values (flow/) and strings (keys/) too. doubts/ finds what stays undecided. shortcuts/ lets
// most searches load only part of the project, or no types.
import type { ts } from "ts-morph";
import { forEachItem } from "../../../base/concurrency.js";
import { shortcutsEnabled } from "../../../base/debug.js";
import { findFilesWithWords } from "../compiler/find-files.js";
import { importGraphOf } from "../compiler/import-graph.js";
import { pathOfNode } from "../compiler/locations.js";
import type { LoadedProgram, ProgramLoader } from "../compiler/program.js";
import { findRenameGroup, includesAny, type RenameGroup } from "./grouping/rename-group.js";
import { type Declarations, findExport, ownerNodeOf } from "./meaning/declarations.js";
import { type NameUse, resolveUses } from "./meaning/uses.js";
import { type FollowedMembers, followMembers, linkString } from "./members/follow-members.js";
import { handsModuleOn } from "./shortcuts/loaded-modules.js";
import { mayBeReadFromValue } from "./shortcuts/module-values.js";
import { createImportFilter, mayBeKeyOfUnloadedModule, needsTypes } from "./shortcuts/no-types.js";
import { findAmbientFiles, findBarrels, hasDerivedMember } from "./shortcuts/select-files.js";
import { exportedValueOf, mockedSpecifierOf } from "./syntax/commonjs.js";
import { findNameNodes, isScopedName, type NameNode } from "./syntax/name-nodes.js";
import { declaresGlobal, definesGlobal, isFileLocal } from "./syntax/scopes.js";
import { findMemberDeclarations, type SymbolQuery } from "./target.js";

export interface SymbolSearch {
  readonly program: LoadedProgram;
  /** The declarations that the rule names. */
  readonly target: Declarations;
  readonly group: RenameGroup;
  readonly uses: readonly NameUse[];
  /** No other file can refer to the symbol. */
  readonly isLocal?: boolean;
  /** Present if the symbol is a member, or may be read as one. */
  readonly members?: FollowedMembers;
}

export async function searchSymbol(query: SymbolQuery): Promise<SymbolSearch> {
  const { loader, path, declaringNodes } = query;
  const { rule, files } = loader;
  const [declaringNode] = declaringNodes;
  const isMember = rule.owners.length > 0;
  const localNodes = findNameNodes(declaringNode.getSourceFile(), rule.name);
  const isLocal = !isMember && isFileLocal(declaringNodes, localNodes);
  if (isLocal && shortcutsEnabled()) {
    const program = loader.load([path], () => false);
    return { ...searchProgram(query, program, localNodes.filter(isScopedName)), isLocal };
  }

  const isGlobal = declaringNodes.some(declaresGlobal);
  // Two scripts that each define the same global cannot be meant to run together.
  const isRelated = (other: string): boolean => {
    const file = isGlobal && other !== path && loader.parse(other);
    return !file || !definesGlobal(file, declaringNode.text);
  };
  const candidates = (await findFilesWithWords(files, [rule.name])).filter(isRelated);
  const nodesByFile = candidates.map((other) => {
    const file = loader.parse(other);
    return file ? findNameNodes(file, rule.name) : [];
  });
  const nodes = nodesByFile.flat();
  const roots = [path, ...candidates.filter((_, index) => nodesByFile[index]?.length)];
  let others = files.sources;
  if (shortcutsEnabled()) {
    roots.push(...(await findBarrels(loader, roots)));
    const search = isMember || isGlobal ? undefined : searchWithoutTypes(query, roots, nodes);
    if (search) return search;
    others = findAmbientFiles(files);
  }
  // A global clashes with the new name in any file, even an unrelated script.
  const { newName = "" } = rule;
  const mayClash = (newName ? await findFilesWithWords(files, [newName]) : []).filter(
    (other) => (isGlobal && !isMember) || hasDerivedMember(loader, other, newName),
  );
  const paths = [...roots, ...others.filter(isRelated), ...mayClash];
  const followsValues = isMember && !rule.name.startsWith("#");
  return { ...(await searchWithTypes(query, paths, nodes, followsValues)), isLocal };
}

/** Searches by imports and scopes alone. Returns undefined if that cannot decide every node. */
function searchWithoutTypes(
  query: SymbolQuery,
  roots: string[],
  nodes: NameNode[],
): SymbolSearch | undefined {
  const { loader } = query;
  if (nodes.some(exportedValueOf)) return undefined;
  const program = loader.load(roots, createImportFilter(loader, nodes));
  const keys = new Set(nodes.filter((node) => needsTypes(program, node)));
  if ([...keys].some((node) => mayBeKeyOfUnloadedModule(program, node))) return undefined;
  // A shorthand such as `{ a }` is a key and also a variable, and only the variable is resolved.
  const resolvable = nodes.filter((node) => !keys.has(node) || isScopedName(node));
  const search = searchProgram(query, program, resolvable);
  const uses = search.uses.filter(({ node, side }) => !keys.has(node) || side === "right");
  if (uses.some((use) => use.isUnresolved) || [...search.group].some(ownerNodeOf)) return undefined;
  // With a key in sight, any call that loads the module may be what that key is read from.
  const isValueLoad = keys.size > 0 ? () => true : handsModuleOn;
  return mayBeMember(loader, search, isValueLoad) ? undefined : { ...search, uses };
}

/** False if the symbol is a type, or a variable or export that no value has as a member. */
function mayBeMember(
  loader: ProgramLoader,
  { program, group }: SymbolSearch,
  isValueLoad: (load: ts.Node) => boolean,
): boolean {
  const { rule } = loader;
  const isMember = (node: ts.Declaration): boolean =>
    !!ownerNodeOf(node) && !mockedSpecifierOf(node.parent);
  if (rule.owners.length > 0 || [...group].some(isMember)) return true;
  const exporters = program.sources.filter((file) =>
    includesAny(group, findExport(program, program.moduleOf(file), rule.name)),
  );
  return mayBeReadFromValue(loader, group, exporters, isValueLoad);
}

/** Searches with types, and then adds the members and keys that must change with the symbol. */
async function searchWithTypes(
  query: SymbolQuery,
  roots: string[],
  nodes: NameNode[],
  followsValues: boolean,
): Promise<SymbolSearch> {
  const { loader } = query;
  // A value can pass from one type to another in any file that imports them.
  const importers = followsValues && shortcutsEnabled() ? findImporters(loader, nodes) : [];
  const program = await loader.loadTyped([...new Set([...roots, ...importers])]);
  const uses: NameUse[] = [];
  await forEachItem(nodes, { ...loader.progress, phase: "searching" }, (node) => {
    uses.push(...resolveUses(program, node));
  });
  const search = groupUses(query, program, uses);
  if (!followsValues) {
    const isMember =
      !loader.rule.name.startsWith("#") && mayBeMember(loader, search, handsModuleOn);
    if (isMember) return searchWithTypes(query, roots, nodes, true);
    // A global is also a key of the global object, as in `"name" in window`.
    if (!query.declaringNodes.some(declaresGlobal)) return search;
    return groupUses(
      query,
      program,
      uses.map((use) => linkString(program, use)),
    );
  }
  const members = await followMembers(loader, program, search.group, uses);
  return { ...search, group: members.group, uses: members.uses, members };
}

function findImporters(loader: ProgramLoader, nodes: readonly NameNode[]): Set<string> {
  const paths = nodes.map((node) => pathOfNode(loader.files, node));
  return importGraphOf(loader).findAffected(paths);
}

function searchProgram(
  query: SymbolQuery,
  program: LoadedProgram,
  nodes: NameNode[],
): SymbolSearch {
  return groupUses(
    query,
    program,
    nodes.flatMap((node) => resolveUses(program, node)),
  );
}

function groupUses(
  { declaringNodes }: SymbolQuery,
  program: LoadedProgram,
  uses: readonly NameUse[],
): SymbolSearch {
  const { rule } = program;
  const target =
    rule.owners.length > 0
      ? findMemberDeclarations(program, declaringNodes[0], rule.name)
      : uses
          .filter(({ node, side }) => side !== "left" && declaringNodes.includes(node))
          .flatMap((use) => use.declarations);
  return { program, target, uses, group: findRenameGroup(program, target, uses) };
}
