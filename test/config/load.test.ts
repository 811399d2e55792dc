import { describe, expect, it } from "vitest";
import { apply, loadConfig, plan } from "../../src/index.js";
import { gitRepo, plainFolder } from "../support/repo.js";
import { failure } from "../support/rules.js";

const json = JSON.stringify({ rules: [{ id: "é", text: "oldFn", replace: "newFn" }] });
const commented = `// ours\n{ /* all */ "rules": [{ "id": "é", "text": "http://a", }, // one\n],\n}`;
const yaml = "rules:\n  - id: é\n    text: oldFn\n    replace: newFn\n";
const typed = `import { defineConfig } from "repomend";\nconst n: number = 1;\nexport default defineConfig(${json});`;
const load = (files, options = {}) => loadConfig({ cwd: plainFolder(files).root, ...options });

describe("a config", () => {
  it.each([
    ["repomend.config.ts", typed],
    ["repomend.config.mts", typed],
    ["repomend.config.js", `export default ${json}`],
    ["repomend.config.js", Buffer.from(`\ufeffmodule.exports = ${json}`, "utf16le")],
    ["repomend.config.mjs", `export default ${json}`],
    ["repomend.config.cjs", `module.exports = ${json}`],
    ["repomend.config.json", `\ufeff${json}`],
    ["repomend.config.yaml", Buffer.from(`\ufeff${yaml.replaceAll("\n", "\r\n")}`, "utf16le")],
    ["repomend.config.yml", yaml],
    ["repomend.config.json", commented],
    ["repomend.config.jsonc", commented],
    [".repomendrc", json],
    [".repomendrc", commented],
    [".repomendrc", "{ rules: [{ id: é, text: http://a }] }"],
    [".repomendrc.yaml", yaml],
    ["package.json", `\ufeff{ "repomend": ${json} }`],
  ])("loads from %s (%#)", async (name, content) => {
    expect((await load({ [name]: content })).ruleIds).toEqual(["é"]);
  });

  it("is found up to the git root and no further, and is about its own folder", async () => {
    const outer = gitRepo({
      "pkg/repomend.config.yaml": yaml,
      "pkg/src/a": "oldFn",
      "pkg/b": "oldFn",
      c: "oldFn",
    });
    const made = await plan(await loadConfig({ cwd: outer.path("pkg/src") }));
    expect(made.changes.map(({ path }) => path)).toEqual(["pkg/b", "pkg/src/a"]);
    outer.git("init", "-q", "pkg/inner");
    expect(await failure(loadConfig({ cwd: outer.path("pkg/inner") }))).toMatch(
      /no config found[^]*repomend init/,
    );
  });

  it("kept outside a repository is about the one that it is run in", async () => {
    const config = plainFolder({ "rules.yaml": `${yaml}    include: [src/**]` }).path("rules.yaml");
    const made = await plan(
      await loadConfig({ cwd: gitRepo({ "src/a": "oldFn", b: "oldFn" }).root, config }),
    );
    expect(made.changes.map(({ path }) => path)).toEqual(["src/a"]);
  });

  it("extends files and packages, and no rule touches what it loads", async () => {
    const repo = gitRepo({
      "repomend.config.ts":
        'import { id } from "./lib/id";\nexport default { extends: ["./lib/base.yaml", "preset"], rules: [{ id, text: "oldFn", replace: "newFn" }] };',
      "lib/id.ts": 'export const id = "same"; // oldFn',
      "lib/base.yaml":
        "exclude: [vendor/**]\nrules: [{ id: same, text: oldFn, replace: lost }, { id: mapped, map: m.csv }]",
      "lib/m.csv": "cat,dog\noldFn,unused",
      "node_modules/preset/package.json": '{ "main": "rules.json" }',
      "node_modules/preset/rules.json":
        '{ "rules": [{ "id": "preset", "text": "x", "replace": "y", "include": "src/*" }] }',
      "src/a": "oldFn cat x",
      "vendor/a": "oldFn",
    });
    const config = await loadConfig({ cwd: repo.root });
    expect(config.ruleIds).toEqual(["same", "mapped", "preset"]);
    await apply(await plan(config));
    expect(repo.git("status", "--short")).toBe(" M src/a\n");
    expect(repo.read("src/a")).toBe("newFn dog y");
  });

  it("shares one YAML anchor among many rules, but not without end", async () => {
    const rules = Array.from({ length: 300 }, (_, n) => `- { <<: *base, id: r${n}, include: *s }`);
    const shared = ["rules:", '- &base { id: a, text: x, include: &s ["*.js"] }', ...rules];
    const config = await load({ ".repomendrc": shared.join("\n") });
    expect(config.rules[300].declaration).toEqual({ id: "r299", text: "x", include: ["*.js"] });

    const levels = Array.from(
      { length: 40 },
      (_, n) => `k${n + 1}: &k${n + 1} { <<: [*k${n}, *k${n}] }`,
    );
    for (const bomb of [["k0: &k0 { a: b }", ...levels].join("\n"), "rules: &r [*r]"])
      expect(await failure(load({ ".repomendrc": bomb }))).toContain("its aliases expand to more");
  });

  it("is validated with what `$import` brings in, whose errors name that file", async () => {
    const main = "$import: ./base.yaml\nexclude: [b]";
    const loadWith = (base) => load({ ".repomendrc": main, "base.yaml": base });
    const config = await loadWith(`${yaml}exclude: [a]`);
    expect(config).toMatchObject({ ruleIds: ["é"], exclude: { globs: ["b"] } });
    expect(config.ownFiles).toContain(`${config.dir}/base.yaml`);
    expect(await failure(loadWith("rule: []"))).toContain('"rule" is not a known key');
    expect(await failure(loadWith("\nrules: *.ts"))).toContain("base.yaml:2:8 is not valid YAML");
  });

  it("says where `$import` drops rules, and points to `extends`", async () => {
    const own = "rules: [{ id: own, text: x }]";
    const others = {
      "base.yaml": yaml,
      "base.cjs": `module.exports = ${json}`,
      "via.yaml": "$import: base.yaml",
      "own.yaml": own,
      "none.yaml": "rules: []",
      "child.yaml": "extends: ./base.yaml",
      "lib/package.json": `{ "repomend": ${json} }`,
    };
    const dropped = (name, key = "rules") =>
      `${name}: "${key}" is ignored, as $import keeps only the last. To add them up, use extends in place of $import`;
    for (const [main, ruleIds, notices] of [
      [`$import: base.yaml\n${own}`, ["own"], [dropped("base.yaml")]],
      [`$import: base.cjs\n${own}`, ["own"], [dropped("base.cjs")]],
      [`$import: via.yaml\n${own}`, ["own"], [dropped("base.yaml")]],
      [`$import: lib/package.json\n${own}`, ["own"], [dropped("lib/package.json")]],
      ["$import: base.yaml\nrules:", [], [dropped("base.yaml")]],
      ["$import: [base.yaml, own.yaml]", ["own"], [dropped("base.yaml")]],
      ["$import: child.yaml\nextends: ./own.yaml", ["own"], [dropped("child.yaml", "extends")]],
      ["$import: [base.yaml, via.yaml]", ["é"], []],
      [`$import: none.yaml\n${own}`, ["own"], []],
      [`extends: ./base.yaml\n${own}`, ["é", "own"], []],
    ])
      expect(await load({ ...others, ".repomendrc": main })).toMatchObject({ ruleIds, notices });
  });

  it("is not held up by other tools' files", async () => {
    const folder = plainFolder({
      "repomend.config.yaml": yaml,
      "package.json": "<<<",
      ".config/config.js": "process.exit(9)",
    });
    expect(folder.run("check").status).toBe(0);
  });
});

