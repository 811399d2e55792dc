import { describe, expect, it } from "vitest";
import { createGlobMatcher } from "../../src/text/glob.js";

describe("a glob", () => {
  it.each([
    [["*.ts"], "a/.b.ts", true],
    [["src/*.ts"], "x/src/a.ts", false],
    [["./a.ts"], "x/a.ts", false],
    [["vendor"], "x/vendor/a/b", true],
    [["dist/"], "dist/a", true],
    [["app/(auth)/**"], "app/(auth)/a", true],
    [["app/[id]/*"], "app/[id]/a", true],
    [["*.@(js|ts)"], "a.js", true],
    [["**/*.ts"], "a\n/\nb.ts", true],
    [["*.ts", "!*.d.ts"], "a.d.ts", false],
    [["!*.md"], "a.ts", true],
  ])("%j on %j is %s", (globs, path, matches) => {
    expect(createGlobMatcher(globs)(path)).toBe(matches);
  });
});
