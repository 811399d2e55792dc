import picocolors from "picocolors";
import type { Excerpt, Plan, Violation } from "../plan/types/plan.js";
import { escapeControls, escapeLine } from "../text/terminal-escapes.js";
import { pluralize } from "../text/wording.js";
import { type FormatOptions, listed, localPaths, placeOf } from "./format.js";

type Colors = ReturnType<typeof picocolors.createColors>;

/** Each violation as a clickable place and its line, then a count. Empty when there is none. */
export function formatPretty(plan: Plan, options: FormatOptions = {}): string {
  const violations = listed(plan, options);
  if (violations.length === 0) return "";
  const colors = picocolors.createColors(options.color ?? false);
  const local = localPaths(plan);
  const rows = violations.map((violation) => {
    const { path, line, severity, rule, message, excerpt } = violation;
    const place = escapeLine(placeOf(local(path), violation));
    const tint = severity === "error" ? colors.red : colors.yellow;
    const head = `${colors.bold(place)}  ${tint(severity)}  ${colors.dim(escapeControls(rule))}  ${escapeControls(message.trim())}\n`;
    return excerpt && line !== null ? head + frame(line, excerpt, colors, tint) : head;
  });
  return `${rows.join("")}${summary(plan, violations, options)}\n`;
}

function frame(
  line: number,
  { text, start, end }: Excerpt,
  colors: Colors,
  tint: Colors["red"],
): string {
  const shown = (part: string): string => escapeControls(part.replaceAll("\t", "  "));
  // Escaped as one line, since a runner's command may lie across an edge of the match.
  const lead = shown(text.slice(0, start));
  const match = shown(text.slice(0, end)).slice(lead.length);
  const gutter = (label: string): string =>
    colors.dim(`  ${label.padStart(String(line).length)} │`);
  const marks = " ".repeat(widthOf(lead)) + tint("^".repeat(Math.max(1, widthOf(match))));
  return `${gutter(String(line))} ${shown(text)}\n${gutter("")} ${marks}\n`;
}

const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uf900-\ufaff\uff00-\uff60]/gu;

/** In terminal cells. */
function widthOf(text: string): number {
  return [...text.replace(/[\p{M}\p{Cf}]/gu, "").replace(WIDE, "  ")].length;
}

function summary(plan: Plan, violations: readonly Violation[], { applied }: FormatOptions): string {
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
