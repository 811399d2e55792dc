import type { Finding } from "../../rules/contract/matcher.js";
import type { Rule } from "../../rules/contract/rule.js";

/** The next steps that messages suggest. These are the planner's only words about commands or flags. */
export const ADVICE = {
  runOnDisk: "run `repomend apply`",
  includeUntracked: "--untracked updates them too",
  stageIt: "move it by hand, and `git add` it",
  setConflictPolicy: "set onConflict (--on-conflict)",
  checkOutOrExclude:
    "Check them out with `git sparse-checkout add`, or leave them out with --exclude.",
};

export function violationMessage(rule: Rule, fix?: string, whyNotFixed?: string): string {
  const message = rule.message ?? fix ?? rule.summary;
  return whyNotFixed === undefined ? message : `${message} (not fixed: ${whyNotFixed})`;
}

export function describeFix(text: string, finding: Finding): string | undefined {
  const { start, end, replacement } = finding;
  if (replacement === undefined) return undefined;
  return copyString(`${abbreviate(text.slice(start, end))} → ${abbreviate(replacement)}`);
}

const MAX_LENGTH = 60;

/** One short line. It is quoted if it is empty, or has white space at either end. */
function abbreviate(text: string): string {
  if (text.length <= MAX_LENGTH && /^\S(.*\S)?$/.test(text)) return text;
  const head = text.slice(0, MAX_LENGTH * 4);
  const line = head.trim() === head ? head.replace(/\s*\n\s*/g, " ") : head;
  const isCut = line.length > MAX_LENGTH || text.length > head.length;
  const short = isCut ? `${line.slice(0, MAX_LENGTH)}…` : line;
  return short !== "" && short.trim() === short ? short : JSON.stringify(short);
}

/** In V8, a slice keeps alive the whole string that it was cut from. This copy does not. */
export function copyString(text: string): string {
  return ` ${text}`.slice(1);
}
