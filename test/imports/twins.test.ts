import { expect, it } from "vitest";
import { undo } from "../../src/index.js";
import { commit, fixStaged, hookedRepo, ruledRepo, stage, status } from "../staged/hooked.js";
import { gitRepo } from "../support/repo.js";
import { applyRules, planRules } from "../support/rules.js";

const contents = (repo) => Object.fromEntries(repo.list().map((path) => [path, repo.read(path)]));
const renames = ({ changes }) =>
  Object.fromEntries(changes.filter(({ to }) => to).map(({ path, to }) => [path, to]));
const idOf = (path: string) => `_${Buffer.from(path).toString("hex")}`;
const named = (...paths: string[]) => Object.fromEntries(paths.map((path) => [path, idOf(path)]));
const TO_SPEC = { rename: String.raw`\.test\.ts$`, replace: ".spec.ts" };

it("every runner's snapshots go with their test, and nothing else does", async () => {
  const twins = [
    "__snapshots__/@.snap",
    "__snapshots__/@.snap.ios",
    "__screenshots__/@/x.png",
    "@-snapshots/deep/x.png",
    "snapshots/@.snap",
    "snapshots/@.md",
    "@.snapshot",
  ];
  const at = (folder: string, name: string) => twins.map((one) => folder + one.replace("@", name));
  const others = [
    "a/__snapshots__/x.test.tsx.snap",
    "a/x.test.ts.md",
    "__snapshots__/x.test.ts.snap",
  ];
  const repo = gitRepo(named("a/x.test.ts", ...at("a/", "x.test.ts"), ...others));
  const before = repo.snapshot();
  const rules = [{ move: "a/x.test.ts", to: "b/y.spec.ts" }];
  const { violations, notices } = await applyRules(repo, rules);
  expect(repo.list()).toEqual(["b/y.spec.ts", ...at("b/", "y.spec.ts"), ...others].sort());
  expect([violations.length, notices]).toEqual([1, []]);
  expect((await planRules(repo, rules)).changes).toEqual([]);
  await undo({ cwd: repo.root });
  expect([repo.snapshot(), status(repo)]).toEqual([before, ""]);
});

it("a mock keeps its own extension, and its imports follow", async () => {
  const repo = gitRepo({
    "src/api.ts": "",
    "src/util.ts": "",
    "src/__mocks__/api.js": 'import "../util";\njest.requireActual("../api");\n',
    "t.ts": 'import "./src/__mocks__/api";\n',
  });
  await applyRules(repo, {
    exclude: ["**/__mocks__/**"],
    rules: [{ move: "src/api.ts", to: "lib/net/http.ts" }],
  });
  expect(contents(repo)).toEqual({
    "lib/net/http.ts": "",
    "src/util.ts": "",
    "lib/net/__mocks__/http.js": 'import "../../../src/util";\njest.requireActual("../http");\n',
    "t.ts": 'import "./lib/net/__mocks__/http";\n',
  });
});

it("a mock of a sibling, or of a package, stays", async () => {
  const repo = gitRepo({
    ...named("x/a.ts", "x/a.js", "x/__mocks__/a.js", "src/ky.ts", "src/__mocks__/ky.ts"),
    "package.json": '{"dependencies":{"ky":"1"}}',
  });
  const made = await planRules(repo, [{ move: "{x,src}/*.ts", to: "lib/" }]);
  expect(renames(made)).toEqual({ "x/a.ts": "lib/a.ts", "src/ky.ts": "lib/ky.ts" });
  expect(made.notices).toEqual([
    "src/__mocks__/ky.ts belongs to src/ky.ts, but does not move with it: it may mock the package of its name",
  ]);
});

it("twins swap when their owners do", async () => {
  const repo = gitRepo(named("a_b.ts", "b_a.ts", "__mocks__/a_b.ts", "__mocks__/b_a.ts"));
  const rule = {
    rename: String.raw`^(.)_(.)\.ts$`,
    replace: "$2_$1.ts",
    exclude: ["__mocks__/**"],
  };
  await applyRules(repo, [{ ...rule, once: true }], { once: true });
  expect(repo.read("__mocks__/a_b.ts") + repo.read("a_b.ts")).toBe(
    idOf("__mocks__/b_a.ts") + idOf("b_a.ts"),
  );
});

