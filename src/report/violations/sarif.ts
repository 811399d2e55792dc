import { ownVersion } from "../../base/install/own-package.js";
import { nameToBytes } from "../../base/paths.js";
import type { Plan, Violation } from "../../plan/types/plan.js";
import { type FormatOptions, toPrintableJson, selectViolations } from "./formatter.js";
import { computeFingerprints } from "./sarif-fingerprints.js";

/** SARIF 2.1.0, for code scanning. */
export function formatSarif(plan: Plan, options: FormatOptions = {}): string {
  const violations = selectViolations(plan, options);
  const levels = new Map(violations.map(({ rule, severity }) => [rule, severity]));
  const indexes = new Map([...levels.keys()].map((id, index) => [id, index]));
  const rules = [...levels].map(([id, level]) => ({
    id,
    shortDescription: toMessage(id),
    fullDescription: toMessage(`The rule ${id} of this repository's repomend config.`),
    help: toMessage(formatRuleHelp(id)),
    defaultConfiguration: { level },
  }));
  const notifications = plan.skipped.map(({ path, reason }) => ({
    level: "note",
    message: toMessage(`Skipped: ${reason}`),
    locations: [toSarifLocation(path)],
  }));
  const fingerprints = computeFingerprints(plan.root, violations);
  return toPrintableJson({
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
          message: toMessage(violation.message.trim() === "" ? violation.rule : violation.message),
          locations: [toSarifLocation(violation.path, toRegion(violation))],
          partialFingerprints: { primaryLocationLineHash: fingerprints.get(violation) },
          properties: { fixable: violation.fixable },
        })),
      },
    ],
  });
}

function formatRuleHelp(id: string): string {
  return [
    `"repomend check --rule ${id}" lists this rule's violations.`,
    `"repomend apply --rule ${id}" fixes those that have a fix.`,
    `To allow one, put "repomend-ignore ${id}" in a comment on its line, or "repomend-ignore-file ${id}" in a comment in its file.`,
  ].join(" ");
}

/**
 * Builds the message of a result, a notification or a rule. In a message, `{0}` is a placeholder and
 * `[text](target)` a link (SARIF 3.11.5 and 3.11.6), so quoted code must not look like either.
 */
function toMessage(text: string): { text: string } {
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\](?=\()/g, "\\[$1\\]") };
}

/** GitHub requires a whole region, so a violation without a line gets the start of its file. */
function toRegion({ line, column, endLine, endColumn }: Violation): object {
  return {
    startLine: line ?? 1,
    startColumn: column ?? 1,
    endLine: endLine ?? 1,
    endColumn: endColumn ?? 1,
  };
}

function toSarifLocation(path: string, region?: object): object {
  const encode = (byte: string): string =>
    `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, "0")}`;
  const bytes = nameToBytes(path).toString("latin1");
  const uri = bytes.replace(/[^\w./~-]/g, encode);
  return { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } };
}
