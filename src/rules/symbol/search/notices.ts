import { ts } from "ts-morph";
import {
  formatPlace,
  noticeForPlaces,
  type NoticeGroup,
  type Place,
} from "../../../text/messages/notices.js";
import type { SymbolRule } from "../compiler/identifiers.js";
import { pathOfFile, placeOfNode } from "../compiler/locations.js";
import type { ProgramLoader } from "../compiler/program.js";
import { findDoubts } from "./doubts/find-doubts.js";
import { isUsedAsData } from "./keys/carriers.js";
import { findMarkupPlaces } from "./markup-places.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolSearch } from "./search.js";
import { memberNamedBy } from "./syntax/name-nodes.js";

const MAX_PLACES = 20;

/** Describes what the search could not decide, a sentence each. `symbolUses` refer to the symbol. */
export async function listSymbolNotices(
  loader: ProgramLoader,
  search: SymbolSearch,
  symbolUses: NameUse[],
): Promise<NoticeGroup[]> {
  const { rule, files } = search.program;
  const { name } = rule;
  const { isLocal } = search;
  const placesOf = (nodes: ts.Node[] = []): Place[] =>
    nodes.map((node) => placeOfNode(files, node));
  const doubts = isLocal ? undefined : findDoubts(loader, search);
  const candidates = isLocal ? [] : await files.project.filterByLiterals(files.sources, [name]);
  const unreadable = candidates.filter((path) => files.textOf(path) === undefined);

  const inMarkup = await findMarkupPlaces(search, symbolUses);
  // What is known of a place's component says more than any other doubt about that place.
  const explained = new Set(Object.values(inMarkup).flat().map(formatPlace));
  const unexplained = (nodes?: ts.Node[]): Place[] =>
    placesOf(nodes).filter((place) => !explained.has(formatPlace(place)));
  const notices = Object.entries({
    "is imported from a module that was not found, or that lacks it": unexplained(doubts?.imports),
    "is read from a value whose type is not known": unexplained(doubts?.keys),
    "is a string that may or may not be its key": unexplained(doubts?.strings),
    "may be a key that is computed at run time": unexplained(doubts?.computed),
    "may be a key in the JSON that is used as the type": unexplained(doubts?.json),
    "belongs to another type of the same shape": unexplained(doubts?.lookAlikes),
    "is in a table that is read with the keys of its type": unexplained(doubts?.tables),
    ...inMarkup,
    "may be in a file that could not be read": unreadable.map((path) => ({ path })),
  }).flatMap(([reason, places]) => {
    const describe = (list: string): string =>
      `${name} ${reason}, so it is not ${verbOf(rule)} at ${list}. Check by hand.`;
    return noticeForPlaces(places, describe, MAX_PLACES);
  });
  const describeReaders = (list: string): string =>
    `${name} may be read by its old name in a module that was not found, which gets it at ${list}. Check by hand.`;
  const describeLinked = (list: string): string =>
    `${name} is also renamed at ${list}, since one type is used as the other.`;
  const linked = rule.newName ? listLinkedTypes(search, symbolUses) : [];
  return [
    ...notices,
    ...noticeForPlaces(placesOf(doubts?.readers), describeReaders, MAX_PLACES),
    ...noticeForPlaces(placesOf(linked), describeLinked, MAX_PLACES),
  ];
}

/** The other types that change with the symbol, though they do not name its own. Literals are no news. */
function listLinkedTypes({ program, members }: SymbolSearch, symbolUses: NameUse[]): ts.Node[] {
  return symbolUses.flatMap(({ node }) => {
    const { parent } = node;
    if (ts.isLiteralTypeNode(parent)) return members && isUsedAsData(program, node) ? node : [];
    const member = memberNamedBy(node);
    if (!member || !members || members.directGroup.has(member)) return [];
    return ts.isObjectLiteralExpression(member.parent) || ts.isJsxAttribute(member) ? [] : member;
  });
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
