import { ownVersion } from "../base/install/own-package.js";
import { nameToBytes } from "../base/paths.js";
import type { Plan, Violation } from "../plan/types/plan.js";
import { type FormatOptions, inertJson, listed } from "./format.js";
import { fingerprintsOf } from "./sarif-fingerprints.js";

/** SARIF 2.1.0, for code scanning. */
export function formatSarif(plan: Plan, options: FormatOptions = {}): string {
  const violations = listed(plan, options);
  const levels = new Map(violations.map(({ rule, severity }) => [rule, severity]));
  const indexes = new Map([...levels.keys()].map((id, index) => [id, index]));
  const rules = [...levels].map(([id, level]) => ({
    id,
    shortDescription: textOf(id),
    fullDescription: textOf(`The rule ${id} of this repository's repomend config.`),
    help: textOf(helpFor(id)),
    defaultConfiguration: { level },
  }));
  const notifications = plan.skipped.map(({ path, reason }) => ({
    level: "note",
    message: textOf(`Skipped: ${reason}`),
    locations: [locationOf(path)],
  }));
  const fingerprints = fingerprintsOf(plan.root, violations);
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
          message: textOf(violation.message.trim() === "" ? violation.rule : violation.message),
          locations: [locationOf(violation.path, regionOf(violation))],
          partialFingerprints: { primaryLocationLineHash: fingerprints.get(violation) },
          properties: { fixable: violation.fixable },
        })),
      },
    ],
  });
}

function helpFor(id: string): string {
  return [
    `"repomend check --rule ${id}" lists this rule's violations.`,
    `"repomend apply --rule ${id}" fixes those that have a fix.`,
    `To allow one, put "repomend-ignore ${id}" in a comment on its line, or "repomend-ignore-file ${id}" in a comment in its file.`,
  ].join(" ");
}

/**
 * A message string, of a result, a notification or a rule. In these `{0}` is a placeholder and
 * `[text](target)` a link (SARIF 3.11.5 and 3.11.6), so quoted code must not look like either.
 */
function textOf(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}

/** GitHub requires a whole region, so a violation by a path gets the start of its file. */
function regionOf({ line, column, endLine, endColumn }: Violation): object {
  return {
    startLine: line ?? 1,
    startColumn: column ?? 1,
    endLine: endLine ?? 1,
    endColumn: endColumn ?? 1,
  };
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
