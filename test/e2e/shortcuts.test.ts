import { cpSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, it, vi } from "vitest";
import { loadConfig, plan } from "../../src/index.js";
import { gitRepo, plainFolder, PROJECT } from "../support/repo.js";
import { planRules } from "../support/rules.js";

afterEach(() => void vi.unstubAllEnvs());

async function withAndWithout<T>(work: () => Promise<T>): Promise<[T, T]> {
  const withShortcuts = await work();
  vi.stubEnv("REPOMEND_SHORTCUTS", "0");
  return [withShortcuts, await work()];
}

it("REPOMEND_SHORTCUTS=0 finds what a wrong pre-filter hides", async () => {
  const cwd = plainFolder({ "a.txt": "old\n" }).root;
  const config = await loadConfig({ cwd, config: { rules: [{ id: "old", text: "old" }] } });
  const rules = config.rules.map((rule) => ({
    ...rule,
    content: { ...rule.content, requiredLiterals: { groups: [["something else"]] } },
  }));
  const plans = await withAndWithout(() => plan({ ...config, rules }));
  expect(plans.map(({ violations }) => violations.length)).toEqual([0, 1]);
});

it("on rxjs, every kind of rule gives the same plan with shortcuts and without", async () => {
  const repo = gitRepo({});
  cpSync(join(PROJECT, "node_modules/rxjs/src"), repo.path("src"), { recursive: true });
  repo.commitAll();
  const rules = [
    { id: "text", text: "innerSubscriber", replace: "innerSink", preserveCase: true },
    { id: "regex", regex: "(?:Async|Asap)Action\\b", ignoreCase: true, containing: "class" },
    { id: "call", code: "isFunction($A)", replace: "typeof $A === 'function'" },
    { id: "statement", code: "if ($A) { throw $B; }" },
    { id: "move", move: "src/internal/util/identity.ts", to: "src/base/same.ts" },
    { id: "symbol", symbol: "arrRemove", in: "src/internal/util/arrRemove.ts", replace: "drop" },
    { id: "delete", delete: "src/internal/util/noop.ts" },
  ];
  const [fast, complete] = await withAndWithout(() => planRules(repo, rules, { once: true }));
  expect(new Set(fast.violations.map(({ rule }) => rule))).toEqual(
    new Set(rules.map(({ id }) => id)),
  );
  expect(complete).toEqual(fast);
});

it("skips only the files that hold a rule's literal, with shortcuts and without", async () => {
  const withText = (name, text) => ({
    [`${name}-nul.js`]: `${text}\0b\n`,
    [`${name}-latin1.txt`]: Buffer.from(`${text} \xe9\n`, "latin1"),
    [`${name}-utf16.txt`]: Buffer.from(`${text}\n`, "utf16le"),
    [`${name}-lfs.txt`]: `version https://git-lfs.github.com/spec/v1\n${text}\n`,
  });
  const repo = gitRepo({ ...withText("with", "oldName "), ...withText("without", "other") });
  const rules = [{ id: "old", text: "oldName é", replace: "new" }];
  const [fast, complete] = await withAndWithout(() => planRules(repo, rules));
  expect(fast.skipped.map(({ path }) => path)).toEqual([
    "with-latin1.txt",
    "with-lfs.txt",
    "with-nul.js",
    "with-utf16.txt",
  ]);
  expect(complete).toEqual(fast);
});
