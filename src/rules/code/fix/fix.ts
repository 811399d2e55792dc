import type { Span } from "../../../text/edits.js";
import type { Shape } from "../js/shape.js";
import type { Statements } from "../js/statements.js";
import { contains, type Node } from "../syntax/node.js";
import type { Draft } from "./draft.js";

/** New code, and what decides how it fits among other code. */
export interface Code {
  readonly draft: Draft;
  readonly shape?: Shape | undefined;
  readonly statements?: Statements | undefined;
  /** It ends in a line comment, so nothing may follow on its line. */
  readonly endsInComment?: boolean;
  /** A line comment to put at the end of its line. */
  readonly trailer?: string;
}

/** The fix of one match, not yet fitted to its surroundings. */
export interface Fix extends Span {
  /** The node that is replaced: the match, or the statement that it is all of. */
  readonly node: Node;
  readonly code: Code;
  /** The fixes nested in it, last first. */
  readonly inner: readonly Fix[];
}

/** Thrown for a match that cannot be fixed safely; its message says why. */
export class Declined extends Error {}

export function isDeletion(fix: Fix): boolean {
  return fix.code.draft.head === "";
}

/** The outermost fixes that lie wholly in a span, in order. `fixes` are disjoint, last first. */
export function fixesWithin(fixes: readonly Fix[], span: Span): Fix[] {
  const found: Fix[] = [];
  const pending = [fixes];
  for (let list = pending.pop(); list; list = pending.pop()) {
    let low = 0;
    for (let high = list.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((list[middle]?.node.start ?? 0) >= span.end) low = middle + 1;
      else high = middle;
    }
    for (let fix = list[low]; fix && fix.node.end > span.start; fix = list[++low]) {
      if (contains(span, fix.node)) found.push(fix);
      else pending.push(fix.inner);
    }
  }
  return found.sort((a, b) => a.start - b.start);
}
