import type { Change, Plan } from "../plan/types/plan.js";
import { type FormatOptions, inertJson, listed } from "./format.js";

export function formatJson(plan: Plan, options: FormatOptions = {}): string {
  const violations = listed(plan, options).map(
    ({ rule, severity, message, path, line, column, endLine, endColumn, fixable }) => ({
      rule,
      severity,
      message,
      path,
      line,
      column,
      endLine,
      endColumn,
      fixable,
    }),
  );
  const changes = plan.changes.flatMap(describe);
  return inertJson({
    version: 1,
    violations,
    changes,
    skipped: plan.skipped,
    summary: { files: plan.files, violations: violations.length, changes: changes.length },
  });
}

/** A file that is both edited and renamed gets an entry for each, under its old path. */
function describe(change: Change): object[] {
  const { kind, path } = change;
  if (!("to" in change)) return [{ kind, path }];
  const edited = change.kind === "rename" && change.rewrite;
  return [...(edited ? [{ kind: "edit", path }] : []), { kind, path, to: change.to }];
}
