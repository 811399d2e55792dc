import { splitLines } from "../text/lines.js";
import { findInMarkup } from "./html.js";
import {
  blank,
  groupSpan,
  referenceAt,
  shiftReferences,
  withoutUnclosed,
  type Reference,
} from "./reference/reference.js";
import { scanScript } from "./script/imports-in-tokens.js";

const TITLE = String.raw`(?:\s+(?:"[^"]*"|'[^']*'|\([^()]*\)))?`;
const INLINE_LINK = new RegExp(
  String.raw`(?<!\\)\]\(\s*(?:<([^<>\n]*)>|((?:[^\s()\\]|\\.|\([^\s()]*\)){1,2000}))${TITLE}\s*\)`,
  "dg",
);
const DEFINITION = new RegExp(
  String.raw`^[ \t>]*\[(?!\^)[^\]\n]+\]:\s*(?:<([^<>\n]*)>|(\S+))${TITLE}[ \t]*$`,
  "dgm",
);
const CODE_SPAN_OR_COMMENT =
  /<!--[\s\S]*?-->|(?<![`\\])(`+)(?!`)(?:(?!\n\s*\n)[\s\S]){1,5000}?(?<!`)\1(?!`)/g;
const MDX_STATEMENTS = /^(?:import|export)\s.*(?:\r?\n.+)*/gm;
const LIST_MARKER = /^ *(?:[-*+]|\d+[.)]) +/;

/** Finds links, images, link definitions, HTML paths and MDX's imports, outside code. */
export function findInMarkdown(text: string, isMdx: boolean): Reference[] {
  const prose = withoutUnclosed(withoutCodeBlocks(text, isMdx), /<!--/g, /-->/g).replace(
    CODE_SPAN_OR_COMMENT,
    blank,
  );
  const links = [...prose.matchAll(INLINE_LINK), ...prose.matchAll(DEFINITION)].flatMap((link) => {
    const span = groupSpan(link, 1, 2);
    const quote = link[1] === undefined ? "" : ">";
    if (!span || /\{[{%]|\$\{/.test(link[0])) return [];
    return [referenceAt(text, span, "page", { escapes: "markdown", quote, url: true })];
  });
  const imports = [...(isMdx ? prose.matchAll(MDX_STATEMENTS) : [])].flatMap(
    (block) => shiftReferences({ references: scanScript(block[0]) }, block.index).references,
  );
  return [...links, ...findInMarkup(prose, false), ...imports];
}

function withoutCodeBlocks(text: string, isMdx: boolean): string {
  let fence: string | undefined;
  let inParagraph = false;
  // The column at which the text of each open list item starts.
  const margins: number[] = [];
  const isCode = (line: string): boolean => {
    const content = line
      .replace(/^(?: *> ?)+/, "")
      .replaceAll("\t", "    ")
      .trimEnd();
    if (fence !== undefined) {
      const marks = content.trimStart();
      if (marks.startsWith(fence) && /^(?:`+|~+)$/.test(marks)) fence = undefined;
      return true;
    }
    if (content === "") return (inParagraph = false);
    const indent = content.search(/\S/);
    while (indent < (margins.at(-1) ?? 0)) margins.pop();
    if (!isMdx && !inParagraph && indent >= (margins.at(-1) ?? 0) + 4) return true;
    // Documentation generators indent the body of a `!!! note` or a `=== "tab"` like an item's.
    const margin = LIST_MARKER.exec(content)?.[0].length;
    if (margin !== undefined) margins.push(margin);
    else if (/^ *(?:!!!|\?\?\?\+?|===) /.test(content)) margins.push(indent + 4);
    fence = /^ *(`{3,}(?!.*`)|~{3,})/.exec(content.slice(margin))?.[1];
    inParagraph = fence === undefined && !/^ *#+ /.test(content);
    return fence !== undefined;
  };
  return splitLines(text)
    .map((line) => (isCode(line) ? blank(line) : line))
    .join("");
}
