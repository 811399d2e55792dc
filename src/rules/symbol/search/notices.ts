import { ts } from "ts-morph";
import { noticeForPlaces, type NoticeGroup, type Place } from "../../../text/messages/notices.js";
import type { SymbolRule } from "../compiler/identifiers.js";
import { pathOfFile, placeOfNode } from "../compiler/locations.js";
import type { ProgramLoader } from "../compiler/program.js";
import { findMarkupPlaces } from "./markup-places.js";
import { ownerNodeOf } from "./meaning/declarations.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolSearch } from "./search.js";

const MAX_PLACES = 20;

/** Describes what the search could not decide, a sentence each. `symbolUses` refer to the symbol. */
export async function listSymbolNotices(
  search: SymbolSearch,
  symbolUses: NameUse[],
): Promise<NoticeGroup[]> {
  const { rule, files } = search.program;
  const { name } = rule;
  const { group, isLocal, sameShapeMembers = [] } = search;
  const placesOf = (nodes: ts.Node[]): Place[] => nodes.map((node) => placeOfNode(files, node));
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
  const candidates = isLocal ? [] : await files.project.filterByLiterals(files.sources, [name]);
  const unreadable = candidates.filter((path) => files.textOf(path) === undefined);

  const notices = Object.entries({
    "is imported from a module that was not found, or that lacks it": placesOf(imports),
    "is read from a value whose type is not known": placesOf(keys),
    "belongs to another type of the same shape": placesOf(unlinked),
    ...(await findMarkupPlaces(search, symbolUses)),
    "may be in a file that could not be read": unreadable.map((path) => ({ path })),
  }).flatMap(([reason, places]) => {
    const describe = (list: string): string =>
      `${name} ${reason}, so it is not ${verbOf(rule)} at ${list}. Check by hand.`;
    return noticeForPlaces(places, describe, MAX_PLACES);
  });
  const linked = rule.newName ? sameShapeMembers.filter((member) => group.has(member)) : [];
  const describeLinked = (list: string): string =>
    `${name} is also renamed at ${list}, since one type is used as the other.`;
  return [...notices, ...noticeForPlaces(placesOf(linked), describeLinked, MAX_PLACES)];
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

function verbOf(rule: SymbolRule): string {
  return rule.newName === undefined ? "reported" : "renamed";
}
