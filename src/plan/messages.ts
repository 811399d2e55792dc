import type { Finding } from "../rules/contract/matcher.js";
import type { Rule } from "../rules/contract/rule.js";
import { detached } from "./ledger.js";

/** The rule's own message, or else what its fix does, or else what it found. */
export function messageFor(rule: Rule, fix: string | undefined, obstacle?: string): string {
  const message = rule.message ?? fix ?? rule.summary;
  return obstacle === undefined ? message : `${message} (not fixed: ${obstacle})`;
}

export function describeFix(
  text: string,
  { start, end, replacement }: Finding,
): string | undefined {
  if (replacement === undefined) return undefined;
  return detached(`${brief(text.slice(start, end))} → ${brief(replacement)}`);
}

const MOST = 60;

function brief(text: string): string {
  if (text.length <= MOST && /^\S(.*\S)?$/.test(text)) return text;
  const head = text.slice(0, MOST * 4);
  const line = head.trim() === head ? head.replace(/\s*\n\s*/g, " ") : head;
  const cut = line.length > MOST || text.length > head.length ? `${line.slice(0, MOST)}…` : line;
  return cut !== "" && cut.trim() === cut ? cut : JSON.stringify(cut);
}

export function needsUnstaged(path: string): string {
  return `it needs ${path}, which is not staged; run \`repomend apply\``;
}
