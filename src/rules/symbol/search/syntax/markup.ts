// Finds names in markup that no compiler has read. It goes by the look of the text alone.
import { fileKindOf } from "../../../../project/file-kind/file-kind.js";
import { blankOut } from "../../../../syntax/markup/masking.js";
import { capitalize, hyphenate } from "../../../../syntax/templates/code/sites.js";
import { findWordOffsets } from "../../compiler/identifiers.js";

/** A place in markup where a name is code, and not prose or an HTML attribute. */
export interface MarkupMention {
  readonly offset: number;
  /** `key` is after a dot, in brackets or before a colon. `attribute` is one of the component `tag`. */
  readonly kind: "variable" | "key" | "attribute";
  /** A shorthand is a variable and an attribute at once. In Pug, any mention in a tag may be both. */
  readonly tag?: string;
}

/** `markup` has code only in some places. `code` is code throughout, and `binding` only names attributes. */
export type MarkupDialect = "markup" | "html" | "mdx" | "markdown" | "code" | "binding";

export function dialectOf(path: string): MarkupDialect | undefined {
  // No kind tells MDX from plain Markdown, or covers Marko and Ember's templates.
  if (path.endsWith(".mdx")) return "mdx";
  if (/\.(?:md|svx)$/.test(path)) return "markdown";
  if (/\.(?:marko|gjs|gts)$/.test(path)) return "code";
  return fileKindOf(path) === "html" ? "html" : undefined;
}

/** Every place that spells the name as a template might, even in prose. */
export function findMarkupOffsets(markup: string, name: string): number[] {
  const [kebab, pascal] = [hyphenate(name), capitalize(name)];
  const offsets = [
    ...[name, `$${name}`].flatMap((each) => findWordOffsets(markup, each)),
    ...(kebab.includes("-") ? findWordOffsets(markup, kebab) : []),
    ...[pascal, kebab]
      .flatMap((tag) => findWordOffsets(markup, tag))
      .filter((at) => markup[at - 1] === "<"),
  ];
  return [...new Set(offsets)].sort((a, b) => a - b);
}

