import { byStart, type Span } from "../../../../text/edits.js";
import { countAtMost } from "../../../../text/lines.js";
import { contains, type SyntaxNode } from "../../syntax/node.js";
import type { OperandShape } from "../js/shape.js";
import type { StatementsShape } from "../js/statements.js";
import type { Rope } from "./rope.js";
import type { SourceLayout } from "./source-layout.js";

/** New code, with the facts that decide which parentheses, braces or semicolons it needs. */
export interface NewCode {
  readonly rope: Rope;
  readonly shape?: OperandShape | undefined;
  readonly statements?: StatementsShape | undefined;
  /** It ends in a line comment, so nothing may follow on its line. */
  readonly endsInComment?: boolean;
  /** A line comment to write after it, and after any `;` or `,` that follows it. */
  readonly trailingComment?: string;
  /** The expression in it, if it is one that was given JSX's braces or a shorthand's key. */
  readonly unwrapped?: NewCode | undefined;
  /** It is a capture that a nested fix has replaced whole, so its old nodes say nothing about it. */
  readonly isReplaced?: boolean;
  /** It is part of some text. If it is empty, the white space around it stays. */
  readonly isText?: boolean;
  /** It is an index in brackets, which takes the place of the `.` before its hole too. */
  readonly replacesDot?: boolean;
}

/** The fix of one match, not yet fitted to the code around it. */
export interface MatchFix extends Span {
  /** The node that is replaced: the match, or the statement that consists of it. */
  readonly node: SyntaxNode;
  readonly code: NewCode;
  /** The fixes nested in it, in reverse source order. */
  readonly nested: readonly MatchFix[];
}

/** A span of the source, and the final code that a fix puts there. A deletion may have two. */
export interface PlacedFix extends Span {
  readonly fix: MatchFix;
  readonly rope: Rope;
}

/** The script or capture that fixes lie in. The code around a capture will not stay around it. */
export interface PlacementBounds extends Span {
  readonly oldParent?: SyntaxNode | undefined;
  /** A fix that replaces the whole capture. It is fitted later, to the capture's hole. */
  readonly wholeFix?: MatchFix | undefined;
}

/** The state of placing a list of fixes, from first to last. */
export interface FixPlacement {
  readonly layout: SourceLayout;
  readonly bounds: PlacementBounds;
  readonly fixesByStart: ReadonlyMap<number, MatchFix>;
  readonly placed: PlacedFix[];
  /** Whether each statement that a fix changed is left with no semicolon, by its end offset. */
  readonly lacksSemicolonAt: Map<number, boolean>;
}

/** Thrown for a match that cannot be fixed safely. Its message tells the user why. */
export class FixDeclined extends Error {}

export function isDeletion({ code }: Pick<MatchFix, "code">): boolean {
  return code.rope.head === "" && !code.isText;
}

/** The outermost fixes inside a span, in source order. `fixes` must be disjoint and reversed. */
export function findFixesWithin(fixes: readonly MatchFix[], span: Span): MatchFix[] {
  const within: MatchFix[] = [];
  const pending = [fixes];
  for (let list = pending.pop(); list; list = pending.pop()) {
    // Skip the fixes that start after the span. Negated, their offsets are in ascending order.
    let index = countAtMost(list, -span.end, ({ node }) => -node.start);
    for (let fix = list[index]; fix && fix.node.end > span.start; fix = list[++index]) {
      if (contains(span, fix.node)) within.push(fix);
      else pending.push(fix.nested);
    }
  }
  return within.sort(byStart);
}
