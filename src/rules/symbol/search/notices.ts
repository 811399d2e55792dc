import { ts } from "ts-morph";
import { formatLocation } from "../../../text/lines.js";
import { truncateList } from "../../../text/messages/wording.js";
import { isComponent } from "../compiler/file-host.js";
import { findWordOffsets, type SymbolRule } from "../compiler/identifiers.js";
import { pathOfFile, pathOfNode, formatNodeLocation } from "../compiler/locations.js";
import type { ProgramLoader } from "../compiler/program.js";
import { ownerNodeOf } from "./meaning/declarations.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolSearch } from "./search.js";
import { findMarkupOffsets, isMarkupFile, toVueKebabCase } from "./syntax/markup.js";
import { isTopLevelDeclaration } from "./syntax/scopes.js";

const MAX_PLACES = 20;

/** Describes what the search could not decide, a sentence each. `symbolUses` refer to the symbol. */
export async function listSymbolNotices(
  search: SymbolSearch,
  symbolUses: NameUse[],
): Promise<string[]> {
  const { rule, files } = search.program;
  const { name } = rule;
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
  const markupFiles = await findMarkupFiles(search, symbolUses);
  const read = await files.project.open(markupFiles);
  const inMarkup = markupFiles.flatMap((path) => {
    const text = read(path) ?? "";
    const [first] = (isComponent(path) ? findMarkupOffsets : findWordOffsets)(text, name);
    return first === undefined ? [] : [formatLocation(path, text, first)];
  });
  const candidates = isLocal ? [] : await files.project.filterByLiterals(files.sources, [name]);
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

export function describeSkippedFiles(
  { rule, files }: ProgramLoader,
  skippedFiles: ReadonlyMap<string, string>,
): Map<string, string> {
  const start = `${rule.name} is not ${verbOf(rule)} in it, as it was not read: `;
  return new Map(
    [...skippedFiles].map(([name, reason]) => [pathOfFile(files, name), start + reason]),
  );
}

async function findMarkupFiles(search: SymbolSearch, symbolUses: NameUse[]): Promise<string[]> {
  const { rule, files } = search.program;
  const { project } = files;
  // A component's markup sees the top-level names of its script. The search does not rename the
  // local name of an import that the markup uses, so that one is not among `symbolUses`.
  const declaring = symbolUses
    .filter(({ node, side }) => side !== "left" && isTopLevelDeclaration(node))
    .map(({ node }) => pathOfNode(files, node))
    .filter(isComponent);
  if (search.isLocal) return declaring;

  const isMember = [...search.group].some(ownerNodeOf);
  const searched = new Set(search.uses.map(({ node }) => pathOfNode(files, node)));
  const others = project.paths.filter(
    (path) => isMarkupFile(path) || (isComponent(path) && (isMember || !searched.has(path))),
  );
  const withName = await project.filterByLiterals(others, [rule.name, toVueKebabCase(rule.name)]);
  return [...new Set([...declaring, ...withName])].sort();
}

function verbOf(rule: SymbolRule): string {
  return rule.newName === undefined ? "reported" : "renamed";
}

function formatPlaces(places: readonly string[]): string {
  return truncateList([...new Set(places)], MAX_PLACES).join(", ");
}
