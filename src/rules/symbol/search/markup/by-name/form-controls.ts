// Angular's reactive forms find a control by its key, as in `formControlName="email"`.
import { ts } from "ts-morph";
import { placeAt, type Place } from "../../../../../text/messages/notices.js";
import { pathOfNode } from "../../../compiler/locations.js";
import type { MarkupSearch } from "../markup-search.js";
import { isArgumentOf } from "./reader.js";

const CONTROL = /\b(?:Untyped)?Form(?:Control|Group|Array|Record)\b/;
const BUILDS_FORM = /^(?:group|record|(?:Untyped)?Form(?:Group|Record))$/;
const BEFORE_KEY = String.raw`(?:\bform(?:Control|Group|Array)Name(?:\]\s*=\s*["']|\s*=)|\.(?:get|contains|(?:set|add|remove)Control)\()\s*["'\x60](?:\w+\.)*`;

export async function findControlNames(
  { program: { rule, files }, group }: MarkupSearch,
  sources: readonly string[],
): Promise<Place[]> {
  if (![...group].some(isControl)) return [];
  const { templates } = files;
  const name = rule.name.replaceAll("$", "\\$");
  const declaring = new Set([...group].map((node) => pathOfNode(files, node)));
  const ownKey = new RegExp(String.raw`\b${name}\s*:\s*(?:\[|new\b|[\w.]+\.control\b)`);
  const mayUse = (source: string): boolean => {
    const text = files.textOf(source) ?? "";
    // A file that builds another form with this key means that one.
    return declaring.has(source) || (text.includes("@angular/") && !ownKey.test(text));
  };
  const pages = await files.project.filterByLiterals(templates.pages, [rule.name]);
  const pattern = new RegExp(String.raw`(?<=${BEFORE_KEY})${name}(?=[."'\x60])`, "g");
  const isOtherGetter = (text: string, index: number): boolean =>
    /(?:[pP]aram(?:Map|s)|headers|[mM]ap|[sS]torage|http)\??\.get\(\s*.$/.test(
      text.slice(Math.max(0, index - 40), index),
    );
  return [
    ...sources.filter(mayUse),
    ...pages.filter((page) => templates.findOwners(page).some(mayUse)),
  ].flatMap((path) => {
    const text = files.textOf(path) ?? "";
    return [...text.matchAll(pattern)]
      .filter(({ index }) => !isOtherGetter(text, index))
      .map(({ index }) => placeAt(path, text, index));
  });
}

function isControl(member: ts.Declaration): boolean {
  const isKey = ts.isPropertySignature(member) || ts.isObjectLiteralElementLike(member);
  if (!isKey || !member.getSourceFile().text.includes("@angular/forms")) return false;
  return CONTROL.test(member.getText()) || isArgumentOf(member.parent, BUILDS_FORM);
}
