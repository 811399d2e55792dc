import { LEVEL, plainShape, shapeOf } from "../js/shape.js";
import { statementsOf } from "../js/statements.js";
import { sameSpan } from "../syntax/node.js";
import type { Capture } from "./anatomy.js";
import { draftOf, type Part } from "./draft.js";
import { type Code, type Fix, fixesWithin } from "./fix.js";
import type { Page } from "./page.js";
import { place } from "./place.js";

/** A capture's code, with the fixes that are nested in it. */
export function capturedCode(page: Page, capture: Capture, nested: readonly Fix[]): Code {
  const { nodes, start, end, role } = capture;
  const fixes = fixesWithin(nested, capture);
  const [first] = fixes;
  const only = nodes.length === 1 ? nodes[0] : undefined;
  const whole = only && first && sameSpan(first.node, only) ? first : undefined;
  const { patches, openAt } = place(page, fixes, { start, end, floor: nodes[0]?.parent, whole });
  const parts: Part[] = [];
  let done = start;
  for (const patch of patches) {
    parts.push({ start: done, end: patch.start }, patch.draft);
    done = patch.end;
  }
  parts.push({ start: done, end });
  const draft = { ...draftOf(page, parts), origin: { start, end } };

  // An expression never ends in a comment, but a statement with no semicolon may.
  let last = role === "expression" ? undefined : nodes.at(-1);
  while (last?.end === end && last.children.length > 0) last = last.children.at(-1);
  const endsInComment = last?.isComment === true && /^(?:\/\/|#)/.test(last.text);
  if (page.grammar.family !== "js") return { draft, endsInComment };
  if (role === "statement" || role === "block") {
    const own = whole?.code.statements ?? statementsOf(nodes);
    const final = fixes.at(-1);
    const statements = {
      ...own,
      open: openAt.get(nodes.findLast(({ isComment }) => !isComment)?.end ?? end) ?? own.open,
      takesElse: own.takesElse || (final?.node.end === end && !!final.code.statements?.takesElse),
    };
    return { draft, statements, endsInComment };
  }
  if (whole) return { draft, shape: whole.code.shape };
  if (!only) {
    const isList = role === "expression";
    return { draft, endsInComment, shape: isList ? plainShape("list", LEVEL.sequence) : undefined };
  }
  const shape = shapeOf(only);
  const final = fixes.at(-1);
  const typed = final?.end === end && final.code.shape?.endsInType && draft.last !== ")";
  return { draft, endsInComment, shape: shape && typed ? { ...shape, endsInType: true } : shape };
}
