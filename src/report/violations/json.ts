import type { Change, Plan } from "../../plan/types/plan.js";
import type { Notice } from "../../text/messages/notices.js";
import { type FormatOptions, toPrintableJson, selectViolations } from "./formatter.js";

export function formatJson(plan: Plan, options: FormatOptions = {}): string {
  const violations = selectViolations(plan, options).map((violation) => {
    const { rule, severity, message, path, line, column, endLine, endColumn, fixable } = violation;
    return { rule, severity, message, path, line, column, endLine, endColumn, fixable };
  });
  const changes = plan.changes.flatMap(describeChange);
  return toPrintableJson({
    version: 1,
    violations,
    changes,
    skipped: plan.skipped,
    notices: listAllNotices(plan),
    summary: { files: plan.files, violations: violations.length, changes: changes.length },
  });
}

function listAllNotices(plan: Plan): Notice[] {
  const bySummary = new Map(plan.noticeGroups?.map(({ summary, notices }) => [summary, notices]));
  return plan.notices.flatMap((message) => bySummary.get(message) ?? { message });
}

/** A file that is both edited and renamed gets an entry for each, under its old path. */
function describeChange(change: Change): object[] {
  const { kind, path } = change;
  if (!("to" in change)) return [{ kind, path }];
  const isEdited = change.kind === "rename" && change.rewrite;
  return [...(isEdited ? [{ kind: "edit", path }] : []), { kind, path, to: change.to }];
}
