// Finds the code and the links in Markdown with mdast-util-from-markdown, a section at a time.
import type { Token } from "mdast-util-from-markdown";
import { shortcutsEnabled } from "../../base/debug.js";
import { loadMdast } from "../../base/install/bundled-parsers.js";
import { findMemoryShortageSync, multiplyEstimate } from "../../base/limits/memory.js";
import { runWithTimeLimit } from "../../base/limits/time.js";
import type { Span } from "../../text/edits.js";
import { findLastMatch, maskAsWord, maskUnclosed } from "./masking.js";

/** The message says why a file was not parsed, such as "it takes over 10 s". */
export class ParseLimitError extends Error {}

export interface MarkdownSpan extends Span {
  /** A `destination` is where a link, an image or a definition leads, with any `<` and `>`. */
  readonly kind: "codeBlock" | "inlineCode" | "destination";
}

const KINDS_BY_TOKEN: Readonly<Record<string, MarkdownSpan["kind"]>> = {
  codeFenced: "codeBlock",
  codeIndented: "codeBlock",
  codeText: "inlineCode",
  resourceDestination: "destination",
  definitionDestination: "destination",
};

/** `!!! note`, `=== "tab"` and footnotes are not CommonMark. They indent a body as a list item does. */
const BODY_MARKER = /^([ \t>]*)((?:!!!|\?\?\?|===)[+!]? +(?=\S)|\[\^[^\]\n]+\]: *)/gm;

/**
 * The `<` of a tag, unless its content is never Markdown. CommonMark would take the lines after it
 * for HTML too, but MDX and many generators read Markdown there. `<Script>` is a component.
 */
