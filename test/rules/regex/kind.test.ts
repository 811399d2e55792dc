import { describe, expect, it } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { failure, planRules, rewrite } from "../../support/rules.js";

describe("a regex rule", () => {
  it.each([
    ["(user)Id", "$1Key", "userId", "userKey"],
    ["(?<n>a)(b)?", "[$<n>$2$&$$]", "a ab", "[aa$] [abab$]"],
    ["(a)", "$10", "a", "a0"],
    ["<(\\w+)>", "$<1|kebab> $<1|snake|upper>", "<MyCard>", "my-card MY_CARD"],
    ["x*", "-", "abxc", "abxc".replace(/x*/g, "-")],
    ["^", "> ", "a\nb", "> a\n> b"],
    ["^.$", "x", "😀", "x"],
    ["a\\-{", "x", "a-{", "x"],
  ])("turns /%s/ into %s", async (regex, replace, input, output) => {
    expect(await rewrite(input, { regex, replace, once: true })).toBe(output);
  });

  it("takes word, ignoreCase, dotAll, a RegExp and a function", async () => {
    expect(await rewrite("café caf ca", { regex: "caf?", replace: "X", word: true })).toBe(
      "café X X",
    );
    expect(
      await rewrite("A\nB", { regex: "a.b", replace: "X", ignoreCase: true, dotAll: true }),
    ).toBe("X");
    expect(await rewrite("N2", { regex: /n(\d)/i, replace: (_, n) => String(n * 2) })).toBe("4");
  });

  it.each([
    [";$", "", "a;\r\nb;\nc;", "a\r\nb\nc"],
    ["[ \\t]+$", "", "a  \r\nb \r\n", "a\r\nb\r\n"],
    ["a\\nb", "c\nd\ne", "a\r\nb\r\n", "c\r\nd\r\ne\r\n"],
    ["^(.*)$", "<$1>", "a\r\nb", "<a>\r\n<b>"],
    ["\\[([^\\]]*)\\]", "($1)", "[a\nb\r\nc]\r\n", "(a\nb\r\nc)\r\n"],
    ["a[^\\r\\n]*\\nb", "c\nd", "a 1\r\nb\r\n", "c\r\nd\r\n"],
    ["\\r\\n", "\n", "a\r\nb\r\n", "a\nb\n"],
    ["(?<!\\r)\\n", "\r\n", "a\nb\r\n", "a\r\nb\r\n"],
  ])("handles line endings with /%s/", async (regex, replace, input, output) => {
    expect(await rewrite(input, { regex, replace, once: true })).toBe(output);
  });

  it.each([
    [{ regex: "(user)Id", replace: "$3" }, '"replace" uses $3, but the regex has 1 group'],
    [{ regex: "(a)", replace: "$<b>" }, "no group of that name"],
    [{ regex: "(a)", replace: "$<1|kebob>" }, 'Did you mean "kebab"?'],
    [{ regex: "a(" }, '"regex" is not a valid regex: Unterminated group'],
    [{ regex: "\bword" }, "backspace"],
  ])("refuses %j", async (rule, cause) => {
    expect(await failure(rewrite("", rule))).toContain(cause);
  });

  it("stops a pattern that backtracks without end, naming rule and file", async () => {
    const folder = plainFolder({ "slow.txt": `${"a".repeat(40)}!\n;`, [`${"a".repeat(40)}!`]: "" });
    const run = (rule) => failure(planRules(folder, { ruleTimeout: "200ms", rules: [rule] }));
    expect(await run({ id: "slow", regex: "^(\\w+\\s?)+;$" })).toMatch(
      /^rule: rule "slow" ran past the time limit .* on slow\.txt/,
    );
    expect(await run({ rename: "^(a+)+$", replace: "b" })).toMatch(/time limit .* on a{40}!/);
  });

  it("names the file on which a function fails", async () => {
    expect(await failure(rewrite("a", { regex: "a", replace: () => 1 }))).toContain(
      'rule "r1" returned number on a.txt',
    );
  });
});
