import { describe, expect, it } from "vitest";
import { apply } from "../../../src/index.js";
import { suppressionsOf } from "../../../src/plan/file/suppression.js";
import { planIn, RULE } from "../../staged/hooked.js";
import { plainFolder, withRules } from "../../support/repo.js";

/** Whether the rule `new-fn` is silenced at the last `oldFn` of a text. */
function silenced(text: string, path = "a.src") {
  const start = text.lastIndexOf("oldFn");
  return (
    suppressionsOf({ path, text })?.silencesMatch("new-fn", { start, end: start + 5 }) ?? false
  );
}

describe.each([
  ...["// §", "//§", "/// §", "/* § */", "/*§*/", "/** § */", "{/* § */}", "# §", "#§", "-- §"],
  ...["--[[ § ]]", "; §", ";; §", "% §", "! §", "<!-- § -->", "<!--§-->", "(* § *)", "{- § -}"],
  ...["{# § #}", "{#- § -#}", "{{! § }}", "{{!-- § --}}", "{{/* § */}}", "<%# § %>", "@* § *@"],
  ...["<%-- § --%>", "<# § #>", "#| § |#", "#= § =#", "' §", "# noqa # §", "# § # noqa"],
  "{% comment %} § {% endcomment %}",
])("the comment %s", (form) => {
  it("silences its line, the next, or the file, for all rules or those named", () => {
    const comment = (words: string) => form.replace("§", `repomend-ignore${words}`);
    for (const ids of ["", " new-fn", ": a, new-fn -- it's 'odd' here", " -- why"]) {
      expect(silenced(`oldFn("a", 'b') ${comment(ids)}\n`)).toBe(true);
      expect(silenced(`  ${comment(`-next-line${ids}`)}\r\noldFn()\r\n`)).toBe(true);
      expect(silenced(`oldFn()\n\n${comment(`-file${ids}`)}`)).toBe(true);
    }
    expect(silenced(`oldFn() ${comment(" other -- not new-fn")}`)).toBe(false);
    expect(silenced(`${comment("")}\noldFn()`)).toBe(false);
    expect(silenced(`${comment("-next-line")}\n\noldFn()`)).toBe(false);
    expect(silenced(`oldFn() ${comment("-next-line")}\n`)).toBe(false);
  });
});

it.each([
  "REM repomend-ignore-file",
  ":: repomend-ignore-file",
  ".. repomend-ignore-file",
  "dnl repomend-ignore-file",
  '" repomend-ignore-file',
  "/*\n * repomend-ignore-file\n */",
  "/*\n  repomend-ignore-file\n*/",
  "fn f<'a>() // repomend-ignore-file -- it's fine",
  "<p>don't</p> <!-- repomend-ignore-file -- the users' wish -->",
  'split(/"/) // repomend-ignore-file -- "why"',
  'say("\\"repomend-ignore") // repomend-ignore-file',
])("%j is a comment", (line) => {
  expect(silenced(`${line}\noldFn()\n`)).toBe(true);
});

it.each([
  'const mark = "repomend-ignore-file";',
  'const mark = "// repomend-ignore-file";',
  "const mark = '/* repomend-ignore-file */';",
  "const mark = `a \\` # repomend-ignore-file`;",
  "mark = f'# repomend-ignore-file'",
  '  "repomend-ignore-file",',
  "  ' repomend-ignore-file',",
  "Write `// repomend-ignore-file` at the top.",
  "To opt out, write repomend-ignore-file",
  "It is easy! repomend-ignore-file",
  "repomend-ignore-file.",
  "// Never write repomend-ignore-file",
  "https://example.com/#repomend-ignore-file",
  "// repomend-ignore-files",
  "// no-repomend-ignore-file",
])("%j is only a mention", (line) => {
  expect(silenced(`${line}\noldFn()\n`)).toBe(false);
});

it.each([
  ["<!-- repomend-ignore-file -->\noldFn", true],
  ["<!--\nrepomend-ignore-file\n-->\noldFn", true],
  ["[//]: # (repomend-ignore-file new-fn)\noldFn", true],
  ["```js\n// repomend-ignore-next-line\noldFn\n```", true],
  ["```js\n// repomend-ignore-file\n```\noldFn", false],
  ["- ```\n  a\n  ```\n\n<!-- repomend-ignore-file -->\noldFn", true],
  ["- ```\n  <!-- repomend-ignore-file -->\n  ```\noldFn", false],
  ["> ```js\n> // repomend-ignore-next-line\n> oldFn\n> ```", true],
  ["> ```\n> <!-- repomend-ignore-file -->\n> ```\noldFn", false],
  ["    <!-- repomend-ignore-file -->\n\noldFn", false],
  ["<Tab>\n    ```js\n    oldFn // repomend-ignore\n    ```\n</Tab>", true],
  ["Run:\n\t~~~js\n\toldFn // repomend-ignore\n\n\ta\n\t~~~", true],
  ["<Tab>\n    ```\n    <!-- repomend-ignore-file -->\n    ```\n</Tab>\n\noldFn", false],
  ["## repomend-ignore-file\noldFn", false],
  ["* repomend-ignore-file\noldFn", false],
])("in Markdown, %j silences: %s", (text, expected) => {
  expect(silenced(text, "a.md")).toBe(expected);
});

it("refuses a Markdown file that is too large to tell its samples from its comments", () => {
  const paragraph = `${"[a] ".repeat(400_000)}oldFn`;
  expect(() => silenced(`${paragraph} <!-- repomend-ignore-file -->`, "a.md")).toThrow(
    "cannot read the suppression comments of a.md",
  );
  expect(silenced(`${paragraph} <!-- repomend-ignore -->`, "a.md")).toBe(true);
  expect(silenced(paragraph, "a.md")).toBe(false);
});

it("leaves suppressed matches, reasons and paths as they are, and names a mistyped id", async () => {
  const kept = "// repomend-ignore-next-line -- oldFn must stay\noldFn(1)\n";
  const folder = plainFolder({
    ...withRules(RULE, { id: "dashes", rename: "_", replace: "-" }),
    "a.ts": `${kept}oldFn(2) // repomend-ignore new-fm\n`,
    "b_c.ts": "// repomend-ignore-file dashes\noldFn(3)\n",
  });
  const plan = await planIn(folder, {});
  await apply(plan);
  expect(folder.read("a.ts")).toBe(`${kept}newFn(2) // repomend-ignore new-fm\n`);
  expect(folder.read("b_c.ts")).toBe("// repomend-ignore-file dashes\nnewFn(3)\n");
  expect(plan.notices).toEqual([expect.stringMatching(/^a\.ts: .*"new-fm".*new-fn/)]);
});
