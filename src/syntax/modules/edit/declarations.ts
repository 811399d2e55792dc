// Rewrites one import, `export … from` or variable declaration, with names added and removed.
import type { ImportDeclaration, Node } from "oxc-parser";
import type { Span, TextEdit } from "../../../text/edits.js";
import { staticNameOf } from "../members.js";
import { statementsOf } from "../run-order.js";
import type { AnalysedScript } from "../scopes.js";
import { findSortedIndex, insertItem, readList, removeItem, renderList } from "./lists.js";
import { formatBraces, formatItem, type ImportStyle, type NewImport } from "./style.js";

interface NameChanges {
  /** The nodes that declare the names to remove. */
  readonly removed: ReadonlySet<Node>;
  /** The names to add to each import statement or destructuring pattern. */
  readonly added: ReadonlyMap<Node, readonly NewImport[]>;
}

const PART_OF_DECLARATION =
  /^(?:Identifier|Literal|Import\w*Specifier|ExportSpecifier|Property|ObjectPattern|VariableDeclarator)$/;
const DECLARATION = /^(?:Import|ExportNamed|Variable|TSImportEquals)Declaration$/;

/**
 * Returns the statement that a declared name belongs to, or undefined if names cannot be taken out
 * of it: it is exported, a parameter or the head of a loop, or has a default value or a `...rest`.
 */
export function findDeclaringStatement({ parentOf }: AnalysedScript, name: Node): Node | undefined {
  let node: Node | undefined = name;
  for (; node && PART_OF_DECLARATION.test(node.type); node = parentOf(node)) {
    if (node.type === "ObjectPattern" && node.properties.at(-1)?.type === "RestElement")
      return undefined;
    if (node.type === "VariableDeclarator" && !node.init) return undefined;
  }
  const isOwnStatement = node && DECLARATION.test(node.type) && statementsOf(parentOf(node));
  return isOwnStatement ? node : undefined;
}

/** Returns undefined if nothing is left of the statement. */
export function rewriteStatement(
  script: AnalysedScript,
  statement: Node,
  changes: NameChanges,
  style: ImportStyle,
): TextEdit | undefined {
  const { text } = script;
  if (statement.type === "ImportDeclaration")
    return rewriteImport(script, statement, changes, style);
  if (statement.type === "ExportNamedDeclaration") {
    const braces = findBraces(text, statement, statement.specifiers);
    const items = statement.specifiers.map((node) => ({
      node,
      isRemoved: changes.removed.has(node.local),
    }));
    const list = rewriteList(text, inside(braces), items, []);
    return list === undefined ? undefined : { ...braces, text: `{${list}}` };
  }
  if (statement.type !== "VariableDeclaration") return undefined;

  const items = statement.declarations.map((node) => ({
    node,
    ...rewritePattern(script, node, node.id, changes, style),
  }));
  const span = { start: items[0]?.node.start ?? 0, end: items.at(-1)?.node.end ?? 0 };
  const list = rewriteList(text, span, items, []);
  if (list === undefined) return undefined;
  const endsLine = /^\r?\n/.test(text.slice(span.end, span.end + 2));
  return { ...span, text: endsLine ? list.trim() : list.trimStart() };
}

function rewriteImport(
  { text }: AnalysedScript,
  statement: ImportDeclaration,
  { removed, added }: NameChanges,
  style: ImportStyle,
): TextEdit | undefined {
  const { specifiers, importKind } = statement;
  const named = specifiers.filter((node) => node.type === "ImportSpecifier");
  const others = specifiers.filter((node) => node.type !== "ImportSpecifier");
  const additions = (added.get(statement) ?? []).map(({ imported, local = "", isTypeOnly }) => {
    const prefix = isTypeOnly && importKind !== "type" ? "type " : "";
    return { name: imported, local, text: prefix + formatItem(imported, " as ", local, style) };
  });
  const newNames = additions.filter(({ name }) => name !== "default");
  const braces = findBraces(
    text,
    { start: others.at(-1)?.end ?? statement.start, end: statement.source.start },
    named,
  );
  const items = named.map((node): OldItem => {
    const name = staticNameOf(node.imported);
    // A name that is removed and added again, as when it loses its `type`, keeps its place.
    const index = newNames.findIndex(
      (item) => item.name === name && item.local === node.local.name,
    );
    const [again] = index === -1 ? [] : newNames.splice(index, 1);
    return again
      ? { node, name, isRemoved: false, text: again.text }
      : { node, name, isRemoved: removed.has(node.local) };
  });
  const list = rewriteList(text, inside(braces), items, newNames);
  const newList =
    named.length > 0
      ? `{${list}}`
      : formatBraces(
          newNames.map((item) => item.text),
          style,
        );
  const parts = [
    ...additions.filter(({ name }) => name === "default").map(({ local }) => local),
    ...others
      .filter(({ local }) => !removed.has(local))
      .map(({ start, end }) => text.slice(start, end)),
    ...(list === undefined ? [] : [newList]),
  ];
  if (parts.length === 0) return undefined;
  const start = others[0]?.start ?? braces.start;
  const end = Math.max(braces.end, others.at(-1)?.end ?? 0);
  // Minified code has no space on either side of its braces.
  const space = (offset: number, part = ""): string =>
    /\w/.test(text[offset] ?? "") && !/[{}]/.test(part) ? " " : "";
  return {
    start,
    end,
    text: space(start - 1, parts[0]) + parts.join(", ") + space(end, parts.at(-1)),
  };
}

