import { type Draft, draftOf, type Part, textOf } from "./draft.js";
import type { Page } from "./page.js";

/** Statements in braces: on their line if they take one, or else indented on lines of their own. */
export function braced(page: Page, draft: Draft, indent: string): Part[] {
  if (draft.head === "") return ["{}"];
  if (!/\n|\/\//.test(textOf(page, draft))) return ["{ ", draft, " }"];
  const deeper = indent + (page.indentUnit() ?? "  ");
  const inside = { ...draftOf(page, [draft]), shift: { from: indent, to: deeper } };
  return ["{", { indent: deeper }, inside, { indent }, "}"];
}
