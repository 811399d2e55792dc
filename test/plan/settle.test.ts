import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder } from "../support/repo.js";
import { applyRules, failure, places, planRules, rewrite } from "../support/rules.js";

describe("rules", () => {
  it("run in order, and repeat until nothing changes", async () => {
    expect(await rewrite("a", { text: "b", replace: "c" }, { text: "a", replace: "b" })).toBe("c");
    expect(await rewrite(`a${" ".repeat(64)}b`, { regex: "  ", replace: " " })).toBe("a b");
  });

  it("see what earlier rules did, across kinds", async () => {
    const repo = gitRepo({
      "a.js": "export function oldFn() {}\n",
      "b.js": 'import { oldFn } from "./a.js";\noldFn(x);\n',
    });
    const rules = [
      { text: "(x,", replace: "(y,", include: "*.mjs" },
      { move: "a.js", to: "lib/a.js" },
      { symbol: "oldFn", in: "lib/a.js", replace: "newFn" },
      { code: "newFn($A)", replace: "newFn($A, 1)" },
      { rename: "^b\\.js$", replace: "b.mjs" },
    ];
    await applyRules(repo, rules);
    expect(repo.read("b.mjs")).toBe('import { newFn } from "./lib/a.js";\nnewFn(y, 1);\n');
    expect((await planRules(repo, rules)).violations).toEqual([]);
  });

  it.each([
    [[{ regex: "^", replace: "#" }]],
    [[{ regex: ".", replace: "$&".repeat(300) }]],
    [
      [
        { text: "a", replace: "b" },
        { text: "b", replace: "a" },
      ],
    ],
    [[{ rename: "^", replace: "x" }]],
  ])("that never settle are refused: %j", async (rules) => {
    expect(await failure(rewrite("a", ...rules))).toMatch(
      /^rule: rule "r\d" does not settle.*\na\.txt\n.*once: true/,
    );
  });

  it("marked once run only when asked for, and then once", async () => {
    const folder = plainFolder({ a: "x" });
    const rules = [
      { id: "mark", regex: "^", replace: "#", once: true },
      { text: "x", replace: "y" },
    ];
    await applyRules(folder, rules);
    expect(folder.read("a")).toBe("y");
    await applyRules(folder, rules, { rules: ["mark"] });
    await applyRules(folder, rules, { once: true });
    expect(folder.read("a")).toBe("##y");
    expect(await failure(planRules(folder, rules, { rules: ["mrak"] }))).toContain(
      'Did you mean "mark"?',
    );
  });
});

describe("violations", () => {
  it("lie in the file as it is, and what remains lies in the file as it will be", async () => {
    const folder = plainFolder({ "old.txt": "\ufeff😀 grow ban\r\nlast" });
    const plan = await planRules(folder, [
      { id: "ban", text: "ban", severity: "warning", message: "No." },
      { text: "grow", replace: "one\ntwo" },
      { text: "last", replace: "end" },
      { rename: "old", replace: "new" },
    ]);
    expect(places(plan.violations)).toEqual([
      "old.txt",
      "old.txt:1:4",
      "old.txt:1:9",
      "old.txt:2:1",
    ]);
    expect(plan.remaining).toMatchObject([
      {
        rule: "ban",
        severity: "warning",
        message: "No.",
        path: "new.txt",
        line: 2,
        column: 5,
        endLine: 2,
        endColumn: 8,
        fixable: false,
      },
    ]);
  });

  it("are listed once, however many passes meet them", async () => {
    const plan = await planRules(plainFolder({ a: "ban ((x))" }), [
      { text: "ban" },
      { regex: "\\((x)\\)", replace: "$1" },
    ]);
    expect(places(plan.violations)).toEqual(["a:1:1", "a:1:6"]);
  });

  it("do not remain when a later rule removes them", async () => {
    const plan = await planRules(plainFolder({ a: "ban" }), [
      { text: "ban" },
      { text: "ban", replace: "ok" },
    ]);
    expect(plan.remaining).toEqual([]);
  });
});
