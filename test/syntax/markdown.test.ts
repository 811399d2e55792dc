import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { findReferencesInMarkdown } from "../../src/syntax/markdown.js";

afterEach(() => vi.unstubAllEnvs());

const pathsIn = (text: string, isMdx = false) =>
  findReferencesInMarkdown(text, isMdx)
    .toSorted((a, b) => a.start - b.start)
    .map(({ start, end }) => text.slice(start, end));

// Each `y` with a digit is a reference, and no `n` is.
test.each([
  ["a fence in a list item", "- ```\n  [a](n)\n  ```\n\n[b](y1)"],
  ["a fence that its block quote ends", "> ```\n> [a](n)\n\n[b](y1)"],
  ["a fence around blank lines", "~~~\n\n[a](n)\n\n```\n- [b](n)\n[c]: n\n~~~\n[d](y1)"],
  ["a fence in a comment", "<!--\n\n```\n\n[a](n)\n\n    -->\n[b](y1)"],
  ["a note", "!!! note\n\n    [a](y1)\n\n        [b](n)\n\n???+ x\n    !!! y\n\n        [c](y2)"],
  ["a tab", '=== "tab"\n\n    ```\n    [a](n)\n    ```\n    [b](y1)'],
  ["footnotes", "[^1]: [a](y1)\n\n    [b](y2)\n[^2]: n"],
  ["a table", "| a | b |\n|-|-|\n| [a](y1) | `[b](n)` |"],
  ["front matter", '---\nabout: "[a](y1)"\n---\n[b]: y2\n'],
  ["definitions", 'text\n[a]: y1\n[b]: y2\n"title"\n[c]: <y3>\n\n> [d]:\n> y4'],
  ["Markdown in HTML", '<details>\n[a](y1)\n```\n<img src="n">\n```\n</details>'],
  ["raw HTML", '<pre>\n[a](n)\n\n    <a href="y1">\n</pre>\n\n<textarea><img src="n"></textarea>'],
  ["a tag over several lines", '<p>\n  <a\n    href="y1"\n    ><img\n      src="y2"\n  /></a>'],
  ["HTML indented under a comment", '<p>\n<!-- a -->\n\t<img src="y1">\n</p>\n\nb\n\n    [c](n)'],
  ["HTML indented under raw HTML", '<td>\n<pre>\na\n\nb\n</pre>\n    </td>\n    <img src="y1">'],
  ["a sample of indented HTML", '    <!-- a -->\n        <img src="n">\n\n[b](y1)'],
  ["an indented fence", "<Tab>\n    ~~~\n    [a](n)\n    ~~~\n    [b](y1)\n</Tab>"],
  ["an indented fence that never ends", "a\n    ```\n\n[b](y1)"],
  ["a link after a comment", "<!-- [a](n) -->![b](y1)<!-- c -->\n\n<!--\n<!-- d --> e\n[f](y2)"],
  ["tags that prose mentions", 'a <title> <textarea>\n\n<img src="y1">\n\n</title> </textarea>'],
  ["a tag that is never closed", "<script> is a tag.\n\n[a](y1)"],
  ["a script", '<script setup>\nimport a from "y1"\n</script>'],
  ["escapes and loose brackets", '\\[a](n) b](n) \\<img src="n"> x <z <a href="y1">'],
  ["templates", "[a]({{x}}/n) [b]({% link n %}) [c](<%= n %>) [d](${n}) [e](y1)"],
  ["lone carriage returns", "a\r\r```\r[a](n)\r```\r[b](y1)\r"],
  ["odd characters", "\0\udc80\t😀 [a](y1)\r\n\r\n-\t[b](\ty2)\r\n"],
])("Markdown with %s", (_name, text) => {
  expect(pathsIn(text)).toEqual(text.match(/y\d/g));
});

test("MDX has imports and JSX, and no indented code", () => {
  const text = [
    'import A from "y1"',
    "<Tab when={a > b}>",
    "        [a](y2)",
    "        ```js\n        [b](n)\n        ```",
    '<Image onClick={() => a} src="y3" /><Title><img src="y4" /></Title>',
    '{a && <img src="y5" />}',
    "<Textarea onChange={(e) => set(e)} />",
    "<textarea onChange={(e) => set(e)} />",
    "<Pre>\n[c](y6)\n</Pre>",
    "<pre>d</pre>",
  ].join("\n\n");
  expect(pathsIn(text, true)).toEqual(text.match(/y\d/g));
});

test("the shortcuts change no result", () => {
  const unit = fc.constantFrom(
    ...["\n", "\n", "\n\n", "\r\n", "    ", "  ", "- ", "> ", "a", "`", "<!--", "-->", "-->\n"],
    ...["```\n", "````\n", "~~~\n", "[a](b)", "[c]: d\n", '"e"', "<img src=f>", "<pre>", "</pre>"],
    ...["[", "]", "](g)", "`h`", "[`i`](j)", "\\", "\t", "1. ", "!", ":", '[k](é "', '")'],
  );
  const property = fc.property(
    fc.string({ unit, maxLength: 25, size: "max" }),
    fc.boolean(),
    (text, isMdx) => {
      vi.stubEnv("REPOMEND_SHORTCUTS", "1");
      const paths = pathsIn(text, isMdx);
      vi.stubEnv("REPOMEND_SHORTCUTS", "0");
      expect(paths).toEqual(pathsIn(text, isMdx));
    },
  );
  fc.assert(property, { numRuns: 200 * Number(process.env.THOROUGH ?? 1) });
});

test("a paragraph too large for memory is refused before it is parsed", () => {
  expect(() => pathsIn("[a](b) ".repeat(400_000))).toThrow(/^it would take about \d+ MiB/);
});
