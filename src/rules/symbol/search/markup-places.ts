import { addToGroup } from "../../../base/multimap.js";
import { placeAt, type Place } from "../../../text/messages/notices.js";
import { isComponent } from "../compiler/file-host.js";
import { findFilesThatMayUse } from "../compiler/find-files.js";
import { pathOfNode } from "../compiler/locations.js";
import { listComponentLiterals } from "../templates/spellings.js";
import { findUnfollowedAttributes } from "./markup/attributes.js";
import { findReadsByName } from "./markup/by-name/find-places.js";
import { findFormActions } from "./markup/by-name/form-actions.js";
import { findControlNames } from "./markup/by-name/form-controls.js";
import { createVisibility, type MarkupPart } from "./markup/visibility.js";
import type { NameUse } from "./meaning/uses.js";
import type { SymbolSearch } from "./search.js";
import { dialectOf, findMentions } from "./syntax/markup.js";

const IN_MARKUP = "is in markup, where references are not followed";
/** A template that is given to Vue or Angular at run time, as in a test or a story. */
const TEMPLATE_STRING =
  /(?<=\btemplate\s*:\s*(?:\/\*\s*html\s*\*\/\s*)?(["'`]))\s*<(?:\\[^]|(?!\1)[^\\])*/g;

/** The places in markup that may refer to the symbol and are not followed, by the reason for that. */
export async function findMarkupPlaces(
  search: SymbolSearch,
  symbolUses: NameUse[],
): Promise<Record<string, Place[]>> {
  const { rule, files } = search.program;
  const sources = search.isLocal
    ? [...new Set(symbolUses.map(({ node }) => pathOfNode(files, node)))]
    : await findFilesThatMayUse(files, [rule.name]);
  const visibility = createVisibility(search, symbolUses);
  const places = new Map<string, Place[]>();
  // A template that is elsewhere may use a member that its component's file does not spell.
  const loaded = visibility.isMember
    ? search.program.sources.map((file) => pathOfNode(files, file))
    : [];
  const parts = [
    ...[...new Set([...sources, ...loaded])].flatMap((source) =>
      listUnreadParts(search, source, visibility.isMember),
    ),
    ...(search.isLocal ? [] : await listMarkupFiles(search)),
  ];
  for (const part of parts) {
    const { path, text, start, end, dialect, reason } = part;
    if (!dialect) {
      if (visibility.mayBeUsedElsewhere(part))
        addToGroup(places, reason, placeAt(path, text, start));
      continue;
    }
    const mentions = findMentions(text.slice(start, end), rule.name, dialect);
    for (const { offset } of visibility.filter(part, mentions))
      addToGroup(places, reason, placeAt(path, text, start + offset));
  }
  const attributes = visibility.isMember
    ? await findUnfollowedAttributes(search, symbolUses, sources)
    : {};
  const byName = await findReadsByName(search, sources, visibility.isMember);
  const forms = {
    "may be the action that a form posts to": findFormActions(search, sources),
    "may be the name of a form's control": await findControlNames(search, sources),
  };
  for (const [reason, found] of [attributes, byName, forms].flatMap((each) => Object.entries(each)))
    for (const place of found) addToGroup(places, reason, place);
  return Object.fromEntries(places);
}

function listUnreadParts(
  { program }: SymbolSearch,
  source: string,
  isMember: boolean,
): MarkupPart[] {
  const { files } = program;
  const translation = files.templates.translationOf(source);
  const unread = (translation?.unread ?? []).map(
    ({ path, start, end, kind, reason }): MarkupPart => {
      const subject = kind === "elsewhere" ? "may be in a template" : "is in a template";
      return {
        path,
        source,
        start,
        end,
        text: files.textOf(path) ?? "",
        dialect: kind === "elsewhere" ? undefined : kind,
        reason: path.endsWith(".astro") ? IN_MARKUP : `${subject} that was not read (${reason})`,
      };
    },
  );
  const text = files.textOf(source) ?? "";
  if (!isMember || isComponent(source) || !text.includes("template")) return unread;
  const decorators = files.templates.classesOf(source).flatMap(({ options }) => options ?? []);
  const isComponentOption = (index: number): boolean =>
    decorators.some(({ pos, end }) => pos <= index && index < end);
  const strings = [...text.matchAll(TEMPLATE_STRING)].filter(
    ({ index }) => !isComponentOption(index),
  );
  return [
    ...unread,
    ...strings.map(({ 0: string, index: start }): MarkupPart => ({
      path: source,
      source,
      text,
      start,
      end: start + string.length,
      dialect: "markup",
      reason: IN_MARKUP,
    })),
  ];
}

async function listMarkupFiles({ program }: SymbolSearch): Promise<MarkupPart[]> {
  const { rule, files } = program;
  const { project, templates } = files;
  const found = await project.filterByLiterals(
    project.paths.filter(dialectOf),
    listComponentLiterals(rule.name),
  );
  const paths = found.filter(
    (path) => dialectOf(path) !== "html" || templates.findOwners(path).length === 0,
  );
  const read = await project.open(paths);
  return paths.map((path) => {
    const text = read(path) ?? "";
    return { path, text, start: 0, end: text.length, dialect: dialectOf(path), reason: IN_MARKUP };
  });
}
