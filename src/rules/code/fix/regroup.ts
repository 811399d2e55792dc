import type { Span } from "../../../text/edits.js";
import { contains, covering, type Node, sameSpan } from "../syntax/node.js";
import { treeOf } from "../syntax/script.js";
import { type Group, visit } from "./draft.js";
import type { Page } from "./page.js";
import type { Patch } from "./place.js";

interface Placed extends Span {
  readonly group: Group;
}

const INSIDE_OUT_ROUNDS = 4;

/**
 * For a language whose operators are not tabled: parses the fixed script, and puts parentheses
 * around each capture or replacement that did not come out as one node. Gives the owners of those
 * that parentheses do not hold together either.
 */
export async function regroup(page: Page, patches: readonly Patch[]): Promise<object[]> {
  for (let round = 0; ; round++) {
    const { text, groups } = render(page, patches);
    if (groups.length === 0) return [];
    let near = await treeOf({ grammar: page.grammar, offset: 0, text });
    const torn = groups.filter((placed) => !holds(page, (near = covering(near, placed)), placed));
    const bare = torn.filter(({ group }) => !group.parenthesized);
    if (bare.length === 0) return torn.map(({ group }) => group.owner);
    // Parentheses around an inner group may mend the outer one. Groups are listed as they end.
    for (const [index, placed] of bare.entries()) {
      const inner = bare[index - 1];
      if (!inner || !contains(placed, inner) || round >= INSIDE_OUT_ROUNDS)
        placed.group.parenthesized = true;
    }
  }
}

function render(page: Page, patches: readonly Patch[]): { text: string; groups: Placed[] } {
  let text = "";
  let done = 0;
  const starts: number[] = [];
  const groups: Placed[] = [];
  for (const { start, end, draft } of patches) {
    text += page.text.slice(done, start);
    visit(page, draft, {
      text: (piece) => (text += piece),
      source: (span) => (text += page.text.slice(span.start, span.end)),
      group(group, edge) {
        if (edge === "start") starts.push(text.length);
        else groups.push({ start: starts.pop() ?? 0, end: text.length, group });
      },
    });
    done = end;
  }
  return { text: text + page.text.slice(done), groups };
}

function holds(page: Page, node: Node, placed: Placed): boolean {
  if (node.kind === "ERROR") return false;
  if (!sameSpan(node, placed)) return /string|comment/.test(node.kind);
  if (placed.group.parenthesized) return /paren|tuple/.test(node.kind);
  return page.grammar.name !== "python" || !breaksOutsideBrackets(node);
}

function isBracketed(node: Node): boolean {
  return /^[)\]}]$/.test(node.last?.kind ?? "") || node.kind === "string";
}

/** The Python grammar accepts a line break after an operator, which Python does not. */
function breaksOutsideBrackets(expression: Node): boolean {
  if (!expression.text.includes("\n")) return false;
  for (let above = expression.parent; above; above = above.parent)
    if (isBracketed(above)) return false;
  const pending = [expression];
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isBracketed(node) && node.kind !== "subscript") continue;
    for (const [index, child] of node.children.entries()) {
      if (/^[([{]$/.test(child.kind)) break;
      const before = node.children[index - 1];
      const gap =
        before?.kind === "line_continuation"
          ? ""
          : node.source.slice(before?.end ?? child.start, child.start);
      if (/(?<!\\\r?)\n/.test(gap)) return true;
      pending.push(child);
    }
  }
  return false;
}