it.each([
  ["suffix", { "__snapshots__/a-1.spec.ts.snap": idOf("__snapshots__/a.test.ts.snap") }],
  ["overwrite", { "__snapshots__/a.spec.ts.snap": idOf("__snapshots__/a.test.ts.snap") }],
  ["skip", named("__snapshots__/a.test.ts.snap", "__snapshots__/a.spec.ts.snap")],
])("under onConflict: %s a twin shares its owner's fate", async (onConflict, wanted) => {
  for (const rule of [TO_SPEC, { rename: String.raw`\.test\.`, replace: ".spec." }]) {
    const snapshots = ["__snapshots__/a.test.ts.snap", "__snapshots__/a.spec.ts.snap"];
    const repo = gitRepo(named("a.test.ts", "a.spec.ts", ...snapshots));
    await applyRules(repo, [{ ...rule, onConflict }]);
    expect(contents(repo)).toMatchObject(wanted);
  }
});

it("a twin whose place is taken, or that the rule sends elsewhere, is named", async () => {
  const repo = gitRepo(
    named("a.test.ts", "__snapshots__/a.test.ts.snap", "__snapshots__/a.spec.ts.snap"),
  );
  const start = "__snapshots__/a.test.ts.snap belongs to a.test.ts, but does not move with it: ";
  expect((await planRules(repo, [TO_SPEC])).notices).toEqual([
    `${start}__snapshots__/a.spec.ts.snap exists`,
  ]);
  expect((await planRules(repo, [{ move: "**/a.test.*", to: "t/" }])).notices).toEqual([
    `${start}the rule sends it to t/a.test.ts.snap, and not to t/__snapshots__/a.test.ts.snap`,
  ]);
});

it("a reviewer is asked once for a file and its twin", async () => {
  const repo = gitRepo(
    named("a.test.ts", "b.test.ts", "__snapshots__/a.test.ts.snap", "__snapshots__/b.test.ts.snap"),
  );
  const asked: string[] = [];
  const review = async ({ path }) => asked.push(path) === 1;
  const made = await planRules(repo, [{ rename: String.raw`\.test\.`, replace: ".spec." }], {
    review,
  });
  expect(asked).toEqual(["a.test.ts", "b.test.ts"]);
  expect(Object.values(renames(made))).toEqual(["__snapshots__/a.spec.ts.snap", "a.spec.ts"]);
});

it("updateImports: false leaves twins alone", async () => {
  const repo = gitRepo(named("a.test.ts", "__snapshots__/a.test.ts.snap"));
  const made = await planRules(repo, [{ ...TO_SPEC, updateImports: false }]);
  expect(renames(made)).toEqual({ "a.test.ts": "a.spec.ts" });
});

it("the hook moves a staged twin", () => {
  const repo = hookedRepo({}, [{ id: "spec", ...TO_SPEC }]);
  stage(repo, named("a.test.ts", "__snapshots__/a.test.ts.snap"));
  expect(commit(repo).status).toBe(0);
  expect([repo.list().slice(0, 2), status(repo)]).toEqual([
    ["__snapshots__/a.spec.ts.snap", "a.spec.ts"],
    "",
  ]);
});

it("--staged pulls no unstaged twin into the commit", async () => {
  const repo = ruledRepo(named("__snapshots__/a.test.ts.snap"), [{ id: "spec", ...TO_SPEC }]);
  stage(repo, named("a.test.ts", "b.test.ts")).write(named("__snapshots__/b.test.ts.snap"));
  const made = await fixStaged(repo);
  expect(renames(made)).toEqual({ "b.test.ts": "b.spec.ts" });
  expect(made.remaining[0]?.message).toContain(
    "it needs __snapshots__/a.test.ts.snap, which is not staged",
  );
  expect(made.notices).toEqual([
    "__snapshots__/b.test.ts.snap belongs to b.test.ts, but does not move with it: it is not in the index; move it by hand, and `git add` it",
  ]);
});
