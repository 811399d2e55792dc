import type { TextFile } from "../rules/matcher.js";
import type { Span } from "../text/edits.js";
import { countUpTo, lineStarts } from "../text/lines.js";

const MARK = "repomend-ignore";
const DIRECTIVE = /repomend-ignore(-next-line|-file)?(?!\w|-\w)([^\r\n]{0,1000})/g;
/** What must stand before the mark on its line: nothing, or the opening of some kind of comment. */
const IN_COMMENT =
  /^\s*$|\/\/|\/\*|\(\*|\{-|--|[#;%!]|^\s*(\*|'|"\s|rem\s|::|\.\.\s|dnl\s|@\*)|\s'\s/i;
const END_OF_IDS = /(^|\s)--|-->|\*\/|\*\)|\*@|-\}|#\}|%\}|%>|#>|\?>/;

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
  if (!known.has(file)) known.set(file, file.text.includes(MARK) ? parse(file.text) : undefined);
  return known.get(file);
}

function parse(text: string): Suppressions {
  const starts = lineStarts(text);
  const wholeFile: Directive[] = [];
  const onLine = new Map<number, Directive[]>();
  const written = new Map<number, Directive>();
  for (const match of text.matchAll(DIRECTIVE)) {
    const [, reach, rest = ""] = match;
    const line = countUpTo(starts, match.index);
    const before = text.slice(Math.max(starts[line - 1] ?? 0, match.index - 1000), match.index);
    if (!IN_COMMENT.test(before) || /[\w"`-]$|\S\s*'$/.test(before.replace(/(--|\{-)$/, " ")))
      continue;
    const close = /-->|\*\//.exec(rest)?.index ?? rest.length;
    const names = rest.slice(0, END_OF_IDS.exec(rest)?.index).replace(/^:/, "");
    const directive = {
      start: match.index,
      end: match.index + match[0].length - rest.length + close,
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
      const [first, last] = [countUpTo(starts, start), countUpTo(starts, Math.max(start, end - 1))];
      const comment = written.get(first);
      const named = comment?.ids.includes(id) && start >= comment.start && end <= comment.end;
      return (
        named ||
        silence(wholeFile, id) ||
        silence(onLine.get(first), id) ||
        silence(onLine.get(last), id)
      );
    },
  };
}
