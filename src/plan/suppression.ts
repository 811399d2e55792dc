import type { TextFile } from "../rules/contract/matcher.js";
import { fenceOffsets, opensComment, opensMarkdownComment } from "../syntax/comments.js";
import type { Span } from "../text/edits.js";
import { countAtMost, lineStarts } from "../text/lines.js";

const MARK = "repomend-ignore";
const DIRECTIVE = /repomend-ignore(-next-line|-file)?(?!\w|-\w|[.,;?/](?:\s|$|\w))/gm;
/** How much of a line is read on either side of the mark. */
const WINDOW = 1000;
const END_OF_IDS = /(^|\s)(--|#|\/\/)|-->|\*[/)@}]|-?[#%]?\}|-?[%#?]>|--%>|[|=]#|\]\]|\{%|\)\s*$/;

interface Directive extends Span {
  /** The rules that it silences; none means all. */
  readonly ids: readonly string[];
}

/** The suppression comments of one text. */
export interface Suppressions {
  /** Every rule id that they name. */
  readonly ids: readonly string[];
  coverFile(id: string): boolean;
  /** True for a match that starts or ends on a suppressed line, or lies in such a comment itself. */
  cover(id: string, span: Span): boolean;
}

const known = new WeakMap<TextFile, Suppressions | undefined>();

export function suppressionsOf(file: TextFile): Suppressions | undefined {
  if (!known.has(file)) known.set(file, file.text.includes(MARK) ? parse(file) : undefined);
  return known.get(file);
}

function parse({ path, text }: TextFile): Suppressions {
  const starts = lineStarts(text);
  const wholeFile: Directive[] = [];
  const onLine = new Map<number, Directive[]>();
  const written = new Map<number, Directive>();
  const fences = /\.(mdx?|markdown)$/i.test(path) ? fenceOffsets(text) : undefined;
  for (const match of text.matchAll(DIRECTIVE)) {
    const [mark, reach] = match;
    const line = countAtMost(starts, match.index);
    const after = match.index + mark.length;
    const before = text.slice(Math.max(starts[line - 1] ?? 0, match.index - WINDOW), match.index);
    const rest = text.slice(after, after + WINDOW).replace(/[\r\n][^]*/, "");
    if (!opensComment(before, rest)) continue;
    if (fences) {
      // A code sample has comments of its own, which speak for their lines but not for the page.
      const inSample = countAtMost(fences, match.index) % 2 === 1;
      if (inSample ? reach === "-file" : !opensMarkdownComment(text, match.index)) continue;
    }
    const close = /-->|\*\//.exec(rest)?.index ?? rest.length;
    const names = rest.slice(0, END_OF_IDS.exec(rest)?.index).replace(/^:/, "");
    const directive = {
      start: match.index,
      end: after + close,
      ids: names.split(/[\s,]+/).filter((id) => /[\p{L}\p{N}]/u.test(id)),
    };
    written.set(line, directive);
    const target = reach ? line + 1 : line;
    if (reach === "-file") wholeFile.push(directive);
    else onLine.set(target, [...(onLine.get(target) ?? []), directive]);
  }
  const silence = (directives: readonly Directive[] | undefined, id: string): boolean =>
    directives?.some(({ ids }) => ids.length === 0 || ids.includes(id)) ?? false;
  return {
    ids: [...written.values()].flatMap(({ ids }) => ids),
    coverFile: (id) => silence(wholeFile, id),
    cover: (id, { start, end }) => {
      const [first, last] = [
        countAtMost(starts, start),
        countAtMost(starts, Math.max(start, end - 1)),
      ];
      const comment = written.get(first);
      const inComment = comment && start >= comment.start && end <= comment.end;
      return (
        (inComment && silence([comment], id)) ||
        silence(wholeFile, id) ||
        silence(onLine.get(first), id) ||
        silence(onLine.get(last), id)
      );
    },
  };
}