/** Rewrites a declarator or a property, whose `pattern` is a name or an object pattern. */
function rewritePattern(
  script: AnalysedScript,
  owner: Span,
  pattern: Node,
  changes: NameChanges,
  style: ImportStyle,
): { isRemoved: boolean; text?: string } {
  if (pattern.type !== "ObjectPattern" || pattern.properties.length === 0)
    return { isRemoved: changes.removed.has(pattern) };
  const { text } = script;
  const items = pattern.properties.map((node) =>
    node.type === "Property"
      ? {
          node,
          name: staticNameOf(node.key),
          ...rewritePattern(script, node, node.value, changes, style),
        }
      : { node, isRemoved: false },
  );
  const additions = (changes.added.get(pattern) ?? []).map(({ imported, local = "" }) => ({
    name: imported,
    text: formatItem(imported, ": ", local, style),
  }));
  const span = inside(findBraces(text, pattern, pattern.properties));
  const list = rewriteList(text, span, items, additions);
  if (list === undefined) return { isRemoved: true };
  return {
    isRemoved: false,
    text: text.slice(owner.start, span.start) + list + text.slice(span.end, owner.end),
  };
}

interface OldItem {
  readonly node: Span;
  /** What the list is sorted by, if it is. */
  readonly name?: string | undefined;
  readonly isRemoved: boolean;
  /** Its new text, if that has changed. */
  readonly text?: string;
}

/** Returns the new text between a list's brackets, or undefined if it has no item left. */
function rewriteList(
  text: string,
  span: Span,
  oldItems: readonly OldItem[],
  additions: readonly { readonly name: string; readonly text: string }[],
): string | undefined {
  const original = readList(
    text,
    span,
    oldItems.map(({ node }) => node),
  );
  const items = original.items.map((item, index) => ({
    ...item,
    text: oldItems[index]?.text ?? item.text,
  }));
  let list: typeof original = { ...original, items };
  const states = oldItems.map(({ name = "", isRemoved }) => ({ name, isRemoved }));
  for (const { name, text: itemText } of additions) {
    const kept = states.filter(({ isRemoved }) => !isRemoved);
    const next =
      kept[
        findSortedIndex(
          kept.map((state) => state.name),
          name,
        )
      ];
    const index = next ? states.indexOf(next) : states.length;
    list = insertItem(list, index, itemText);
    states.splice(index, 0, { name, isRemoved: false });
  }
  for (let index = states.length - 1; index >= 0; index--)
    if (states[index]?.isRemoved) list = removeItem(list, index);
  return list.items.length === 0 ? undefined : renderList(list);
}

/** Finds the braces around `items`, in `span`. If there are none, it returns an empty span. */
function findBraces(text: string, span: Span, items: readonly Span[]): Span {
  const find = (brace: string, from: number): number | undefined => {
    for (const { 0: token, index } of text
      .slice(from, span.end)
      .matchAll(/\/\/.*|\/\*[^]*?\*\/|[{}]/g))
      if (token === brace) return from + index;
    return undefined;
  };
  const start = find("{", span.start);
  const end = find("}", items.at(-1)?.end ?? span.start);
  return start === undefined || end === undefined
    ? { start: span.start, end: span.start }
    : { start, end: end + 1 };
}

function inside({ start, end }: Span): Span {
  return { start: start + 1, end: end - 1 };
}
