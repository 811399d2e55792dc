// Adds imports to a script and removes others, in one step. declarations.ts rewrites the statements
// that stay, lines.ts inserts and removes whole ones, and style.ts writes new ones in the file's style.
import type { Node, VariableDeclaration } from "oxc-parser";
import { addToGroup, groupBy } from "../../../base/multimap.js";
import { byStart, type Span, type TextEdit } from "../../../text/edits.js";
import { importsOf } from "../bindings.js";
import { staticNameOf } from "../members.js";
import { runsBefore, statementsOf } from "../run-order.js";
import { type AnalysedScript, lookUpName, type Variable } from "../scopes.js";
import { findDeclaringStatement, rewriteStatement } from "./declarations.js";
import { findDirectivesAbove } from "./directives.js";
import { insertAfter, insertImports, removeStatements, replaceKeepingComments } from "./lines.js";
import {
  formatBraces,
  formatItem,
  formatLoads,
  formatStatements,
  type ImportStyle,
  type NewImport,
  quoteString,
} from "./style.js";

/** An import, and the sorted offsets at which it has to be in reach. */
export interface NeededImport extends NewImport {
  readonly uses: readonly number[];
  /** Where to load it, if not at the top of the file. */
  readonly place?: LoadPlace;
}

export interface LoadPlace {
  /** The declaration that the new one follows. */
  readonly after: VariableDeclaration;
  /** `require`, a function like it, or `await import`. */
  readonly loader: string;
}

export interface ImportChanges {
  readonly add: readonly NeededImport[];
  readonly remove: readonly Variable[];
  /** For the `a` of `export { a as b } from "m"`, the export that `b` is to stand for instead. */
  readonly reExports?: ReadonlyMap<Node, NewImport>;
  /** Whether a specifier in the script means the same module as a new import's. */
  readonly isSameModule: (existing: string, added: string) => boolean;
}

/** Returns sorted edits. The names to add must be free, or else among those to remove. */
export function editImports(
  script: AnalysedScript,
  changes: ImportChanges,
  style: ImportStyle,
): TextEdit[] {
  const removed = new Set<Node>(changes.remove.flatMap(({ identifiers }) => identifiers));
  const added = new Map<Node, NewImport[]>();
  const homeless: NeededImport[] = [];
  for (const item of changes.add) {
    const home = findHome(script, item, changes, added);
    if (home) addToGroup(added, home, item);
    else homeless.push(item);
  }
  const inserts = [...groupBy(homeless, ({ place }) => place?.after).values()].map((imports) =>
    insertStatements(script, imports, style),
  );

  const edits: TextEdit[] = [];
  const emptied: Span[] = [];
  const reExports = [...(changes.reExports ?? [])];
  const touched = [...removed, ...added.keys(), ...reExports.map(([name]) => name)];
  for (const statement of new Set(
    touched.flatMap((node) => findDeclaringStatement(script, node) ?? []),
  )) {
    const moved = reExports.filter(([name]) => findDeclaringStatement(script, name) === statement);
    for (const [name] of moved) removed.add(name);
    const edit = rewriteStatement(script, statement, { removed, added }, style);
    const movedTo = formatReExports(script, statement, moved, style);
    if (edit) edits.push(replaceKeepingComments(script, statement, edit, style));
    else emptied.push(statement);
    if (losesFirstLine(script, statement, edit, removed))
      emptied.push(...findDirectivesAbove(script, statement.start));
    if (movedTo.length > 0) inserts.push(insertAfter(script, statement, movedTo, style));
  }
  const removals = removeStatements(script, emptied, inserts, style);
  // What was to follow a statement on a new line takes its place if the statement goes.
  const placed = inserts.map((edit) => {
    const removal = removals.find(({ start, end }) => start < edit.start && edit.start <= end);
    if (!removal || !/^\r?\n/.test(edit.text)) return edit;
    const space = /^[ \t]*/.exec(script.text.slice(edit.start, removal.end))?.[0] ?? "";
    return { start: removal.end, end: removal.end, text: edit.text.trimStart() + space };
  });
  return [...placed, ...edits, ...removals].sort((a, b) => byStart(a, b) || a.end - b.end);
}

/** `imports` all go to one place. */
function insertStatements(
  script: AnalysedScript,
  imports: readonly NeededImport[],
  style: ImportStyle,
): TextEdit {
  const byModule = [...groupBy(imports, ({ specifier }) => specifier).values()];
  const place = imports[0]?.place;
  if (!place) {
    const statements = byModule.flatMap((group) => formatStatements(group, style));
    const uses = imports.flatMap((item) => item.uses).sort((a, b) => a - b);
    return insertImports(script, statements, uses, style);
  }
  const { after, loader } = place;
  // A `var` in a branch would be one variable with that of another branch.
  const block = script.parentOf(after);
  const isInBody = block && script.parentOf(block)?.type.includes("Function");
  const own = { ...style, keyword: after.kind === "var" && isInBody ? "var" : "const" };
  const statements = byModule.flatMap((group) => formatLoads(group, loader, own));
  return insertAfter(script, after, statements, style);
}

