// What Vue's and Svelte's readers have in common: one module is made of a component's script blocks,
// and its default export describes the props, events and slots to the templates that use it.
import { ts } from "ts-morph";
import type { Span } from "../../../text/edits.js";
import type { ScriptBlock } from "../../components.js";
import { blankOut, maskSpans } from "../../markup/masking.js";
import { type MappedText, sliceMapped } from "./mapped-text.js";
import { hasSyntaxErrors, listDeclaredNames, parseCode, spanOf } from "./script-syntax.js";
import { quoteUnsearchably } from "./sites.js";
import type { CodePart, CodePatch, CodeWriter } from "./writer.js";

export interface ComponentScript {
  /** The component, with everything but its script blocks blanked out. */
  readonly piece: MappedText;
  readonly tree: ts.SourceFile;
  /** The top-level names that are values. */
  readonly names: ReadonlySet<string>;
}

export function extensionOfBlocks(blocks: readonly ScriptBlock[]): string {
  const languages = blocks.map((block) => block.language);
  return `.${(["tsx", "ts"] as const).find((name) => languages.includes(name)) ?? "jsx"}`;
}

/** Blanks out all but the blocks, so that every offset stays the same. */
export function joinBlocks(text: string, blocks: readonly ScriptBlock[]): string {
  let script = "";
  for (const { start, end } of blocks)
    script = `${script.padEnd(start - 2)}\n;${text.slice(start, end)}`;
  return script;
}

export function parseBlocks(file: MappedText, blocks: readonly ScriptBlock[]): ComponentScript {
  const text = joinBlocks(file.text, blocks);
  const tree = parseCode(text, extensionOfBlocks(blocks));
  const names = new Set(tree.statements.flatMap((statement) => listDeclaredNames(statement)));
  return { piece: { ...file, text }, tree, names };
}

/** The parts of a component that are outside its script blocks. */
export function listMarkup(file: MappedText, blocks: readonly Span[]): MappedText[] {
  const starts = [0, ...blocks.map(({ end }) => end)];
  return starts.map((start, index) =>
    sliceMapped(file, { start, end: blocks[index]?.start ?? file.text.length }),
  );
}

/** The content of each `<style>`. */
export function findStyles(text: string, blocks: readonly Span[]): Span[] {
  const styles = /<!--[^]*?(?:-->|$)|<style(?:\s[^<>]*)?(?<!\/)>([^]*?)(?:<\/style\s*>|$)/dg;
  return [...maskSpans(text, blocks).matchAll(styles)].flatMap(({ indices }) =>
    indices?.[1] ? { start: indices[1][0], end: indices[1][1] } : [],
  );
}

/** Hides the scripts, which a template's parser could reject, and a BOM, which it may not count. */
export function maskScripts(text: string, blocks: readonly Span[]): string {
  return maskSpans(text, blocks).replace(/^\ufeff/, blankOut);
}

/** The start tag of a script block. An attribute's value, such as `generic`'s, may hold a `>`. */
export function findScriptTag(file: MappedText, block: Span): MappedText {
  const start = file.text.lastIndexOf("<script", block.start - 1);
  return sliceMapped(file, { start, end: block.start });
}

export function findAttributeValue(tag: MappedText, name: string): MappedText | undefined {
  const value = new RegExp(String.raw`\s${name}\s*=\s*(["'])([^]*?)\1`, "d").exec(tag.text);
  const [start, end] = value?.indices?.[2] ?? [];
  return start === undefined || end === undefined ? undefined : sliceMapped(tag, { start, end });
}

/** Declares each of a component's type parameters as its constraint. */
export function writeTypeParameters(code: CodeWriter, list: MappedText | undefined): void {
  if (!list) return;
  const prefix = "function f<";
  const tree = parseCode(`${prefix}${list.text}>() {}`);
  const [declaration] = tree.statements;
  if (hasSyntaxErrors(tree) || !declaration || !ts.isFunctionDeclaration(declaration))
    return code.recordUnread(list, "that attribute has a syntax error");
  const copy = (node: ts.Node | undefined): CodePart => {
    if (!node) return "any";
    const { start, end } = spanOf(node);
    const span = { start: start - prefix.length, end: end - prefix.length };
    return () => code.copy(sliceMapped(list, span));
  };
  for (const { name, constraint, default: fallback } of declaration.typeParameters ?? []) {
    code.write("\ntype ", copy(name), " = ", copy(constraint), ";");
    if (fallback) code.write(`type ${code.freshName()} = `, copy(fallback), ";");
  }
}

/** Copies one node of a script, with those of the patches that lie in it. */
export function copyNode(
  code: CodeWriter,
  { piece }: ComponentScript,
  node: ts.Node,
  patches: readonly CodePatch[] = [],
): CodePart {
  const { start, end } = spanOf(node);
  const inside = patches
    .filter((patch) => start <= patch.start && patch.end <= end)
    .map((patch) => ({ ...patch, start: patch.start - start, end: patch.end - start }));
  return () => code.copy(sliceMapped(piece, { start, end }), inside);
}

/** What a template offers to the templates that use its component. */
export interface TemplateOutlets {
  /** The variable that holds the props of each slot. */
  readonly slots: Map<string, string>;
  /** The variables for the props of the components to which undeclared attributes are passed on. */
  readonly heirs: string[];
}

/** The last statement of `__template`. Its functions keep a component that uses itself from being circular. */
export function writeOutlets(code: CodeWriter, { slots, heirs }: TemplateOutlets): void {
  const entries = [...slots].map(
    ([name, variable]) => `.__with(${quoteUnsearchably(name)}, __slot(${variable}.__all))`,
  );
  const [slotList, heirList] = [`__entries${entries.join("")}.__all`, heirs.join(", ")];
  code.write(`return { __slots: () => ${slotList}, __heirs: () => __allOf(${heirList}) };\n`);
}

/** It needs the functions `__props`, `__events`, `__slots`, `__exposed` and `__template`. */
export const DEFAULT_EXPORT = `
const __self = __component(__props, __events, __slots, __exposed, __template);
type __self = InstanceType<typeof __self>;
export default __self;
`;
