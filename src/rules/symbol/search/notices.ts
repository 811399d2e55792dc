import { ts } from "ts-morph";
import { truncateList } from "../../../text/messages/wording.js";
import { isComponent } from "../compiler/components.js";
import type { FileHost } from "../compiler/file-host.js";
import type { SymbolRule } from "../compiler/identifiers.js";
import { pathOfFile, pathOfNode, formatNodeLocation } from "../compiler/locations.js";
import { ownerNodeOf } from "./meaning/declarations.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolQuery, SymbolSearch } from "./search.js";
import { findMarkupPlaces, isMarkupFile, toVueKebabCase } from "./syntax/markup.js";
import { isTopLevelDeclaration } from "./syntax/scopes.js";

const MAX_PLACES = 20;

/** Describes what the search could not decide, a sentence each. `symbolUses` refer to the symbol. */
export async function listSymbolNotices(
  query: SymbolQuery,
  search: SymbolSearch,
  symbolUses: readonly NameUse[],
): Promise<string[]> {
  const { rule, project } = query;
  const { name } = rule;
  const { files } = query.loader;
  const { group, isLocal, sameShapeMembers = [] } = search;
  const placesOf = (nodes: ts.Node[]): string[] =>
    nodes.map((node) => formatNodeLocation(files, node));
  const unresolved = search.uses.flatMap((use) => (use.isUnresolved && !isLocal ? use.node : []));
  const isImport = ({ parent }: ts.Node): boolean => ts.isImportOrExportSpecifier(parent);
  const imports = rule.owners.length > 0 ? [] : unresolved.filter(isImport);
  const keys = unresolved.filter((node) => !isImport(node));
  // Many classes have a method of the same name, and one class is seldom used as another.
  const isInClass = (node: ts.Declaration): boolean => ts.isClassLike(ownerNodeOf(node) ?? node);
  const isAllInClasses = [...group].every(isInClass);
  const unlinked = sameShapeMembers.filter(
    (member) => !group.has(member) && !(isAllInClasses && isInClass(member)),
  );
  const inMarkup = await findInMarkup(query, search, symbolUses);
  const candidates = isLocal ? [] : await project.filterByLiterals(files.sources, [name]);
  const unreadable = candidates.filter((path) => files.textOf(path) === undefined);

  const notices = Object.entries({
    "is imported from a module that was not found, or that lacks it": placesOf(imports),
    "is read from a value whose type is not known": placesOf(keys),
    "belongs to another type of the same shape": placesOf(unlinked),
    "is in markup, where references are not followed": inMarkup,
    "may be in a file that could not be read": unreadable,
  }).flatMap(([reason, places]) => {
    const outcome = `not ${verbOf(rule)} at ${formatPlaces(places)}`;
    return places.length > 0 ? `${name} ${reason}, so it is ${outcome}. Check by hand.` : [];
  });
  const linked = formatPlaces(placesOf(sameShapeMembers.filter((member) => group.has(member))));
  if (rule.newName && linked)
    notices.push(`${name} is also renamed at ${linked}, since one type is used as the other.`);
  return notices;
}

/** Explains, by path, each file that the search needed but that is too deep or too large. */
export function describeSkippedFiles(
  rule: SymbolRule,
  files: FileHost,
  skippedFiles: ReadonlyMap<string, string>,
): Map<string, string> {
  const start = `${rule.name} is not ${verbOf(rule)} in it, as it was not read: `;
  return new Map(
    [...skippedFiles].map(([name, reason]) => [pathOfFile(files, name), start + reason]),
  );
}

/** Finds the places where markup may refer to the symbol. */
async function findInMarkup(
  { rule, project, loader }: SymbolQuery,
  search: SymbolSearch,
  symbolUses: readonly NameUse[],
): Promise<string[]> {
  // A component's markup sees the top-level names of its script. The search does not rename the
  // local name of an import that the markup uses, so that one is not among `symbolUses`.
  const declaring = symbolUses
    .filter(({ node, side }) => side !== "left" && isTopLevelDeclaration(node))
    .map(({ node }) => pathOfNode(loader.files, node))
    .filter(isComponent);
  if (search.isLocal) return findMarkupPlaces(project, declaring, rule.name);

  const isMember = [...search.group].some(ownerNodeOf);
  const searched = new Set(search.uses.map(({ node }) => pathOfNode(loader.files, node)));
  const others = project.paths.filter(
    (path) => isMarkupFile(path) || (isComponent(path) && (isMember || !searched.has(path))),
  );
  const withName = await project.filterByLiterals(others, [rule.name, toVueKebabCase(rule.name)]);
  return findMarkupPlaces(project, [...new Set([...declaring, ...withName])].sort(), rule.name);
}

function verbOf(rule: SymbolRule): string {
  return rule.newName === undefined ? "reported" : "renamed";
}

function formatPlaces(places: readonly string[]): string {
  return truncateList([...new Set(places)], MAX_PLACES).join(", ");
}
