import type { Plan, Violation } from "../../plan/types/plan.js";
import { escapeControls } from "../../text/messages/terminal-escapes.js";
import { type FormatOptions, selectViolations, formatViolationPlace } from "./formatter.js";

/** Workflow commands, which GitHub Actions shows as annotations on the lines. */
export function formatGithub(plan: Plan, options: FormatOptions = {}): string {
  const notices = plan.skipped.map(({ path, reason }) => {
    const message = `Skipped ${escapeControls(path)}: ${reason}`;
    return formatCommand("notice", { file: path, title: "repomend" }, message);
  });
  return [...selectViolations(plan, options).map(formatAnnotation), ...notices].join("");
}

function formatAnnotation(violation: Violation): string {
  const { severity, path, line, column, endLine, endColumn, rule, message } = violation;
  // GitHub takes columns only for an annotation on one line.
  const columns = line === endLine ? { col: column, endColumn } : {};
  // The text repeats the place, as the job's log shows nothing else and GitHub caps annotations.
  const text = `${formatViolationPlace(escapeControls(path), violation)}: ${rule}: ${message}`;
  return formatCommand(severity, { file: path, line, endLine, ...columns, title: rule }, text);
}

function formatCommand(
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
