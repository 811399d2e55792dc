import { expect, it } from "vitest";
import { formatGithub } from "../../../src/index.js";
import { planIn, RULE, ruledRepo } from "../../staged/hooked.js";
import { type Files, plainFolder, withRules } from "../../support/repo.js";

const annotations = async (files: Files, ...rules: object[]) =>
  formatGithub(await planIn(plainFolder({ ...withRules(...rules), ...files }), {}));

it("annotates a line, several lines, a path and a skipped file", async () => {
  const output = await annotations(
    { "a.ts": "x oldFn\nb\nc\n", d_e: "", "nul.ts": "oldFn\0" },
    RULE,
    { id: "two", text: "b\nc", message: "Two lines", severity: "warning" },
    { id: "dashes", rename: "_", replace: "-" },
  );
  expect(output.split("\n")).toEqual([
    "::error file=a.ts,line=1,endLine=1,col=3,endColumn=8,title=new-fn::a.ts:1:3: new-fn: oldFn → newFn",
    "::warning file=a.ts,line=2,endLine=3,title=two::a.ts:2:1: two: Two lines",
    "::error file=d_e,title=dashes::d_e: dashes: move to d-e",
    "::notice file=nul.ts,title=repomend::Skipped nul.ts: it holds a NUL byte, so it counts as binary",
    "",
  ]);
});

it("keeps names, matches and messages from making commands of their own", async () => {
  const output = await annotations(
    { "a,line=9::%0A\n::stop-commands::x": "<::error::\x1b[2J%25>", b: "ban" },
    { id: "tag", regex: "<.*>", replace: "tag" },
    { id: "ban", text: "ban", message: "100%\r\n::add-mask::x" },
  );
  expect(output.split("\n")).toEqual([
    "::error file=a%2Cline=9%3A%3A%250A%0A%3A%3Astop-commands%3A%3Ax,line=1,endLine=1,col=1,endColumn=19,title=tag::a,line=9::%250A\\n::stop-commands::x:1:1: tag: <::error::\\x1b[2J%2525> → tag",
    "::error file=b,line=1,endLine=1,col=1,endColumn=4,title=ban::b:1:1: ban: 100%25%0D%0A::add-mask::x",
    "",
  ]);
});

it("gives paths from the root, wherever it runs", () => {
  const repo = ruledRepo({ "sub/a.ts": "oldFn\n" });
  expect(repo.runWith({ cwd: "sub" }, "check", "--format", "github")).toMatchObject({
    status: 1,
    stdout:
      "::error file=sub/a.ts,line=1,endLine=1,col=1,endColumn=6,title=new-fn::sub/a.ts:1:1: new-fn: oldFn → newFn\n",
  });
});
