import { expect, it } from "vitest";
import { createAddRuleEdit } from "../../../src/config/write/add-rule.js";
import { rebaseRule } from "../../../src/config/write/rebase-rule.js";
import { applyEdits } from "../../../src/text/edits.js";

const rule = { id: "n", text: "!a" };
const added = (text, json, key?) => applyEdits(text, [createAddRuleEdit(text, rule, json, key)]);

it.each([
  [
    "# top\nrules:\n- id: a # why\n  text: x # note\n\n# below\nexclude: [v]\n",
    '# top\nrules:\n- id: a # why\n  text: x # note\n- id: n\n  text: "!a"\n\n# below\nexclude: [v]\n',
  ],
  [
    "rules:\r\n    - { id: a, text: x }",
    'rules:\r\n    - { id: a, text: x }\r\n    - id: n\r\n      text: "!a"\r\n',
  ],
  [
    "rules:\n  - id: a\n    text: |\n      x\n",
    'rules:\n  - id: a\n    text: |\n      x\n  - id: n\n    text: "!a"\n',
  ],
  ["rules: [] # none\n", 'rules: # none\n  - id: n\n    text: "!a"\n'],
  ["rules:\n  # - id: example\n", 'rules:\n  - id: n\n    text: "!a"\n  # - id: example\n'],
  ["rules: [{ id: a, text: x }]\n", 'rules: [{ id: a, text: x }, {"id":"n","text":"!a"}]\n'],
  ["exclude: [v]", 'exclude: [v]\nrules:\n  - id: n\n    text: "!a"\n'],
  ["", 'rules:\n  - id: n\n    text: "!a"\n'],
])("adds a rule to YAML and keeps every other byte: %j", (before, after) => {
  expect(added(before, false)).toBe(after);
});

it.each([2, "\t", 0])("adds a rule to JSON in its own indentation: %j", (indent) => {
  const write = (value) => JSON.stringify(value, null, indent);
  const tight = (text) => (indent === 0 ? text.replaceAll(" ", "") : text);
  const first = { id: "a", text: "x" };
  expect(tight(added(write({ rules: [first] }), true))).toBe(write({ rules: [first, rule] }));
  expect(tight(added(write({ rules: [] }), true))).toBe(write({ rules: [rule] }));
  expect(tight(added(write({ repomend: { exclude: ["v"] }, name: "p" }), true, "repomend"))).toBe(
    write({ repomend: { exclude: ["v"], rules: [rule] }, name: "p" }),
  );
});

it.each([
  [
    '// top\n{ "rules": [/* none */], }',
    '// top\n{ "rules": [{"id":"n","text":"!a"}/* none */], }',
  ],
  [
    '{"rules": [\n {"id": "a", "text": "//"}, // why: "x"\n]}',
    '{"rules": [\n {"id": "a", "text": "//"}, // why: "x"\n {\n  "id": "n",\n  "text": "!a"\n },\n]}',
  ],
  [
    '{"rules": [\r\n {"id": "a"} /* why */\r\n]}',
    '{"rules": [\r\n {"id": "a"}, /* why */\r\n {\r\n  "id": "n",\r\n  "text": "!a"\r\n }\r\n]}',
  ],
  ["// later\n", `// later\n${JSON.stringify({ rules: [rule] }, null, 2)}\n`],
])("adds a rule to JSON with comments, each of which stays with its item: %j", (before, after) => {
  expect(added(before, true)).toBe(after);
  expect(added(before, false)).toBe(after);
});

it("adds a rule to YAML whose rules share an anchor", () => {
  const before = `rules:\n- { id: a, include: &s [x] }\n${"- { id: b, include: *s }\n".repeat(150)}`;
  expect(added(before, false)).toBe(`${before}- id: n\n  text: "!a"\n`);
});

it("spells a one-off's paths from the config's folder", () => {
  const place = { folder: "app/[id]", paths: [], include: [], exclude: [] };
  expect(
    rebaseRule({ text: "a" }, { ...place, include: ["*.ts"], exclude: ["gen/**", "*.d.ts"] }),
  ).toEqual({
    text: "a",
    include: ["app/\\[id\\]/**/*.ts"],
    exclude: ["app/\\[id\\]/gen/**", "*.d.ts"],
  });
  expect(rebaseRule({ move: "a.ts", to: "lib/" }, { ...place, folder: "src" })).toEqual({
    move: "src/a.ts",
    to: "src/lib/",
    include: ["src/**"],
  });
  const paths = [
    { path: "a.ts", isFolder: false },
    { path: "src", isFolder: true },
  ];
  expect(rebaseRule({ text: "a" }, { ...place, folder: "", paths }).include).toEqual([
    "./a.ts",
    "src/**",
  ]);
});
