import { nameToBytes } from "../files/names.js";
import type { Plan, Violation } from "../plan/plan.js";
import { ownVersion } from "../own-package.js";
import { type FormatOptions, inertJson, listed } from "./format.js";

/** SARIF 2.1.0, for code scanning. */
export function formatSarif(plan: Plan, options: FormatOptions = {}): string {
  const violations = listed(plan, options);
  const levels = new Map(violations.map(({ rule, severity }) => [rule, severity]));
  const indexes = new Map([...levels.keys()].map((id, index) => [id, index]));
  const rules = [...levels].map(([id, level]) => ({
    id,
    shortDescription: textOf(id),
    defaultConfiguration: { level },
  }));
  const notifications = plan.skipped.map(({ path, reason }) => ({
    level: "note",
    message: textOf(`Skipped: ${reason}`),
    locations: [locationOf(path)],
  }));
  return inertJson({
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "repomend", version: ownVersion(), rules } },
        columnKind: "utf16CodeUnits",
        invocations: [{ executionSuccessful: true, toolExecutionNotifications: notifications }],
        results: violations.map((violation) => ({
          ruleId: violation.rule,
          ruleIndex: indexes.get(violation.rule),
          level: violation.severity,
          message: textOf(violation.message),
          locations: [locationOf(violation.path, regionOf(violation))],
          properties: { fixable: violation.fixable },
        })),
      },
    ],
  });
}

/** `[text](target)` is a link in a SARIF message, so quoted code must not look like one. */
function textOf(text: string): { text: string } {
  return { text: text.replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}

function regionOf({ line, column, endLine, endColumn }: Violation): object | undefined {
  return line === null ? undefined : { startLine: line, startColumn: column, endLine, endColumn };
}

function locationOf(path: string, region?: object): object {
  const uri = nameToBytes(path)
    .toString("latin1")
    .replace(
      /[^\w./~-]/g,
      (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`,
    );
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } };
}