describe("a bad config names the file, the rule, the key and the likely fix", () => {
  it.each([
    [
      "rules: [{ id: a, text: x, replce: y }]",
      'repomend.config.yaml: rule "a": "replce" is not a known key\nDid you mean "replace"?',
    ],
    ["rules: [{ id: a, txt: x }]", '"txt" is not a known key\nDid you mean "text"?'],
    ["rule: []", 'repomend.config.yaml: "rule" is not a known key\nDid you mean "rules"?'],
    ["rules: [{ id: a, text: x, preserve-case: true }]", 'Did you mean "preserveCase"?'],
    [
      "rules: [{ id: a, text: x, examples: [{ before: x, aftr: y }] }]",
      '"examples[0].aftr" is not a known key\nDid you mean "after"?',
    ],
    [
      "rules: [{ id: a, regex: x, paths: true }]",
      '"paths" is not a key of a regex rule\nIt belongs to text and map rules.',
    ],
    ["rules: [{ id: a, move: x, replace: y }]", 'Did you mean "to"?'],
    ["rules: [{ id: a, move: x }]", '"to" is missing'],
    ["rules: [{ text: x }]", 'rule 1: "id" is missing'],
    ["rules: [{ id: a }]", 'rule "a" has no kind'],
    ["rules: [{ id: a, text: x, regex: y }]", '"regex" cannot stand beside "text"'],
    ["rules: [{ id: a, text: x }, { id: a, text: y }]", '"id" is used twice'],
    ["rules: [{ id: a, text: 404 }]", '"text" must be a string, not 404\nPut the value in quotes.'],
    ["rules: [{ id: a, text: '' }]", '"text" is empty'],
    ["rules:\n- id: a\n  text: x\n  replace: #fff", "# starts a comment"],
    [
      "rules:\n- id: a\n  code: f($X)\n  replace: !$X",
      "repomend.config.yaml:4:12 is not valid YAML",
    ],
    ["rules:\n- id: a\n  text: x\n  include: [*.ts]", "single quotes"],
    ["rules: [{ id: a, text: x, severity: warn }]", 'Did you mean "warning"?'],
    ["rules: [{ id: a, text: x, include: [a, 1] }]", '"include[1]" must be a string'],
    ["rules: [{ id: a, text: x, encoding: klingon }]", '"encoding" "klingon" is not known'],
    ["rules: [{ id: a, map: no.csv }]", "names no.csv, which does not exist"],
    ["maxFileSize: big", '"maxFileSize" cannot be big'],
    ["extends: ./repomend.config.yaml", "goes round in a circle"],
    ["extends: no-such-package", "Install the package"],
    ["- id: a", "does not hold a config\nPut its list under the key `rules`."],
    ["include: [src]", '"include" is a key of a rule, not of the config'],
    ["rules: { a: { text: x } }", "start each rule with `- id: its-name`"],
    ["repomend: { rules: [] }", "Put `rules` at the top."],
    ["rules: [{ id: a, text: x, paths: [src] }]", 'To choose files, use "include".'],
    ["rules: [{ id: a, text: x, regex: true }]", 'Give the pattern as the value of "regex"'],
    ["rules: [{ id: a, symbol: x }]", 'Add "in". The '],
    ["rules:\n- id: a\n  text: x\n  include: *.ts", "yaml:4:12 is not valid YAML"],
  ])("%j", async (content, cause) => {
    const text = await failure(load({ "repomend.config.yaml": content }));
    expect(text).toMatch(/^config: /);
    expect(text).toContain(cause);
  });

  it.each([
    ["repomend.config.ts", "export const config = { rules: [] }", "Write `export default`"],
    ["repomend.config.ts", "export default defineConfig({})", "import { defineConfig }"],
    ["repomend.config.ts", "export default { rules: [{ id: 'a', text: /x/ }] }", 'Use "regex"'],
    ["repomend.yml", "rules: []", "Rename repomend.yml to repomend.config.yml"],
  ])("%s with %j", async (name, content, hint) => {
    expect(await failure(load({ [name]: content }))).toContain(hint);
  });

  it("in JSON and in code too", async () => {
    expect(await failure(load({ ".repomendrc.json": '{\n"rules": [],\n,}' }))).toContain(
      ".repomendrc.json:3:1 is not valid JSON",
    );
    expect((await load({ ".repomendrc.json": '{"rules": [],\n"rules": []}' })).notices).toEqual([
      '.repomendrc.json:2: "rules" is given twice, so its first value is ignored',
    ]);
    expect(await failure(load({ "repomend.config.mjs": "\nexport default {;" }))).toMatch(
      /did not load\nParseError: Unexpected token\n.*repomend.config.mjs:2:16/,
    );
    expect(await failure(load({ "repomend.config.ts": 'throw new Error("boom")' }))).toContain(
      "repomend.config.ts did not load\nboom",
    );
    expect(await failure(load({}, { config: "no.yaml" }))).toContain("no.yaml does not exist");
  });
});
