import { expect, onTestFinished, test, vi } from "vitest";
import { findImporters } from "../../src/imports/index.js";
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
