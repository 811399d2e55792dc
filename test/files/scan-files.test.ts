import { symlinkSync } from "node:fs";
import { expect, it } from "vitest";
import { gitRepo } from "../support/repo.js";

it("gives the same output whatever the number of threads", () => {
  // Enough bytes that the other threads have started before the first is through.
  const kinds = [
    "oldFn",
    "no",
    Buffer.from("\ufeffoldFn", "utf16le"),
    "x".repeat(300_001),
    "aaa ".repeat(70_000),
  ];
  const files = Object.fromEntries(
    Array.from({ length: 400 }, (_, n) => [`d${n % 7}/${n}`, kinds[Math.min(n % 20, 4)]]),
  );
  const rules = ["oldFn", "aaa b", "aaa c"].map((text, at) => ({
    id: `r${at}`,
    text,
    replace: "new",
  }));
  const repo = gitRepo({
    ...files,
    ".repomendrc.json": JSON.stringify({ maxFileSize: 300_000, rules }),
  });
  symlinkSync("d0/0", repo.path("link"));
  repo.commitAll();
  const [one, ...others] = ["1", "2", "3"].map(
    (REPOMEND_THREADS) =>
      repo.runWith({ env: { REPOMEND_THREADS } }, "check", "--format", "json").stdout,
  );
  expect(JSON.parse(one)).toMatchObject({ summary: { violations: 40 }, skipped: { length: 20 } });
  expect(others).toEqual([one, one]);
});
