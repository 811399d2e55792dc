import { expect, it } from "vitest";
import { loadConfig } from "../../src/index.js";
import { checkFile } from "../../src/plan/check-file.js";
import { createFileState } from "../../src/plan/file/file-state.js";
import { plainFolder } from "../support/repo.js";
import { planRules } from "../support/rules.js";

const RULES = [
  { id: "longer", text: "old", replace: "brand-new" },
  { id: "upper", regex: "new", replace: "NEW" },
  { id: "ban", text: "TODO" },
];
const TEXT = "old TODO\nold // repomend-ignore longer, lnger\n";

function deepFreeze<T>(value: T): T {
  if (typeof value !== "object" || value === null || ArrayBuffer.isView(value)) return value;
  Object.values(value).forEach(deepFreeze);
  return Object.freeze(value);
}

/** The file exists nowhere, and any write to an argument throws. */
async function check(text: string, more = {}) {
  const { rules, ruleIds } = await loadConfig({
    cwd: plainFolder().root,
    config: { rules: RULES },
  });
  const bytes = Buffer.from(text);
  const file = createFileState({
    path: "a.js",
    text,
    bytes,
    encoding: "utf-8",
    convertedByGit: false,
  });
  const options = {
    root: "/nowhere",
    base: "",
    timeout: 5000,
    signal: undefined,
    ruleIds,
    ...more,
  };
  return () => checkFile(rules, deepFreeze(structuredClone(file)), deepFreeze(options));
}

it("returns the findings with their edits, the new text and the notices", async () => {
  const { file, results, notices, skipped } = await (await check(TEXT))();
  expect(file.text).toBe("brand-NEW TODO\nold // repomend-ignore longer, lnger\n");
  const findings = results.flatMap((result) => result.findings);
  expect(
    findings.map(({ violation, status, finding }) => [
      violation.rule,
      violation.column,
      status,
      finding.edits,
    ]),
  ).toEqual([
    ["longer", 1, "fixed", [{ start: 0, end: 3, text: "brand-new" }]],
    ["upper", 1, "fixed", [{ start: 6, end: 9, text: "NEW" }]],
    ["ban", 5, "unfixable", undefined],
  ]);
  expect(notices[0]).toContain('a.js: a suppression comment names "lnger"');
  expect(skipped).toBeUndefined();
});

it("gives the same plain data on every call, however the calls overlap", async () => {
  const [run, other] = [await check(TEXT), await check("new old")];
  const [first, , second] = await Promise.all([run(), other(), run()]);
  expect(second).toEqual(first);
  expect(structuredClone(first)).toEqual(first);
});

it("declines every fix of a frozen file", async () => {
  const { file, results } = await (await check("old", { whyFrozen: "it is busy" }))();
  expect(file.text).toBe("old");
  expect(results[0].findings[0].violation).toMatchObject({
    fixable: false,
    message: "old → brand-new (not fixed: it is busy)",
  });
});

it("finds and fixes the same beside a move or symbol rule that has nothing to do", async () => {
  const folder = plainFolder({ "a.js": TEXT, "b.js": "TODO old old\n", "c.ts": "export let b;\n" });
  const idle = [
    { id: "move", move: "gone.js", to: "there.js" },
    { id: "symbol", symbol: "absent", in: "c.ts", replace: "b" },
  ];
  const alone = await planRules(folder, RULES);
  expect(alone.changes).toHaveLength(2);
  expect(await planRules(folder, [RULES[0], ...idle, ...RULES.slice(1)])).toEqual(alone);
});
