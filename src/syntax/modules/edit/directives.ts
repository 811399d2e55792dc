// Finds the comments that tell a tool about the next line. They go when that line does, because they
// would otherwise apply to other code.
import type { Span } from "../../../text/edits.js";
import type { AnalysedScript } from "../scopes.js";

const DIRECTIVE =
  /^\/[/*]+\s*(?:@ts-(?:ignore|expect-error)|[\w:-]+-next-line|(?:prettier|biome|oxfmt|dprint|deno-lint|deno-fmt)-ignore(?![\w-])|(?:istanbul|[cv]8|node:coverage) ignore next|\$Flow(?:FixMe|ExpectedError|Ignore)|noinspection\b)/;

/** `comment` includes its `//` or its opening mark. */
export function isNextLineDirective(comment: string): boolean {
  return DIRECTIVE.test(comment);
}

/** The directives among the comments that stand on lines of their own, right above `offset`. */
export function findDirectivesAbove({ text, comments }: AnalysedScript, offset: number): Span[] {
  const directives: Span[] = [];
  let below = offset;
  for (const { start, end } of comments.filter((comment) => comment.end <= offset).reverse()) {
    const before = text.slice(text.lastIndexOf("\n", start) + 1, start);
    if (text.slice(end, below).trim() !== "" || before.trim() !== "") break;
    if (isNextLineDirective(text.slice(start, end))) directives.push({ start, end });
    below = start;
  }
  return directives;
}

/** Takes the lines that are directives out of the space between two items of a list. */
export function withoutDirectives(gap: string): string {
  return gap.replace(/\r?\n[ \t]*(\/\/.*|\/\*(?:(?!\*\/).)*\*\/)/g, (line, comment: string) =>
    isNextLineDirective(comment) ? "" : line,
  );
}