const BRACES = String.raw`\{(?:[^{}]|\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*\})*\})*\})*\}`;
const VALUE = String.raw`"[^"]*"|'[^']*'|${BRACES}`;
const TOKEN = new RegExp(
  [
    String.raw`<!--[^]*?(?:-->|$)`,
    String.raw`(?<script><script\b[^<>]*>)[^]*?(?:</script|$)`,
    String.raw`(?<style><style\b)[^]*?(?:</style|$)`,
    String.raw`(?<other><template\b[^<>]*\blang=["']?(?!html)\w)[^]*?(?:</template|$)`,
    String.raw`</?(?<tag>[A-Za-z][\w.:-]*)(?:${VALUE}|[^<>"'{])*`,
    String.raw`(?<code>${BRACES}|\{[^<\n]*|@let\s[^;]*|@[a-z ]+(?:\([^{\n]*)?\{)`,
  ].join("|"),
  "g",
);
const ATTRIBUTE = new RegExp(String.raw`${BRACES}|([^\s="'{/]+)(?:\s*=\s*(${VALUE}|\S+))?`, "dg");
const DIRECTIVE =
  /^(?:[:@#*[(]|(?:v|x|ng|let)-|on[a-z]+$|ref$|generics?$|(?:use|bind|class|style|transition|in|out|animate):)/;
const PUG_TAG = /(?:^|>)[ \t]*([A-Za-z][\w-]*)[\w.#-]*\(/gm;
const MDX_PROSE = /^ *(```|~~~)[^]*?(?:^ *\1|$(?![^]))|`[^`\n{}]*`/gm;
const MDX_MODULE = /^(?:import|export)\b.*(?:\r?\n.+)*/gm;
const COMMENT = /\/\*[^]*?\*\/|(?<![:"'\w])\/\/.*|<!--[^]*?-->|\{\{!--[^]*?--\}\}/g;

export function findMentions(text: string, name: string, dialect: MarkupDialect): MarkupMention[] {
  const prose =
    dialect === "mdx" || dialect === "markdown"
      ? MDX_PROSE
      : dialect === "code"
        ? COMMENT
        : undefined;
  const markup = prose ? text.replace(prose, blankOut) : text;
  // VitePress and mdsvex make a component of Markdown. Without a script, it is only prose.
  if (dialect === "markdown" && !/^<script\b/m.test(markup)) return [];
  const offsets = [...findMarkupOffsets(markup, name), ...findImpliedBindings(markup, name)];
  if (dialect === "binding")
    return offsets.map((offset) => ({ offset, kind: "attribute", tag: "" }));
  const mentions = new Map<number, MarkupMention>();
  const within = (start: number, { length }: string): number[] =>
    offsets.filter((at) => start <= at && at < start + length);
  const addCode = (start: number, code: string, tag?: string): void => {
    const visible = code.replace(COMMENT, blankOut);
    for (const offset of within(start, code).filter((at) => visible[at - start] !== " "))
      mentions.set(offset, {
        offset,
        kind: isKeyAt(markup, offset, name) ? "key" : "variable",
        tag,
      });
  };
  const addMatches = (start: number, part: string, pattern: RegExp): void => {
    for (const { 0: code, index } of part.matchAll(pattern)) addCode(start + index, code);
  };
  const addTag = (start: number, part: string, tag: string): void => {
    const isComponent = dialect !== "html" && /[A-Z.-]/.test(tag);
    const owner = isComponent ? tag : undefined;
    const afterName = part.indexOf(tag) + tag.length;
    if (isComponent) addCode(start, part.slice(0, afterName));
    for (const { 0: whole, 1: key, 2: value = "", index } of part
      .slice(afterName)
      .matchAll(ATTRIBUTE)) {
      const at = start + afterName + index;
      const isDirective = key !== undefined && DIRECTIVE.test(key);
      // Without a value, a directive's name is the variable. So is that of `v-name` and `use:name`.
      if (
        isDirective &&
        (!value || /^(?:v-(?!model)[^:]*$|use:|transition:|in:|out:|animate:)/.test(key))
      )
        addCode(at, key, owner);
      else if (key && (isComponent || /^[[(*]/.test(key)))
        for (const offset of within(at, key))
          mentions.set(offset, { offset, kind: "attribute", tag });
      if (/^\{\s*[\w$]+\s*\}$/.test(whole)) addCode(at, whole, owner);
      else if (isDirective) addCode(at + whole.length - value.length, value);
      else if (dialect !== "html") addMatches(at, whole, new RegExp(BRACES, "g"));
    }
  };

  const addPug = (start: number, part: string): void => {
    addCode(start, part);
    const tags = [...part.matchAll(PUG_TAG)];
    for (const offset of within(start, part)) {
      const mention = mentions.get(offset);
      const tag = tags.findLast(({ index }) => start + index < offset)?.[1];
      if (mention && tag) mentions.set(offset, { ...mention, tag });
    }
  };

  if (dialect === "code") addCode(0, markup);
  if (dialect === "mdx") addMatches(0, markup, MDX_MODULE);
  for (const { 0: part, index, groups = {} } of dialect !== "code" && offsets.length > 0
    ? markup.matchAll(TOKEN)
    : []) {
    const { script, style, other, tag, code } = groups;
    if (within(index, part).length === 0) continue;
    if (script) addCode(index + script.length, part.slice(script.length));
    else if (style) addMatches(index, part, /v-bind\([^;}]*/g);
    else if (tag) addTag(index, part, tag);
    else if (other) addPug(index, part);
    else if (code && dialect !== "html") addCode(index, part);
  }
  return [...mentions.values()].sort((a, b) => a.offset - b.offset);
}

/** Vue's `v-model` sets `modelValue`, and Angular's `(sizeChange)` listens to the model `size`. */
function findImpliedBindings(markup: string, name: string): number[] {
  const models = name === "modelValue" ? [...markup.matchAll(/v-model(?![:\w-])/g)] : [];
  const events = findWordOffsets(markup, `${name}Change`).filter((at) => markup[at - 1] === "(");
  return [...models.map(({ index }) => index), ...events];
}

function isKeyAt(text: string, offset: number, name: string): boolean {
  const [before, after] = [
    text.slice(Math.max(0, offset - 40), offset),
    text.slice(offset + name.length, offset + name.length + 3),
  ];
  return /(?<!\.)\.$|\[["']$/.test(before) || (/[{,]\s*$/.test(before) && /^\s*:/.test(after));
}
