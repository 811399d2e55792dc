// Python's grammar reads `[*a.b()]` as a call of `*a.b`. Parentheses after the star correct that.
import type { Span } from "../../../text/edits.js";
import { findNodeFor } from "../syntax/node.js";
import { maskedTextOf, type Script, treeOf } from "../syntax/script.js";
import { addCharacters, type Respelling } from "./respell.js";

const STARTS_WITH_OPERAND = ["attribute", "call", "subscript", "binary_operator"];

/** Returns undefined if the script is read rightly as it is. */
export async function respellPython(script: Script): Promise<Respelling | undefined> {
  const text = maskedTextOf(script);
  if (!text.includes("*")) return undefined;
  let near = await treeOf(script);
  const any = STARTS_WITH_OPERAND.map((kind) => ({ kind }));
  const stars = near.native.findAll({ rule: { kind: "list_splat", nthChild: 1, inside: { any } } });
  const groups = stars.flatMap((native): Span[] => {
    const star = (near = findNodeFor(near, native));
    let whole = star;
    while (whole.parent?.start === star.start && STARTS_WITH_OPERAND.includes(whole.parent.kind))
      whole = whole.parent;
    return whole === star ? [] : [{ start: star.start + 1, end: whole.end }];
  });
  if (groups.length === 0) return undefined;
  const insertions = [
    ...groups.map(({ end }) => [end, ")"] as const),
    ...groups.map(({ start }) => [start, "("] as const),
  ];
  return { ...addCharacters(text, insertions), cutOut: [] };
}
