import { ts } from "ts-morph";
import { RepomendError } from "../../base/errors.js";
import { addToGroup, groupBy } from "../../base/multimap.js";
import { compareNames } from "../../base/paths.js";
import { findSegment, sourceOffsetIn } from "../../syntax/templates/code/source-map.js";
import type { NameSite } from "../../syntax/templates/code/translation.js";
import type { TextEdit } from "../../text/edits.js";
import { formatPlace, placeAt } from "../../text/messages/notices.js";
import { truncateList } from "../../text/messages/wording.js";
import type { ProjectFindings } from "../contract/matcher.js";
import type { FileHost } from "./compiler/file-host.js";
import { fullName } from "./compiler/identifiers.js";
import { pathOfNode } from "./compiler/locations.js";
import type { LoadedProgram } from "./compiler/program.js";
import type { NameUse } from "./search/meaning/uses.js";
import type { SymbolSearch } from "./search/search.js";
import { type NameNode, nameNodeOf, nameStart } from "./search/syntax/name-nodes.js";
import { findChangedMeanings, type TemplateConflict } from "./templates/check-edits.js";
import { isAngularMethod, isRouteProp } from "./templates/reserved-names.js";
import { listComponentLiterals } from "./templates/spellings.js";

/** A node that refers to the symbol, and its place in the user's files. */
interface Reference {
  readonly node: NameNode;
  /** The source that the compiler read. For an external template, it is not `path`. */
  readonly source: string;
  readonly path: string;
  readonly start: number;
  readonly end: number;
  readonly site?: NameSite;
  readonly role?: number;
}

/** Turns the symbol's uses into places in the user's files and, for a rename, into edits of those. */
export function toMatchesAndEdits(
  search: SymbolSearch,
  uses: readonly NameUse[],
): Pick<ProjectFindings, "matches" | "edits"> {
  const { program } = search;
  const { rule, files } = program;
  const { name, newName } = rule;
  const usesByNode = groupBy(uses, (use) => use.node);
  // A ban reports the references, but not the declaration itself.
  const allowed = new Set(newName ? [] : search.target.map(nameNodeOf));
  const references = [...usesByNode.keys()]
    .filter((node) => !allowed.has(node))
    .flatMap((node) => locate(files, node) ?? [])
    .sort((a, b) => compareNames(a.path, b.path) || a.start - b.start);
  const places = [...groupBy(references, ({ path, start }) => `${start}:${path}`).values()];
  const matches = places.flatMap(([first]) =>
    first ? { path: first.path, start: first.start, end: first.end } : [],
  );
  if (!newName) return { matches };

  const edits = new Map<string, TextEdit[]>();
  const conflicts: TemplateConflict[] = [];
  for (const [first, ...others] of places) {
    if (!first) continue;
    const { node, path, source, start: offset } = first;
    const edit = first.site
      ? respellSite(first.site, [first, ...others], newName)
      : moveEdit(files, first, createRenameEdit(node, usesByNode.get(node) ?? [], newName));
    const owners = path === source ? [] : files.templates.findOwners(path);
    const other = owners.find((owner) => ![first, ...others].some((each) => each.source === owner));
    const framework =
      (isAngularMethod(node, name) ? "Angular" : undefined) ??
      (rule.owners.length > 0 && isRouteProp(node, source, name) ? "SvelteKit" : undefined);
    if (framework)
      conflicts.push({ path, offset, reason: `${framework} reads ${name} by that name` });
    else if (other)
      conflicts.push({
        path,
        offset,
        reason: `${other} has this template too, and its ${name} stays`,
      });
    else if (edit) addToGroup(edits, path, edit);
    else
      conflicts.push({
        path,
        offset,
        reason: `${newName} cannot be written in place of ${name} here`,
      });
  }
  refuseConflicts(program, conflicts);
  const affected = [
    ...references.map(({ source }) => source),
    ...listUsersOfNewName(program, edits),
  ];
  const textOf = (path: string): string | undefined => files.textOf(path);
  refuseConflicts(
    program,
    findChangedMeanings(files.templates, textOf, { name, newName, edits }, affected),
  );
  return { matches, edits };
}

