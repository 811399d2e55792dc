import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { formatSarif } from "../../src/index.js";
import { planIn, RULE } from "../staged/hooked.js";
import { type Files, plainFolder, PROJECT, withRules } from "../support/repo.js";

const SCHEMA = "node_modules/@microsoft/sarif-multitool-ts/assets/sarif-2.1.0.schema.json";
const URI = /^([\w.~:/?#@!$&'()*+,;=-]|%[0-9A-F]{2})*$/;
const validate = new Ajv2020({
  strict: false,
  unicodeRegExp: false,
  formats: { uri: URI, "uri-reference": URI, "date-time": true, uuid: true },
}).compile(JSON.parse(readFileSync(join(PROJECT, SCHEMA), "utf8")));

async function validLog(files: Files, ...rules: object[]) {
  const folder = plainFolder({ ...withRules(...rules), ...files });
  const log = JSON.parse(formatSarif(await planIn(folder, {})));
  validate(structuredClone(log));
  expect(validate.errors).toBeNull();
  return log;
}

it("is valid when there is nothing to report, and the schema can tell", async () => {
  const log = await validLog({ "a.ts": "" }, RULE);
  expect(log.runs[0].results).toEqual([]);
  expect(validate({ ...log, runs: [{ results: [] }] })).toBe(false);
});

it("is valid with places, paths, skipped files and odd names", async () => {
  const { runs } = await validLog(
    { "a: ö#%.ts": "😀 oldFn\n", b_c: "", "nul.ts": "oldFn\0" },
    { ...RULE, message: "Use xs[0](y)\x1b" },
    { id: "dashes", rename: "_", replace: "-", severity: "warning" },
  );
  const [{ tool, results, invocations }] = runs;
  const at = (uri: string, region?: object) => [
    { physicalLocation: { artifactLocation: { uri, uriBaseId: "%SRCROOT%" }, region } },
  ];
  expect(tool.driver.rules).toMatchObject([{ id: "new-fn" }, { id: "dashes" }]);
  expect(results).toEqual([
    {
      ruleId: "new-fn",
      ruleIndex: 0,
      level: "error",
      message: { text: "Use xs\\[0\\](y)\x1b" },
      locations: at("a%3A%20%C3%B6%23%25.ts", {
        startLine: 1,
        startColumn: 4,
        endLine: 1,
        endColumn: 9,
      }),
      properties: { fixable: true },
    },
    {
      ruleId: "dashes",
      ruleIndex: 1,
      level: "warning",
      message: { text: "move to b-c" },
      locations: at("b_c"),
      properties: { fixable: true },
    },
  ]);
  expect(invocations[0].toolExecutionNotifications).toMatchObject([
    { locations: [{ physicalLocation: { artifactLocation: { uri: "nul.ts" } } }] },
  ]);
});