const TAG_START = /<(?<!\][(:]\s*<)(?!!--|\/?(?:script|style|pre|textarea)(?=[\s>])(?![^<]*\/>))/g;
/** Raw HTML that is never closed, such as a mention in prose, must not hide the links after it. */
const RAW_START = /^<(?=script|style|pre|textarea)/gm;
const RAW_END = /<\/(?:script|style|pre|textarea)>/gi;
/** A comment with more text on its line, which CommonMark would take for a part of it. */
const COMMENT_BEFORE_TEXT = /<!--(?:(?!<!--)[^`\n])*?(?=--> *\S)/g;

/**
 * A section ends before an unindented line that follows a blank one, or that starts a list item, a
 * definition, a fence or a comment. Only a fenced block or raw HTML can still be open there. So each
 * section is parsed by itself, which bounds the parser's memory.
 */
const SECTION_END = /\n(?:[ \t]*\r?\n(?=\S)|(?=[-*] \S|\[[^\]\n]+\]:|```[^`\n]*\n|<!--))|$/g;
const FENCE = /\n[ \t>]*(?:```|~~~)/;
const MAY_OPEN_OR_CLOSE = /```|~~~|-->|<!--|<\/?(?:script|style|pre|textarea)/i;

/**
 * An unindented fenced block, comment or definition that can be read in only one way. On Node's API
 * docs, a move takes several times as long if these go to the parser.
 */
const PLAIN_BLOCK =
  /(```[^`\r\n]*\r?\n(?:(?!```)[^])*?(?<=\n)```)\r?\n|<!(?=--)(?:(?!-->)[^])*?-->\r?\n(?![ \t])|\[(?! )[ -Z^-~]{1,999}\]: ([\w./#-]+)\r?\n(?=[[\r\n]|$)/dy;
/** The same for inline code and links, unless `NOT_PLAIN` matches in the rest of their section. */
const PLAIN_INLINE =
  /`[^`\r\n]+`(?!`)|\[(?:[^[\]`\\<\r\n]|`[^`<\r\n]+`(?!`)){0,999}\]\(([\p{L}\w./#:?=&%@+-]+)(?: "[^"\\\r\n]*")?\)/dgu;
const NOT_PLAIN = /[`\\<\t]|\][(:]|~~~|^[-+*>\d.) ]* {4}/m;

/** The parser's memory goes by the number of line breaks, brackets and other markers. */
const MARKER = /[\n\r\t[\]`<>\\]|[-*+.)] /g;
const PER_MARKER = { heap: 6000, total: 7000 };

/** Many times what a parse takes. Lists nested thousands deep take it far longer. */
const PARSE_TIME = { fixed: 10_000, perCharacter: 0.02 };

/**
 * Finds the code and the link destinations, in order, or throws a `ParseLimitError`. The parser is
 * slow, so it may skip each section in which `relevant`, a pattern with the `g` flag, has no match.
 */
export function findMarkdownSpans(text: string, isMdx: boolean, relevant: RegExp): MarkdownSpan[] {
  const mayBeRelevant = shortcutsEnabled() ? relevant : /$/g;
  const lastRelevant = findLastMatch(text, mayBeRelevant);
  if (lastRelevant === -1) return [];
  const markdown = maskUnclosed(maskUnclosed(text, /<!--/g, /-->/g), RAW_START, RAW_END)
    .replace(COMMENT_BEFORE_TEXT, maskAsWord)
    .replace(TAG_START, maskAsWord)
    .replace(BODY_MARKER, (line, indent: string) => `${indent}-   `.padEnd(line.length, "x"));
  const milliseconds = PARSE_TIME.fixed + PARSE_TIME.perCharacter * text.length;
  const allSpans = runWithTimeLimit(milliseconds, () => {
    const spans: MarkdownSpan[] = [];
    let [start, openingLine] = [0, ""];
    for (let end; start <= lastRelevant && start < text.length; start = end) {
      PLAIN_BLOCK.lastIndex = SECTION_END.lastIndex = start;
      const plainBlock = openingLine === "" && shortcutsEnabled() && PLAIN_BLOCK.exec(markdown);
      if (plainBlock) {
        const [, fence, destination] = plainBlock.indices ?? [];
        const range = fence ?? destination;
        if (range)
          spans.push({ kind: fence ? "codeBlock" : "destination", start: range[0], end: range[1] });
        end = PLAIN_BLOCK.lastIndex;
        continue;
      }
      SECTION_END.test(markdown);
      end = SECTION_END.lastIndex;
      const section = text.slice(start, end);
      if (!MAY_OPEN_OR_CLOSE.test(section) && section.search(mayBeRelevant) === -1) continue;
      const markers = section.length - section.replace(MARKER, "").length;
      const shortage = findMemoryShortageSync(multiplyEstimate(PER_MARKER, markers));
      if (shortage) throw new ParseLimitError(`it would take ${shortage}`);
      let found = openingLine === "" && shortcutsEnabled() && readPlainSection(section, start);
      if (!found) [found, openingLine] = parseSection(markdown, { start, end }, openingLine, isMdx);
      for (const span of found) spans.push(span);
    }
    return spans;
  });
  if (!allSpans) throw new ParseLimitError(`it takes over ${Math.floor(milliseconds / 1000)} s`);
  return allSpans;
}

function readPlainSection(section: string, offset: number): MarkdownSpan[] | undefined {
  if (NOT_PLAIN.test(section.replace(PLAIN_INLINE, "x"))) return undefined;
  return Array.from(section.matchAll(PLAIN_INLINE), ({ indices, 1: path }) => {
    const [start, end] = indices?.[path ? 1 : 0] ?? [0, 0];
    return { kind: path ? "destination" : "inlineCode", start: offset + start, end: offset + end };
  });
}

/**
 * Returns a section's spans, and the `openingLine` for the next section: the start of the block
 * that is still open, or "".
 */
function parseSection(
  markdown: string,
  { start, end }: Span,
  openingLine: string,
  isMdx: boolean,
): [MarkdownSpan[], string] {
  // The `x` at the end becomes a paragraph, unless a block is still open.
  const source = `${openingLine}\n${markdown.slice(start, end)}\n\nx`;
  const toFileOffset = ({ offset }: Token["start"]): number =>
    Math.min(end, start + Math.max(0, offset - openingLine.length - 1));
  const spans: MarkdownSpan[] = [];
  let isLaidOut = false as boolean;
  const afterExit = ({ type, start: from, end: to }: Token): undefined => {
    const kind = KINDS_BY_TOKEN[type];
    if (kind) spans.push({ kind, start: toFileOffset(from), end: toFileOffset(to) });
    // A fence inside a paragraph, or a line right under raw HTML, is indented only for layout.
    if (type === "paragraph") isLaidOut ||= FENCE.test(source.slice(from.offset, to.offset));
    if (type === "htmlFlow") isLaidOut ||= /^\r?\n[ >]*(?: {4}|\t)/.test(source.slice(to.offset));
  };
  // Emphasis changes no link, and is costly to resolve. MDX has no indented code.
  const extensions = [{ disable: { null: ["attention", ...(isMdx ? ["codeIndented"] : [])] } }];
  const tree = loadMdast().fromMarkdown(source, { extensions, mdastExtensions: [{ afterExit }] });
  const lastBlock = source.slice(tree.children.at(-1)?.position?.start.offset);
  const stillOpen = /`+|~+|<!--|<\w+/.exec(lastBlock)?.[0] ?? "";
  // A laid-out section is read as MDX, unless that would change the meaning of the next one.
  const asMdx = isLaidOut && !isMdx && parseSection(markdown, { start, end }, openingLine, true);
  return asMdx && asMdx[1] === stillOpen ? asMdx : [spans, stillOpen];
}
