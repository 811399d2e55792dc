// A form posts to a member of a SvelteKit page's `actions` by its URL, as in `action="?/login"`.
import { ts } from "ts-morph";
import { folderOf } from "../../../../../base/paths.js";
import { keyOf } from "../../../../../syntax/templates/code/script-syntax.js";
import { placeAt, type Place } from "../../../../../text/messages/notices.js";
import { wholeWordPattern } from "../../../compiler/identifiers.js";
import { pathOfNode } from "../../../compiler/locations.js";
import type { MarkupSearch } from "../markup-search.js";

const SERVER_PAGE = /(?:^|\/)\+page\.server\.[jt]s$/;

export function findFormActions(
  { program: { rule, files }, group }: MarkupSearch,
  sources: readonly string[],
): Place[] {
  const folders = [...group]
    .filter(isAction)
    .map((node) => pathOfNode(files, node))
    .filter((path) => SERVER_PAGE.test(path))
    .map(folderOf);
  if (folders.length === 0) return [];
  const pattern = new RegExp(String.raw`(?<=(.)[?&]/)${wholeWordPattern(rule.name)}`, "gu");
  return sources.flatMap((path) => {
    const text = files.textOf(path) ?? "";
    // With no path before it, the action is that of the page which the form is on.
    const isOtherPage = /(?:^|\/)\+page\b[^/]*$/.test(path) && !folders.includes(folderOf(path));
    return [...text.matchAll(pattern)]
      .filter(([, before = ""]) => !isOtherPage || !/["'`]/.test(before))
      .map(({ index }) => placeAt(path, text, index));
  });
}

function isAction({ parent }: ts.Declaration): boolean {
  if (!parent || !ts.isObjectLiteralExpression(parent)) return false;
  const holder = ts.isSatisfiesExpression(parent.parent) ? parent.parent.parent : parent.parent;
  return ts.isVariableDeclaration(holder) && keyOf(holder) === "actions";
}
