import { ts } from "ts-morph";
import { truncateList } from "../../../text/wording.js";
import type { ProjectFindings } from "../../contract/matcher.js";
import type { FileHost } from "../compiler/file-host.js";
import type { SymbolRule } from "../compiler/identifiers.js";
import { pathOfFile, pathOfNode, placeOfNode } from "../compiler/places.js";
import { isComponent } from "../compiler/sources.js";
import { holderOf } from "../search/properties.js";
import { scopeDeclaredBy } from "../search/scopes.js";
import type { Query, Search } from "../search/search.js";
import { isTemplate, templatePlaces } from "../search/templates.js";
import type { Use } from "../search/uses.js";

const MAX_PLACES = 20;

/** What a search could not settle, a sentence each. `own` holds the uses that are the symbol's. */
export async function noticesOf(
  query: Query,
  found: Search,
  own: readonly Use[],
): Promise<string[]> {
  const { rule, project, loader } = query;
  const { name } = rule;
  const placesOf = (nodes: readonly ts.Node[]): string[] =>
    nodes.map((node) => placeOfNode(loader.files, node));
  const isMember = rule.owners.length > 0;
  const unknown = found.isLocal
    ? []
    : found.uses.filter((use) => use.unknown).map((use) => use.site);
  const isImport = ({ parent }: ts.Node): boolean => ts.isImportOrExportSpecifier(parent);
  // One class is seldom used as another, and many have a method of the same name.
  const isClassMember = (member: ts.Declaration): boolean =>
    ts.isClassLike(holderOf(member) ?? member);
  const allClasses = [...found.group].every(isClassMember);
  const alike = found.lookAlikes.filter((one) => !allClasses || !isClassMember(one));
  const unread = found.isLocal
    ? []
    : (await project.filterByLiterals(loader.files.sources, [name])).filter(
        (path) => loader.files.textOf(path) === undefined,
      );

  const notices: [string, readonly string[]][] = [
    [
      `${name} is imported from a module that was not found, or that lacks it`,
      isMember ? [] : placesOf(unknown.filter(isImport)),
    ],
    [
      `${name} is read from a value whose type is not known`,
      placesOf(unknown.filter((site) => !isImport(site))),
    ],
    [`${name} belongs to another type of the same shape`, placesOf(alike)],
    [`${name} is in markup, where references are not followed`, await inMarkup(query, found, own)],
    [`${name} may be in a file that could not be read`, unread],
  ];
  const verb = rule.newName === undefined ? "not reported" : "not renamed";
  const joined = rule.newName === undefined ? [] : placesOf(found.joined);
  return [
    ...notices.flatMap(([what, places]) =>
      places.length > 0 ? [`${what}, so it is ${verb} at ${listed(places)}. Check by hand.`] : [],
    ),
    ...(joined.length > 0
      ? [`${name} is also renamed at ${listed(joined)}, since one type is used as the other.`]
      : []),
  ];
}

/** Marks as skipped each file that the search needed, and left out as too deep or too large. */
export function withLeftOutFiles(
  found: ProjectFindings,
  { name, newName }: SymbolRule,
  files: FileHost,
  leftOut: ReadonlyMap<string, string>,
): ProjectFindings {
  const verb = newName === undefined ? "not reported" : "not renamed";
  const skipped = new Map(
    [...leftOut].map(([fileName, reason]) => [
      pathOfFile(files, fileName),
      `${name} is ${verb} in it, as it was not read: ${reason}`,
    ]),
  );
  return { ...found, skipped };
}

async function inMarkup(
  { rule, project, loader }: Query,
  found: Search,
  own: readonly Use[],
): Promise<string[]> {
  // Markup sees the top-level names of its component, unless an alias has kept them.
  const declaring = own
    .filter(
      ({ site, side }) =>
        side !== "left" && scopeDeclaredBy(site)?.kind === ts.SyntaxKind.SourceFile,
    )
    .map(({ site }) => pathOfNode(loader.files, site))
    .filter(isComponent);
  if (found.isLocal) return templatePlaces(project, declaring, rule.name);

  const isMember = [...found.group].some(holderOf);
  const aliased = new Set(found.uses.map(({ site }) => pathOfNode(loader.files, site)));
  const others = project.paths.filter(
    (path) => isTemplate(path) || (isComponent(path) && (isMember || !aliased.has(path))),
  );
  const kebab = rule.name.replace(/\B[A-Z]/g, "-$&").toLowerCase();
  const paths = [...declaring, ...(await project.filterByLiterals(others, [rule.name, kebab]))];
  return templatePlaces(project, [...new Set(paths)].sort(), rule.name);
}

function listed(places: readonly string[]): string {
  return truncateList([...new Set(places)], MAX_PLACES).join(", ");
}
