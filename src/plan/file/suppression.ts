import { RepomendError } from "../../base/errors.js";
import { memoizeWeakly, once } from "../../base/memoize.js";
import { addToGroup } from "../../base/multimap.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import type { TextFile } from "../../rules/contract/matcher.js";
import { startsComment, startsMarkdownComment } from "../../syntax/comments.js";
import { findCodeBlocks } from "../../syntax/markdown.js";
import { ParseLimitError } from "../../syntax/markup/markdown-spans.js";
import type { Span } from "../../text/edits.js";
import { countAtMost, findLineStarts } from "../../text/lines.js";

const KEYWORD = "repomend-ignore";
const DIRECTIVE = /repomend-ignore(-next-line|-file)?(?!\w|-\w|[.,;?/](?:\s|$|\w))/gm;
/** How many characters of a line are read on either side of the keyword. */
const CONTEXT_LENGTH = 1000;
/** The start of a reason, or the end of a comment in any language. */
const END_OF_IDS = /(^|\s)(--|#|\/\/)|-->|\*[/)@}]|-?[#%]?\}|-?[%#?]>|--%>|[|=]#|\]\]|\{%|\)\s*$/;

interface SuppressionComment extends Span {
  /** The rules that it silences. If empty, it silences all of them. */
  readonly ids: readonly string[];
}

export interface Suppressions {
  /** Every rule id that they name. */
  readonly ids: readonly string[];
  silencesFile(id: string): boolean;
  /** True for a match that starts or ends on a suppressed line, or lies in such a comment itself. */
  silencesMatch(id: string, span: Span): boolean;
}

/** Returns undefined if the file does not hold the keyword. */
export const suppressionsOf = memoizeWeakly((file: TextFile) =>
  file.text.includes(KEYWORD) ? readSuppressions(file) : undefined,
);

function readSuppressions(file: TextFile): Suppressions {
  const { text } = file;
  const starts = findLineStarts(text);
  const lineAt = (offset: number): number => countAtMost(starts, offset);
  const forWholeFile: SuppressionComment[] = [];
  const byTargetLine = new Map<number, SuppressionComment[]>();
  const byOwnLine = new Map<number, SuppressionComment>();
  const countsInMarkdown = fileKindOf(file.path) === "markdown" && createMarkdownFilter(file);
  for (const { index: start, 0: directive, 1: suffix } of text.matchAll(DIRECTIVE)) {
    const line = lineAt(start);
    const end = start + directive.length;
    const before = text.slice(Math.max(starts[line - 1] ?? 0, start - CONTEXT_LENGTH), start);
    const after = text.slice(end, end + CONTEXT_LENGTH).replace(/[\r\n][^]*/, "");
    if (!startsComment(before, after)) continue;
    if (countsInMarkdown && !countsInMarkdown(start, suffix === "-file")) continue;
    const idList = after.slice(0, END_OF_IDS.exec(after)?.index).replace(/^:/, "");
    const comment = {
      start,
      end: end + (/-->|\*\//.exec(after)?.index ?? after.length),
      ids: idList.split(/[\s,]+/).filter((id) => /[\p{L}\p{N}]/u.test(id)),
    };
    byOwnLine.set(line, comment);
    if (suffix === "-file") forWholeFile.push(comment);
    else addToGroup(byTargetLine, suffix ? line + 1 : line, comment);
  }
  const silences = (comments: readonly SuppressionComment[] | undefined, id: string): boolean =>
    comments?.some(({ ids }) => ids.length === 0 || ids.includes(id)) ?? false;
  return {
    ids: [...byOwnLine.values()].flatMap(({ ids }) => ids),
    silencesFile: (id) => silences(forWholeFile, id),
    silencesMatch: (id, { start, end }) => {
      const comment = byOwnLine.get(lineAt(start));
      const isInComment = comment && start >= comment.start && end <= comment.end;
      return (
        (isInComment && silences([comment], id)) ||
        silences(forWholeFile, id) ||
        silences(byTargetLine.get(lineAt(start)), id) ||
        silences(byTargetLine.get(lineAt(Math.max(start, end - 1))), id)
      );
    },
  };
}

/**
 * In Markdown's prose, only Markdown's own comments count. In a code block any comment does, but it
 * cannot silence the whole file, since the block is only a sample.
 */
function createMarkdownFilter({
  path,
  text,
}: TextFile): (offset: number, isForFile: boolean) => boolean {
  const codeBlocks = once(() => {
    try {
      return findCodeBlocks(text, path.endsWith(".mdx"), new RegExp(KEYWORD, "g"));
    } catch (thrown) {
      if (!(thrown instanceof ParseLimitError)) throw thrown;
      throw new RepomendError("io", `cannot read the suppression comments of ${path}`, {
        details: [thrown.message],
        hint: "Exclude the file, or split it.",
      });
    }
  });
  const isInCode = (offset: number): boolean =>
    offset < (codeBlocks()[countAtMost(codeBlocks(), offset, ({ start }) => start) - 1]?.end ?? 0);
  return (offset, isForFile) => {
    const countsInProse = startsMarkdownComment(text, offset);
    return isForFile ? countsInProse && !isInCode(offset) : countsInProse || isInCode(offset);
  };
}
