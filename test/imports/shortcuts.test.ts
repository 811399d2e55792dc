import { expect, onTestFinished, test, vi } from "vitest";
import { findImporters } from "../../src/imports/index.js";
import * as markdown from "../../src/syntax/markdown.js";
import { moves, relocate, viewOf } from "./project.js";

test("without shortcuts, every file is read and the result is the same", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const files = {
    "lib/alpha.js": "",
    "uses.js": `import "./lib/alpha.js";`,
    "computes.js": "import(`./lib/${name}.js`);",
    "comment.js": "// See lib/alpha.js",
    "broken.js": `import "./uses"; let a = = 1;`,
    "Broken.vue": "<script>let a = = 1;</script>",
  };
  const runWith = async (shortcuts: string) => {
    vi.stubEnv("REPOMEND_SHORTCUTS", shortcuts);
    const { edits, notices, read } = await relocate(files, moves({ "lib/alpha.js": "beta.js" }));
    const deletion = viewOf(files);
    const importers = await findImporters(deletion.view, ["lib/alpha.js"]);
    return { result: { edits, notices, importers }, reads: [read.size, deletion.read.size] };
  };
  const [fast, slow] = [await runWith("1"), await runWith("0")];
  expect(slow.result).toEqual(fast.result);
  expect([fast.reads, slow.reads]).toEqual([
    [4, 2],
    [6, 5],
  ]);
});

test("Markdown is parsed only if one of its paths may change, unless shortcuts are off", async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const parse = vi.spyOn(markdown, "findReferencesInMarkdown");
  onTestFinished(() => parse.mockRestore());
  const files = {
    "alpha.js": "",
    "links.md": "[a](alpha.js)",
    "prose.md": "[alpha](other.md) [b](https://example.com/alpha) `require(`./${a}`)`",
  };
  const countParses = async (shortcuts: string) => {
    vi.stubEnv("REPOMEND_SHORTCUTS", shortcuts);
    parse.mockClear();
    await relocate(files, moves({ "alpha.js": "beta.js" }));
    return parse.mock.calls.length;
  };
  // The edited file is parsed a second time, to check the edit.
  expect([await countParses("1"), await countParses("0")]).toEqual([2, 3]);
});

test.each([
  ["m.md", "[a](@)", "my%2Dfile.png"],
  ["m.md", "[a](@)", "%6dy-file.png"],
  ["m.md", "[a](@)", "&#109;y-file.png"],
  ["m.md", "[a](@)", "my\\-file.png"],
  ["m.md", "[a](x)[b](\n  @)", "my-file.png"],
  ["m.md", "> [a]:\n> @", "my-file.png"],
  ["m.md", "[a](<x y/../@>)", "my-file.png"],
  ["m.md", "<img SRC =\n@>", "my-file.png"],
  ["m.md", '<img srcset="https://example.com/a 1x,\n@ 2x">', "my-file.png"],
  ["m.md", "<object data='@'>", "my-file.png"],
  ["m.md", '<p style="a: b; c: url(@)">', "my-file.png"],
  ["m.md", "<style>\n\na { b: url(@) }</style>", "my-file.png"],
  ["m.md", '<script>\n\nimport "./@"</script>', "my-file.png"],
  ["m.html", '<img src="@">', "&#x6d;y-file.png"],
  ["m.css", "a { b: url('@') }", "\\6d y-file.png"],
])("no shortcut hides the path in %s: %j with %s", async (path, template, spelling) => {
  const files = { "my-file.png": "", [path]: template.replace("@", spelling) };
  const { changed } = await relocate(files, moves({ "my-file.png": "zoo.png" }));
  expect(changed).toEqual({ [path]: template.replace("@", "zoo.png").replace("x y/../", "") });
});

test("a link without its extension gets one when a new folder would capture it", async () => {
  const files = { "guide.md": "", "zoo.md": "", "m.md": "[a](guide)" };
  const { changed } = await relocate(files, moves({ "zoo.md": "guide/zoo.md" }));
  expect(changed).toEqual({ "m.md": "[a](guide.md)" });
});
