import picocolors from "picocolors";
import type { Colors } from "picocolors/types.js";
import type { Excerpt, Plan, Violation } from "../../plan/types/plan.js";
import { escapeControls, escapeLine } from "../../text/messages/terminal-escapes.js";
import { pluralize } from "../../text/messages/wording.js";
import {
  type FormatOptions,
  selectViolations,
  createPathLocalizer,
  formatViolationPlace,
} from "./formatter.js";

/** Formats each violation as a clickable place with its line, then a count. Returns "" if there is none. */
export function formatPretty(plan: Plan, options: FormatOptions = {}): string {
  const violations = selectViolations(plan, options);
  if (violations.length === 0) return "";
  const colors = picocolors.createColors(options.color ?? false);
  const toLocalPath = createPathLocalizer(plan);
  const rows = violations.map((violation) => {
    const { path, line, severity, rule, message, excerpt } = violation;
    const place = escapeLine(formatViolationPlace(toLocalPath(path), violation));
    const tint = severity === "error" ? colors.red : colors.yellow;
    const head = `${colors.bold(place)}  ${tint(severity)}  ${colors.dim(escapeControls(rule))}  ${escapeControls(message.trim())}\n`;
    return excerpt && line !== null ? head + formatExcerpt(line, excerpt, colors, tint) : head;
  });
  return `${rows.join("")}${formatSummary(plan, violations, options.applied)}\n`;
}

function formatExcerpt(
  line: number,
  { text, start, end }: Excerpt,
  colors: Colors,
  tint: Colors["red"],
): string {
  const escape = (part: string): string => escapeControls(part.replaceAll("\t", "  "));
  // Each part is escaped from the line's start, as a CI runner's command may cross the match's edge.
  const prefix = escape(text.slice(0, start));
  const match = escape(text.slice(0, end)).slice(prefix.length);
  const gutter = (label: string): string =>
    colors.dim(`  ${label.padStart(String(line).length)} │`);
  const carets =
    " ".repeat(measureWidth(prefix)) + tint("^".repeat(Math.max(1, measureWidth(match))));
  return `${gutter(String(line))} ${escape(text)}\n${gutter("")} ${carets}\n`;
}

const WIDE_CHARACTERS =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/gu;

/** Returns the width in terminal cells. */
function measureWidth(text: string): number {
  return [...text.replace(/[\p{M}\p{Cf}]/gu, "").replace(WIDE_CHARACTERS, "  ")].length;
}

function formatSummary(plan: Plan, violations: readonly Violation[], applied = false): string {
  const total = violations.length;
  const files = pluralize(new Set(violations.map(({ path }) => path)).size, "file");
  const warnings = violations.filter(({ severity }) => severity === "warning").length;
  const count =
    pluralize(total, "violation") + (warnings ? ` (${pluralize(warnings, "warning")})` : "");
  if (applied) return `${count} ${total === 1 ? "remains" : "remain"} in ${files}.`;
  const fixable = violations.filter((violation) => violation.fixable).length;
  const which = fixable < total ? `${fixable} of them` : total === 1 ? "it" : "them";
  const command = `\`repomend apply${plan.target === "index" ? " --staged" : ""}\``;
  return `${count} in ${files}.${fixable > 0 ? ` ${command} fixes ${which}.` : ""}`;
}
