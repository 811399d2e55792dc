import type { TextEdit } from "../../text/edits.js";
import { encodeName, rewritePath } from "../reference/escapes.js";
import { textOfPiece, type ComputedPath } from "./computed-path.js";

const BETWEEN_ARGUMENTS = /^(["'`])\s*,\s*\1$/;

/** Returns the edits that give a path this fixed part, or undefined if its text cannot take them. */
export function rewriteLiterals(
  text: string,
  { literals, keys }: ComputedPath,
  fixed: string,
): TextEdit[] | undefined {
  // The arguments at both ends that are still right stay as they are.
  const changing = [...literals];
  let middle = fixed;
  for (let first = changing[0]; first && changing.length > 1; first = changing[0]) {
    if (!middle.startsWith(`${textOfPiece(first)}/`)) break;
    middle = middle.slice(textOfPiece(first).length + 1);
    changing.shift();
  }
  for (let last = changing.at(-1); last && changing.length > 1; last = changing.at(-1)) {
    if (!middle.endsWith(`/${textOfPiece(last)}`)) break;
    middle = middle.slice(0, -textOfPiece(last).length - 1);
    changing.pop();
  }
  const [first, last] = [changing[0], changing.at(-1)];
  if (!first || !last) return undefined;

  const gapsOf = (some: typeof literals): string[] =>
    some.slice(1).map(({ start }, at) => text.slice(some[at]?.end, start));
  if (!gapsOf(changing).every((gap) => BETWEEN_ARGUMENTS.test(gap))) return undefined;
  const [gap = ""] = gapsOf(literals);
  const hasOneNameEach =
    BETWEEN_ARGUMENTS.test(gap) &&
    gap.startsWith(first.syntax.quote) &&
    literals.every(({ raw }) => !raw.includes("/"));
  if (first === last && !hasOneNameEach)
    return [first, ...(keys?.prefixes ?? [])].map((literal) => rewritePath(literal, middle));
  const names = middle.split("/").map((name) => encodeName(name, first));
  return [{ start: first.start, end: last.end, text: names.join(hasOneNameEach ? gap : "/") }];
}
