import { describe, expect, it } from "vitest";
import { gitRepo, plainFolder, withRules } from "../../../support/repo.js";
import { applyRules, failure, places, planRules } from "../../../support/rules.js";

const SIZE = { given: 'import { size } from "./lib/size"', code: "size($A)", replace: "$A.length" };
const LIBRARY = { "lib/size.ts": "export const size = (xs) => xs.length;\nexport default size;\n" };

describe("a relative specifier in given", () => {
  it("means that file, through aliases and each kind of re-export", async () => {
    const folder = plainFolder({
      ...LIBRARY,
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./*"] } } }',
      "lib/index.ts": 'export * from "./size";\nexport * from "../all";\n',
      "all.ts": 'export * from "./lib";\nexport * as sizes from "./lib/size.js";\n',
      "renamed.ts": 'import { size } from "@/lib";\nexport { size as count };\n',
      "common.cjs": 'module.exports = { ...require("./lib"), n: require("./renamed").count };\n',
      "own.ts": 'export * from "./lib";\nexport const size = () => 0;\n',
      "a.ts": 'import { size } from "@/lib/size.js"; size(x);',
      "b.ts": 'import { sizes } from "./all"; sizes.size(x);',
      "c.ts": 'import { count } from "./renamed"; count(x);',
      "d.cjs": 'const c = require("./common.cjs"); c.n(x); c.size(x);',
      "no1.ts": 'import { size } from "./own"; size(x);',
      "no2.ts": 'import { size } from "lib/size"; size(x);',
    });
    const { violations, notices, skipped } = await planRules(folder, [SIZE]);
    expect(violations.map(({ path }) => path)).toEqual(["a.ts", "b.ts", "c.ts", "d.cjs", "d.cjs"]);
    expect([...notices, ...skipped]).toEqual([]);
  });

  it("does not take a file's namespace for its default export", async () => {
    const folder = plainFolder({
      ...LIBRARY,
      "a.ts": 'import * as all from "./lib/size"; all.size; all.default;',
    });
    const { violations } = await planRules(folder, [
      { given: 'import d from "./lib/size"', code: "d" },
    ]);
    expect(places(violations)).toEqual(["a.ts:1:46"]);
  });

  it.each([
    ["export const get = 1; export default new Map();", ["c.js"]],
    ["export const get = 1; const all = { get }; export { all as default };", ["a.js", "c.js"]],
    ["exports.get = 1;", ["a.js", "c.js"]],
  ])(
    "is a member of the default export unless the file shows otherwise: %s",
    async (api, paths) => {
      const folder = plainFolder({
        "api.js": api,
        "barrel.js": 'export * from "./api.js"; export default new Map();',
        "a.js": 'import cache from "./api.js"; cache.get(1);',
        "b.js": 'import cache from "./barrel.js"; cache.get(1);',
        "c.js": 'import * as api from "./api.js"; api.get(1);',
      });
      const rule = { given: 'import { get } from "./api.js"', code: "get($A)" };
      const { violations } = await planRules(folder, [rule]);
      expect(violations.map(({ path }) => path)).toEqual(paths);
    },
  );

  it("is not that file with a query, and is passed on by an exported pattern", async () => {
    const folder = plainFolder({
      ...LIBRARY,
      "pass.ts": 'import * as all from "./lib/size"; export const { size } = all;',
      "a.ts": 'import { size } from "./lib/size.ts?raw"; size(x);',
      "b.ts": 'import { size } from "./pass"; size(x);',
    });
    const { violations } = await planRules(folder, [SIZE]);
    expect(violations.map(({ path }) => path)).toEqual(["b.ts"]);
  });

  it("is followed to where an earlier rule moved the file", async () => {
    const folder = plainFolder({
      "size.ts": LIBRARY["lib/size.ts"],
      "a.ts": 'import { size } from "./size";\nsize(x);\n',
    });
    await applyRules(folder, [{ move: "size.ts", to: "lib/" }, SIZE]);
    expect(folder.read("a.ts")).toBe("x.length;\n");
  });

  it("gets a notice if there is no such file, whose importers are still fixed", async () => {
    const folder = plainFolder({ "a.ts": 'import { size } from "./lib/size.js";\nsize(x);\n' });
    const { notices } = await applyRules(folder, [SIZE]);
    expect(notices).toEqual([
      expect.stringContaining("given names ./lib/size, which is not in the project"),
    ]);
    expect(folder.read("a.ts")).toBe("x.length;\n");
  });

  it("spares a file that cannot reach it from being parsed", async () => {
    const folder = plainFolder({
      ...LIBRARY,
      "a.ts": 'import { size } from "./b"; size(x) ) ??',
      "b.ts": "",
    });
    expect((await planRules(folder, [SIZE])).skipped).toEqual([]);
  });
});

describe("a relative specifier in using", () => {
  const LOG = {
    code: "console.log($A)",
    replace: "log($A)",
    using: 'import { log } from "./lib/log.js"',
  };
  const FILES = { "lib/log.ts": "export const log = (x) => console.log(x);\n" };

  it("is rewritten for each file, and its own file is left out", async () => {
    const folder = plainFolder({
      ...FILES,
      "lib/index.ts": 'export * from "./log.js";\n',
      "lib/log/a.ts": "console.log(1);\n",
      "b.ts": 'import { z } from "./lib/log";\nconsole.log(z);\n',
      "c.ts": 'import { log as print } from "./lib";\nconsole.log(1);\n',
    });
    await applyRules(folder, [LOG]);
    expect(["lib/log.ts", "lib/log/a.ts", "b.ts", "c.ts"].map((path) => folder.read(path))).toEqual(
      [
        FILES["lib/log.ts"],
        'import { log } from "../log.js";\nlog(1);\n',
        'import { log, z } from "./lib/log";\nlog(z);\n',
        'import { log as print } from "./lib";\nprint(1);\n',
      ],
    );
  });

  it("must name a file", async () => {
    const folder = plainFolder({ "a.ts": "console.log(1);" });
    expect(await failure(planRules(folder, [LOG]))).toContain(
      "using names ./lib/log.js, which is not in the project",
    );
  });

  it.each([
    ["./lib", "./lib/size"],
    ["./lib/size", "./lib"],
  ])("moves imports from %s to %s, and then rests", async (from, to) => {
    const folder = plainFolder({
      ...LIBRARY,
      "lib/index.ts": 'export { size } from "./size";\n',
      "a.ts": `import { size } from "${from}";\nsize(x);\n`,
    });
    const rule = {
      given: `import { size } from "${from}"`,
      code: "size",
      replace: "size",
      using: `import { size } from "${to}"`,
    };
    await applyRules(folder, [rule]);
    expect(folder.read("a.ts")).toBe(`import { size } from "${to}";\nsize(x);\n`);
    expect((await planRules(folder, [rule])).violations).toEqual([]);
  });

  it("starts at the current folder in a one-off, and at the config's once it is saved", () => {
    const repo = gitRepo({ ...FILES, ...withRules(), "lib/a.ts": "console.log(1);\n" });
    const flags = [
      "--global",
      "console",
      "--using",
      'import { log } from "./log.js"',
      "--save",
      "log",
      "--write",
    ];
    expect(
      repo.run("--cwd", "lib", "replace", "--code", "console.log($A)", "log($A)", ...flags).status,
    ).toBe(0);
    repo.write({ "lib/b.ts": "console.log(1);\n" }).git("add", ".");
    expect(repo.run("apply").status).toBe(0);
    for (const path of ["lib/a.ts", "lib/b.ts"])
      expect(repo.read(path)).toBe('import { log } from "./log.js";\nlog(1);\n');
  });
});

describe("a fix and its import", () => {
  const RULE = {
    id: "r",
    given: 'import { old } from "m"',
    code: "old($A)",
    replace: "fresh($A)",
    using: 'import { fresh } from "n"',
  };
  const TWO_USES = 'import { old } from "m";\nold(1);\nold(2);\n';
  const ONE_FIXED = 'import { old } from "m";\nimport { fresh } from "n";\nold(1);\nfresh(2);\n';

  it("is a require in a package that is CommonJS", async () => {
    const folder = plainFolder({
      "p/package.json": '{ "type": "commonjs" }',
      "p/a.js": "old(1);\n",
      "b.js": "old(1);\n",
    });
    await applyRules(folder, [{ ...RULE, given: undefined }]);
    expect(folder.read("p/a.js")).toBe('const { fresh } = require("n");\nfresh(1);\n');
    expect(folder.read("b.js")).toBe('import { fresh } from "n";\nfresh(1);\n');
  });

  it.each([
    [[false, true], ONE_FIXED],
    [[false, false], TWO_USES],
  ])("follow the answers %j of a reviewer", async (answers, after) => {
    const folder = plainFolder({ "a.js": TWO_USES });
    const asked = [];
    const review = async ({ message }) => answers[asked.push(message) - 1];
    await applyRules(folder, [RULE], { review });
    expect(asked).toEqual(["old(1) → fresh(1)", "old(2) → fresh(2)"]);
    expect(folder.read("a.js")).toBe(after);
  });

  it("are made together under --changed-lines", () => {
    const repo = gitRepo({ ...withRules(RULE), "a.js": TWO_USES.replace("old(2);\n", "") });
    repo.write({ "a.js": TWO_USES }).git("add", ".");
    expect(repo.run("apply", "--staged", "--changed-lines").status).toBe(0);
    expect(repo.read("a.js")).toBe(ONE_FIXED);
  });

  it("is an import in a package of ES modules, whatever the file looks like", async () => {
    const folder = plainFolder({
      "package.json": '{ "type": "module" }',
      "a.js": '"use strict";\nold(1);\n',
    });
    await applyRules(folder, [{ ...RULE, given: undefined }]);
    expect(folder.read("a.js")).toBe('"use strict";\nimport { fresh } from "n";\nfresh(1);\n');
  });

  it("has the style of an import that an earlier rule removed", async () => {
    const folder = plainFolder({
      "a.js": "import { x } from 'x'\nold(x(1))\n",
      "b.js": "var { x } = require('x');\nold(x(1));\n",
    });
    const drop = { given: 'import { x } from "x"', code: "x($A)", replace: "$A" };
    await applyRules(folder, [drop, { ...RULE, given: undefined }]);
    expect(folder.read("a.js")).toBe("import { fresh } from 'n'\nfresh(1)\n");
    expect(folder.read("b.js")).toBe("var { fresh } = require('n');\nfresh(1);\n");
  });

  const GAP = "\n//\n//\n//\n";
  const STAGED = `import { old } from "m";${GAP}old(1);${GAP}`;
  it.each([
    [
      "uses the old import",
      `${STAGED}use(old);\n`,
      `import { fresh } from "n";\nimport { old } from "m";${GAP}fresh(1);${GAP}use(old);\n`,
    ],
    [
      "changed the import's line",
      STAGED.replace("{ old }", "{ old, z }"),
      `import { old, z } from "m";\nimport { fresh } from "n";${GAP}fresh(1);${GAP}`,
    ],
    [
      "changed the fix's line",
      STAGED.replace("old(1)", "old(2)"),
      `import { old } from "m";${GAP}old(2);${GAP}`,
    ],
    ["deleted the fix's line", STAGED.replace("old(1);", ""), `${GAP.slice(1)}${GAP}`],
    ["hid the matched name", STAGED.replace("//", "function w(old) {") + "}\n", undefined],
    ["took the matched name from elsewhere", STAGED.replace('"m"', '"z"'), undefined],
    ["declared the new name", `${STAGED}let fresh;\n`, undefined],
    ["does not parse", `${STAGED}old(\n`, undefined],
  ])("reach a working copy whose unstaged work %s, or it is left alone", (_, working, after) => {
    const repo = gitRepo(withRules(RULE));
    repo.write({ "a.js": STAGED }).git("add", ".");
    const { status, stderr } = repo.write({ "a.js": working }).run("apply", "--staged");
    expect(status).toBe(0);
    expect(repo.git("show", ":a.js")).toBe(`import { fresh } from "n";${GAP}fresh(1);${GAP}`);
    expect(repo.read("a.js")).toBe(after ?? working);
    expect(stderr.includes("fixed in the index, but not on disk: a.js")).toBe(after === undefined);
  });

  const GLOBAL = { id: "r", globals: "old", code: "old($A)", replace: "old($A, 0)" };
  const TO_GLOBAL = { ...GLOBAL, given: RULE.given, replace: "old($A)" };
  it.each([
    [GLOBAL, `${GAP}old(1);${GAP}`, "function old() {}\n", undefined],
    [TO_GLOBAL, STAGED, "other();\n", `${GAP.slice(1)}old(1);${GAP}other();\n`],
    [TO_GLOBAL, STAGED, "old.member;\n", undefined],
  ])(
    "reach a working copy only if a global means the same there: %#",
    (rule, staged, more, after) => {
      const repo = gitRepo(withRules(rule));
      repo.write({ "a.js": staged }).git("add", ".");
      const { status, stderr } = repo.write({ "a.js": staged + more }).run("apply", "--staged");
      expect(status).toBe(0);
      expect(repo.read("a.js")).toBe(after ?? staged + more);
      expect(stderr.includes("fixed in the index, but not on disk: a.js")).toBe(
        after === undefined,
      );
    },
  );
});
