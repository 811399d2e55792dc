import { applyEdits, type TextEdit } from "../../text/edits.js";

/** One change, for a person to accept or refuse. */
export interface Proposal {
  readonly rule: string;
  readonly path: string;
  readonly message: string;
  /** The lines around an edit, before and after it. `line` is the number of the first. */
  readonly context?: { readonly line: number; readonly before: string; readonly after: string };
}

export type Review = (proposal: Proposal) => Promise<boolean>;

/** `id` tells a change from the rule's others, and is the same in every pass. */
export type Reviewer = (proposal: Proposal, id: string) => Promise<boolean>;

/** Remembers each refusal, so that a later pass does not ask about the same change again. */
export function createReviewer(review: Review): Reviewer {
  const refused = new Set<string>();
  return async (proposal, id) => {
    const key = `${proposal.rule}\0${id}`;
    if (!refused.has(key) && !(await review(proposal))) refused.add(key);
    return !refused.has(key);
  };
}

const CONTEXT_LINES = 3;
const MAX_CONTEXT_LENGTH = 400;

export function cutEditContext(
  text: string,
  edits: readonly TextEdit[],
  lineAt: (offset: number) => number,
): Proposal["context"] {
  const [first = 0, last = 0] = [edits[0]?.start, edits.at(-1)?.end];
  const linesAbove = text.slice(Math.max(0, first - MAX_CONTEXT_LENGTH), first).split("\n");
  const linesBelow = text.slice(last, last + MAX_CONTEXT_LENGTH).split("\n");
  const from = first - linesAbove.slice(-CONTEXT_LINES - 1).join("\n").length;
  const to = last + linesBelow.slice(0, CONTEXT_LINES + 1).join("\n").length;
  const after = applyEdits(text.slice(0, to), edits).slice(from);
  return { line: lineAt(from), before: text.slice(from, to), after };
}
