import type { Rule } from "../../rules/contract/rule.js";
import { applyEdits, type TextEdit } from "../../text/edits.js";
import type { OverlayFile } from "../overlay.js";

/** One change, for a person to accept or refuse. */
export interface Proposal {
  readonly rule: string;
  readonly path: string;
  readonly message: string;
  /** The lines around an edit, before and after it. `line` is the number of the first. */
  readonly context?: { readonly line: number; readonly before: string; readonly after: string };
}

export type Review = (proposal: Proposal) => Promise<boolean>;

/** Asks about a change, known by its rule, file and offset in the original. */
export type Reviewer = (
  rule: Rule,
  file: OverlayFile,
  offset: number,
  proposal: () => Proposal,
) => Promise<boolean>;

/** A change that was refused is not asked about again in a later pass. */
export function reviewer(review: Review): Reviewer {
  const refused = new Set<string>();
  return async (rule, file, offset, proposal) => {
    const key = `${rule.id}\0${file.firstPath}\0${offset}`;
    if (!refused.has(key) && !(await review(proposal()))) refused.add(key);
    return !refused.has(key);
  };
}

const LINES_AROUND = 3;
const MOST_AROUND = 400;

export function contextOf(
  text: string,
  edits: readonly TextEdit[],
  lineAt: (offset: number) => number,
): Proposal["context"] {
  const [first = 0, last = 0] = [edits[0]?.start, edits.at(-1)?.end];
  const lead = text
    .slice(Math.max(0, first - MOST_AROUND), first)
    .split("\n")
    .slice(-LINES_AROUND - 1)
    .join("\n");
  const tail = text
    .slice(last, last + MOST_AROUND)
    .split("\n")
    .slice(0, LINES_AROUND + 1)
    .join("\n");
  const from = first - lead.length;
  const before = text.slice(from, last + tail.length);
  const shifted = edits.map((edit) => ({
    ...edit,
    start: edit.start - from,
    end: edit.end - from,
  }));
  return { line: lineAt(from), before, after: applyEdits(before, shifted) };
}
