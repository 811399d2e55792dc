import type { Plan, Violation } from "../plan/types/plan.js";
import { escapeControls } from "../text/terminal-escapes.js";
import { type FormatOptions, listed, placeOf } from "./format.js";

/** Workflow commands, which GitHub Actions shows as annotations on the lines. */
export function formatGithub(plan: Plan, options: FormatOptions = {}): string {
  return [
    ...listed(plan, options).map(annotation),
    ...plan.skipped.map(({ path, reason }) =>
      command(
        "notice",
        { file: path, title: "repomend" },
        `Skipped ${escapeControls(path)}: ${reason}`,
      ),
    ),
  ].join("");
}

function annotation(violation: Violation): string {
  const { severity, path, line, column, endLine, endColumn, rule, message } = violation;
  // GitHub takes columns only for an annotation on one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  // The job's log shows only the text, and is all that there is past GitHub's cap on annotations.
  const text = `${placeOf(escapeControls(path), violation)}: ${rule}: ${message}`;
  return command(severity, { file: path, line, endLine, ...columns, title: rule }, text);
}

function command(
  name: string,
  properties: Record<string, string | number | null | undefined>,
  message: string,
): string {
  const escape = (text: string, special: RegExp): string =>
    escapeControls(text, "\r\n\t").replace(special, encodeURIComponent);
  const pairs = Object.entries(properties)
    .filter(([, value]) => value !== null && value !== undefined)
    .map(([key, value]) => `${key}=${escape(String(value), /[%\r\n:,]/g)}`);
  return `::${name} ${pairs.join(",")}::${escape(message, /[%\r\n]/g)}\n`;
}