/** Whether nothing is left of the line that a statement starts on. Without `edit`, all of it goes. */
function losesFirstLine(
  script: AnalysedScript,
  statement: Node,
  edit: TextEdit | undefined,
  removed: ReadonlySet<Node>,
): boolean {
  const lineEnd = script.text.indexOf("\n", statement.start);
  const isOnLine = ({ start }: Span): boolean => lineEnd === -1 || start < lineEnd;
  const isRemoved = (node: Node): boolean =>
    node.type === "ObjectPattern"
      ? node.properties.every((item) => item.type === "Property" && isRemoved(item.value))
      : removed.has(node);
  if (edit)
    return (
      statement.type === "VariableDeclaration" &&
      statement.declarations.filter(isOnLine).every(({ id }) => isRemoved(id))
    );
  const siblings = statementsOf(script.parentOf(statement)) ?? [];
  const next = siblings[siblings.indexOf(statement) + 1];
  return !next || !isOnLine(next);
}

/** Finds an import statement of the same module, or a pattern that destructures it, to add `item` to. */
function findHome(
  script: AnalysedScript,
  item: NeededImport,
  { isSameModule }: ImportChanges,
  added: ReadonlyMap<Node, readonly NewImport[]>,
): Node | undefined {
  if (item.local === undefined || item.imported === "*") return undefined;
  const isDefault = item.imported === "default";
  const statements = script.program.body.filter((node) => node.type === "ImportDeclaration");
  const homes = statements.filter((node) => {
    const has = (type: string): boolean => node.specifiers.some((other) => other.type === type);
    if (!isSameModule(node.source.value, item.specifier) || node.phase) return false;
    if (node.specifiers.length === 0 || has("ImportNamespaceSpecifier")) return false;
    // A type-only import has a default or a list, but never both.
    if (node.importKind === "type") return item.isTypeOnly && !isDefault && has("ImportSpecifier");
    const hasDefault =
      has("ImportDefaultSpecifier") ||
      added.get(node)?.some(({ imported }) => imported === "default");
    return !isDefault || (!item.isTypeOnly && !hasDefault);
  });
  const [home] = [
    ...homes.filter(({ importKind }) => importKind === "type"),
    ...homes.filter(({ specifiers }) => specifiers.at(-1)?.type === "ImportSpecifier"),
    ...homes,
  ];
  if (home && !item.place) return home;
  if (item.isTypeOnly || isDefault) return undefined;

  for (const { node, specifier } of importsOf(script).loads) {
    const declarator = script.parentOf(node);
    if (declarator?.type !== "VariableDeclarator" || !isSameModule(specifier, item.specifier))
      continue;
    const { id } = declarator;
    if (id.type !== "ObjectPattern" || id.typeAnnotation || !findDeclaringStatement(script, id))
      continue;
    const [first] = id.properties;
    const sibling = first?.type === "Property" ? script.variableOf(first.value) : undefined;
    const isInReach = (use: number): boolean =>
      sibling !== undefined && lookUpName(script, sibling.name, use) === sibling;
    if (item.uses.every(isInReach) && runsBefore(script, declarator, item.uses)) return id;
  }
  return undefined;
}

function formatReExports(
  script: AnalysedScript,
  statement: Node,
  moved: readonly (readonly [Node, NewImport])[],
  style: ImportStyle,
): string[] {
  const keyword =
    "exportKind" in statement && statement.exportKind === "type" ? "export type" : "export";
  return [...groupBy(moved, ([, { specifier }]) => specifier)].map(([specifier, group]) => {
    const items = group.flatMap(([name, { imported, isTypeOnly }]) => {
      const item = script.parentOf(name);
      if (item?.type !== "ExportSpecifier") return [];
      const isType = keyword === "export" && (isTypeOnly || item.exportKind === "type");
      return (
        (isType ? "type " : "") +
        formatItem(imported, " as ", staticNameOf(item.exported) ?? "", style)
      );
    });
    const semicolon = script.text[statement.end - 1] === ";" ? ";" : "";
    const source = quoteString(specifier, style) + (group[0]?.[1].attributes ?? "");
    return `${keyword} ${formatBraces(items, style)} from ${source}${semicolon}`;
  });
}
