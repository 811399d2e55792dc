// Finds every node that spells the name (syntax/), asks the compiler what each one refers to
// (meaning/), and collects the declarations that must share the name (grouping/). shortcuts/ lets
// most searches load only part of the project, or no types.
import { shortcutsEnabled } from "../../../base/debug.js";
import { findFilesWithWords } from "../compiler/find-files.js";
import type { LoadedProgram } from "../compiler/program.js";
import {
  expandGroup,
  findRenameGroup,
  includesAny,
  type RenameGroup,
} from "./grouping/rename-group.js";
import { findSameShapeMembers, findValueLinks, listTopLevelNames } from "./grouping/same-shape.js";
import { type Declarations, findExport, ownerNodeOf } from "./meaning/declarations.js";
import { type NameUse, resolveUses } from "./meaning/uses.js";
import { mayBeReadFromValue } from "./shortcuts/module-values.js";
import { createImportFilter, mayBeKeyOfUnloadedModule, needsTypes } from "./shortcuts/no-types.js";
import {
  findAmbientFiles,
  findBarrels,
  hasDerivedMember,
  listOwnerNames,
} from "./shortcuts/select-files.js";
import { exportedValueOf } from "./syntax/commonjs.js";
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
  /** Members of other types with the same shape. Some may have joined the group. */
  readonly sameShapeMembers?: Declarations;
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
    // A class can link the members of its base and its interface without naming them.
    const owners = isMember ? [...new Set([declaringNode.text, ...listOwnerNames(nodes)])] : [];
    const withOwner = isMember ? await findFilesWithWords(files, owners) : [];
    const implementers = withOwner.filter((other) => files.textOf(other)?.includes("implements"));
    others = [...findAmbientFiles(files), ...implementers];
  }
  // A global clashes with the new name in any file, even an unrelated script.
  const { newName = "" } = rule;
  const mayClash = (newName ? await findFilesWithWords(files, [newName]) : []).filter(
    (other) => (isGlobal && !isMember) || hasDerivedMember(loader, other, newName),
  );
  const paths = [...roots, ...others.filter(isRelated), ...mayClash];
  return { ...(await searchWithTypes(query, paths, nodes)), isLocal };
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
  if (keys.size === 0) return search;

  const exporters = program.sources.filter((file) =>
    includesAny(search.group, findExport(program, program.moduleOf(file), loader.rule.name)),
  );
  return mayBeReadFromValue(loader, search.group, exporters) ? undefined : { ...search, uses };
}

/** Searches with types, and then adds the members of other types that are used as the symbol's. */
async function searchWithTypes(
  query: SymbolQuery,
  roots: string[],
  nodes: NameNode[],
): Promise<SymbolSearch> {
  const { loader } = query;
  let search = searchProgram(query, loader.load(roots), nodes);
  if (loader.rule.name.startsWith("#")) return search;
  const { program } = search;
  const namesakes = search.uses.flatMap((use) => use.declarations);
  const sameShapeMembers = findSameShapeMembers(program, search.group, namesakes);
  if (sameShapeMembers.length === 0) return search;

  const loaded = new Set(program.sources.map(({ fileName }) => loader.files.pathOf(fileName)));
  const users = await findFilesWithWords(loader.files, listTopLevelNames(sameShapeMembers));
  const unloaded = users.filter((path) => !loaded.has(path));
  if (unloaded.length > 0)
    search = searchProgram(query, loader.load([...roots, ...unloaded]), nodes);
  const links = [
    ...search.uses.map((use) => use.declarations),
    ...findValueLinks(search.program, sameShapeMembers),
  ];
  return { ...search, group: expandGroup(search.group, links), sameShapeMembers };
}

function searchProgram(
  { declaringNodes }: SymbolQuery,
  program: LoadedProgram,
  nodes: NameNode[],
): SymbolSearch {
  const { rule } = program;
  const uses = nodes.flatMap((node) => resolveUses(program, node));
  const target =
    rule.owners.length > 0
      ? findMemberDeclarations(program, declaringNodes[0], rule.name)
      : uses
          .filter(({ node, side }) => side !== "left" && declaringNodes.includes(node))
          .flatMap((use) => use.declarations);
  return { program, target, uses, group: findRenameGroup(program, target, uses) };
}
