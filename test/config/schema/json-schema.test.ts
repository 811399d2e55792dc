import { readFileSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import { expect, it } from "vitest";
import { loadConfig } from "../../../src/index.js";
import { plainFolder, PROJECT } from "../../support/repo.js";

const schema = JSON.parse(readFileSync(join(PROJECT, "schema.json"), "utf8"));
const accepts = new Ajv({ strict: true }).compile(schema);

it.each([
  [
    true,
    { text: "a", replace: "b", preserveCase: true, include: "*.ts", examples: [{ before: "a" }] },
  ],
  [true, { regex: "a", dotAll: true, severity: "warning", exclude: ["x"] }],
  [true, { map: { a: "b" }, paths: true }],
  [true, { code: { kind: "debugger_statement" }, language: "ts" }],
  [true, { code: "f($A)", where: { A: { regex: "^x" } } }],
  [true, { symbol: "a", in: "a.ts", replace: "b" }],
  [true, { pipe: ["cat"] }],
  [true, { rename: "a", replace: "b", part: "dirs", onConflict: "skip" }],
  [true, { copy: "a", to: "b", substitute: { a: "b" } }],
  [true, { delete: "a" }],
  [false, { text: "a", replce: "b" }],
  [false, { text: "a", regex: "b" }],
  [false, { text: "" }],
  [false, { text: "a", replace: 1 }],
  [false, { map: { a: 1 } }],
  [false, { map: [] }],
  [false, { move: "a" }],
  [false, { pipe: "cat" }],
  [false, { rename: "a", part: "all" }],
])("the schema and the validator both say %s of %j", async (valid, rule) => {
  const config = { $schema: "schema.json", maxFileSize: "1M", rules: [{ id: "a", ...rule }] };
  expect(accepts(config)).toBe(valid);
  expect(
    await loadConfig({ cwd: plainFolder().root, config }).then(
      () => true,
      () => false,
    ),
  ).toBe(valid);
});

it("describes every key of every kind", () => {
  const keys = schema.properties.rules.items.anyOf.flatMap(({ properties }) =>
    Object.entries(properties),
  );
  expect(keys.length).toBeGreaterThan(100);
  expect(keys.filter(([, value]) => !value.description).map(([name]) => name)).toEqual([]);
});