/** Returns undefined for a node that only the generated code has. */
function locate(files: FileHost, node: NameNode): Reference | undefined {
  const source = pathOfNode(files, node);
  const offset = nameStart(node);
  const isOwn = files.pathOf(node.getSourceFile().fileName) !== undefined;
  const translation = isOwn ? files.templates.translationOf(source) : undefined;
  if (!translation)
    return { node, source, path: source, start: offset, end: offset + node.text.length };
  const segment = findSegment(translation, offset);
  if (!segment) return undefined;
  const { path, site, role } = segment;
  const start = sourceOffsetIn(segment, offset);
  return { node, source, path, start, end: site?.end ?? start + node.text.length, site, role };
}

/** Moves an edit of what the compiler read into the user's text, if that is the same there. */
function moveEdit(
  files: FileHost,
  { node, path, start }: Reference,
  edit: TextEdit,
): TextEdit | undefined {
  const shift = start - nameStart(node);
  const moved = { ...edit, start: edit.start + shift, end: edit.end + shift };
  const replaced = node.getSourceFile().text.slice(edit.start, edit.end);
  return files.textOf(path)?.slice(moved.start, moved.end) === replaced ? moved : undefined;
}

function respellSite(
  site: NameSite,
  renamed: readonly Reference[],
  newName: string,
): TextEdit | undefined {
  const names = site.names.map((name, role) =>
    renamed.some((each) => each.role === role) ? newName : name,
  );
  const text = site.spell(names);
  const agrees = renamed.every((each) => each.site?.spell(names) === text);
  return text !== undefined && agrees ? { start: site.start, end: site.end, text } : undefined;
}

/** The sources that are not edited, but in which the new name could come to mean the symbol. */
function listUsersOfNewName(
  { rule, files }: LoadedProgram,
  edits: ReadonlyMap<string, unknown>,
): string[] {
  const { templates, sources } = files;
  const { name, newName = name } = rule;
  const isAutoImported = (path: string): boolean =>
    templates.autoImports.find(path, name).some((each) => edits.has(each.path));
  const literals = listComponentLiterals(newName);
  const holdsName = (path: string): boolean =>
    literals.some((literal) => files.textOf(path)?.includes(literal));
  if (!templates.isMember) return sources.filter((path) => isAutoImported(path) && holdsName(path));
  return [
    ...sources.filter(holdsName),
    ...templates.pages.filter(holdsName).flatMap((page) => templates.findOwners(page)),
  ];
}

function refuseConflicts(
  { rule, files }: LoadedProgram,
  conflicts: readonly TemplateConflict[],
): void {
  if (conflicts.length === 0) return;
  const lines = conflicts.map(
    ({ path, offset, reason }) =>
      `${formatPlace(placeAt(path, files.textOf(path) ?? "", offset))}: ${reason}`,
  );
  throw new RepomendError(
    "conflict",
    `rule "${rule.id}" cannot rename ${fullName(rule)} to ${rule.newName}`,
    {
      details: truncateList([...new Set(lines)]),
      hint: "Choose another name, or change these places first.",
    },
  );
}

/** `uses` are the node's uses of the symbol. A shorthand is expanded if only one side is renamed. */
function createRenameEdit(node: NameNode, uses: NameUse[], newName: string): TextEdit {
  const { parent, text: oldName } = node;
  const start = nameStart(node);
  const end = start + oldName.length;
  const isSpecifier = ts.isImportOrExportSpecifier(parent);
  if (isSpecifier && parent.propertyName) {
    const otherSide = parent.name === node ? parent.propertyName : parent.name;
    // Write `a` rather than `a as a`, unless that would delete a comment.
    if (ts.isIdentifier(otherSide) && otherSide.text === newName && !parent.getText().includes("/"))
      return { start: parent.propertyName.getStart(), end: parent.name.end, text: newName };
  }
  const side = uses.length === 1 ? uses[0]?.side : undefined;
  if (side === undefined) return { start, end, text: newName };
  const sides = side === "left" ? [newName, oldName] : [oldName, newName];
  return { start, end, text: sides.join(isSpecifier ? " as " : ": ") };
}
