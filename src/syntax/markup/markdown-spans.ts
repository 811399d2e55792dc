// Finds the code and the links in Markdown with mdast-util-from-markdown, a section at a time.
import type { Token } from "mdast-util-from-markdown";
import { shortcutsEnabled } from "../../base/debug.js";
import { findMemoryShortageSync, multiplyEstimate } from "../../base/limits/memory.js";
import { runWithTimeLimit } from "../../base/limits/time.js";
import type { Span } from "../../text/edits.js";
import { findLastMatch, maskAsWord, maskUnclosed } from "./masking.js";
import { loadMdast } from "./parsers.js";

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
 * for HTML too, but MDX and many generators read Markdown there.
 */
const TAG_START = /<(?<!\][(:]\s*<)(?!!--|\/?(?:script|style|pre|textarea)\b(?![^<>]*\/>))/gi;

/**
 * A section ends before an unindented line that follows a blank one, or that starts a list item, a
 * definition, a fence or a comment. Only a fenced block or raw HTML can still be open there. So each
 * section is parsed by itself, which bounds the parser's memory.
 */
const SECTION_END = /\n(?:[ \t]*\r?\n(?=\S)|(?=[-*] \S|\[[^\]\n]+\]:|```[^`\n]*\n|<!--))|$/g;
const MAY_OPEN_OR_CLOSE = /```|~~~|-->|<!--|<\/?(?:script|style|pre|textarea)/i;

/**
 * An unindented fenced block, comment or definition that can be read in only one way. On Node's API
 * docs, a move takes several times as long if these go to the parser.
 */
const PLAIN_BLOCK =
  /(```[^`\r\n]*\r?\n(?:(?!```)[^])*?(?<=\n)```)\r?\n|<!(?=--)(?:(?!-->)[^])*?-->\r?\n|\[(?! )[ -Z^-~]{1,999}\]: ([\w./#-]+)\r?\n(?=[[\r\n]|$)/dy;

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
  const markdown = maskUnclosed(text, /<!--/g, /-->/g)
    .replace(TAG_START, maskAsWord)
    .replace(BODY_MARKER, (line, indent: string) => `${indent}-   `.padEnd(line.length, "x"));
  const parser = loadMdast();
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
      if (MAY_OPEN_OR_CLOSE.test(section) || section.search(mayBeRelevant) !== -1)
        openingLine = parseSection(parser, markdown, { start, end }, openingLine, isMdx, spans);
    }
    return spans;
  });
  if (!allSpans) throw new ParseLimitError(`it takes over ${Math.floor(milliseconds / 1000)} s`);
  return allSpans;
}

/**
 * Adds a section's spans to `spans`. `openingLine` is the start of the block that the sections
 * before it left open, or "". Returns the same for the next section.
 */
function parseSection(
  { fromMarkdown }: ReturnType<typeof loadMdast>,
  markdown: string,
  { start, end }: Span,
  openingLine: string,
  isMdx: boolean,
  spans: MarkdownSpan[],
): string {
  // The `x` at the end becomes a paragraph, unless a block is still open.
  const source = `${openingLine}\n${markdown.slice(start, end)}\n\nx`;
  const markers = source.length - source.replace(MARKER, "").length;
  const shortage = findMemoryShortageSync(multiplyEstimate(PER_MARKER, markers));
  if (shortage) throw new ParseLimitError(`it would take ${shortage}`);
  const toFileOffset = ({ offset }: Token["start"]): number =>
    Math.min(end, start + Math.max(0, offset - openingLine.length - 1));
  const addSpan = (token: Token): undefined => {
    const kind = KINDS_BY_TOKEN[token.type];
    if (kind) spans.push({ kind, start: toFileOffset(token.start), end: toFileOffset(token.end) });
  };
  // Emphasis changes no link, and is costly to resolve. MDX has no indented code.
  const disabled = ["attention", ...(isMdx ? ["codeIndented"] : [])];
  const lastBlock = fromMarkdown(source, {
    extensions: [{ disable: { null: disabled } }],
    mdastExtensions: [{ afterExit: addSpan }],
  }).children.at(-1);
  if (lastBlock?.type === "paragraph") return "";
  return /`+|~+|<!--|<\w+/.exec(source.slice(lastBlock?.position?.start.offset))?.[0] ?? "";
}
