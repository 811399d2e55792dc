import { expect, it } from "vitest";
import { RULE, ruledRepo, stage } from "../staged/hooked.js";
import { type Folder, gitRepo } from "../support/repo.js";
import { planRules } from "../support/rules.js";

/** `check` plans with reportOnly, and `diff` and `apply` plan without. */
async function expectAgreement(repo: Folder, rules: object[], options: object, reason: string) {
  const [report, full] = await Promise.all(
    [true, false].map((reportOnly) => planRules(repo, rules, { ...options, reportOnly })),
  );
  expect(report.violations).toMatchObject([
    { path: "a.txt", fixable: false, message: expect.stringContaining(reason) },
    { path: "b.md", fixable: true },
  ]);
  expect([report.violations, report.remaining]).toEqual([full.violations, full.remaining]);
  expect(report.changes.map(({ path }) => path)).toEqual(["b.md"]);
}

const FILES = { "a.txt": "oldFn\n", "b.md": "oldFn\n" };

it("a report declines a fix that git could not convert", async () => {
  const repo = gitRepo({ ".gitattributes": "*.txt working-tree-encoding=SHIFT_JIS\n", ...FILES });
  await expectAgreement(repo, [{ ...RULE, replace: "①" }], {}, "do not convert this text alike");
});

it("a report declines a fix that would spoil a hook manager's hidden patch", async () => {
  const repo = stage(ruledRepo(), FILES);
  const patch = repo.write({ "a.txt": "oldFn, and my work\n" }).git("diff");
  repo.write({ ".git/info/lefthook-unstaged.patch": patch }).git("checkout", "--", ".");
  await expectAgreement(repo, [RULE], { staged: true }, "lefthook");
});
