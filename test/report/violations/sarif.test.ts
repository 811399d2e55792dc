import { readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { computeRollingHashes } from "@microsoft/sarif";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, it } from "vitest";
import { formatSarif } from "../../../src/index.js";
import { planIn, RULE } from "../../staged/hooked.js";
import { type Files, plainFolder, PROJECT, withRules } from "../../support/repo.js";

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
      partialFingerprints: { primaryLocationLineHash: computeRollingHashes("😀 oldFn\n").get(1) },
      properties: { fixable: true },
    },
    {
      ruleId: "dashes",
      ruleIndex: 1,
      level: "warning",
      message: { text: "move to b-c" },
      locations: at("b_c", { startLine: 1, startColumn: 1, endLine: 1, endColumn: 1 }),
      partialFingerprints: { primaryLocationLineHash: computeRollingHashes("").get(1) },
      properties: { fixable: true },
    },
  ]);
  expect(invocations[0].toolExecutionNotifications).toMatchObject([
    { locations: [{ physicalLocation: { artifactLocation: { uri: "nul.ts" } } }] },
  ]);
});

it("doubles braces in every message string, and leaves none empty", async () => {
  const { runs } = await validLog(
    { a: "oldFn ban" },
    { ...RULE, id: "{0}", message: "Write {a: {0}}" },
    { id: "silent", text: "ban", message: " " },
  );
  const [{ tool, results }] = runs;
  expect(results.map(({ ruleId, message }) => [ruleId, message.text])).toEqual([
    ["{0}", "Write {{a: {{0}}}}"],
    ["silent", "silent"],
  ]);
  expect(tool.driver.rules[0]).toMatchObject({
    id: "{0}",
    shortDescription: { text: "{{0}}" },
    fullDescription: { text: "The rule {{0}} of this repository's repomend config." },
    help: { text: expect.stringContaining('"repomend check --rule {{0}}"') },
  });
});

it("gives each line the fingerprint that GitHub computes for it", async () => {
  const text = `\ufeffoldFn é\r\n\r \n${"\t oldFn( 1 );\n".repeat(30)}other\n😀oldFn`;
  const [{ results }] = (await validLog({ "a.ts": text }, RULE)).runs;
  const expected = computeRollingHashes(text);
  const found = results.map((result) => result.partialFingerprints.primaryLocationLineHash);
  expect(found).toEqual(
    results.map(({ locations }) => expected.get(locations[0].physicalLocation.region.startLine)),
  );
  expect(new Set(found).size).toBe(32);
});

it("gives a fingerprint to a path that has no text", async () => {
  const folder = plainFolder(withRules({ id: "dashes", rename: "_", replace: "-" }));
  symlinkSync("nowhere", folder.path("a_b"));
  const [{ results }] = JSON.parse(formatSarif(await planIn(folder, {}))).runs;
  expect(results[0].partialFingerprints.primaryLocationLineHash).toMatch(/^[0-9a-f]+:1$/);
});
