import { describe, expect, it } from "vitest";
import { loadConfig } from "../../../src/index.js";
import { plainFolder } from "../../support/repo.js";
import { applyRules, failure, rewrite } from "../../support/rules.js";

const raw = String.raw;
const marked = (regex, input) => rewrite(input, { regex, replace: "<$&>", once: true });

describe("another dialect's syntax", () => {
  it("keeps \\< and \\> as brackets, with a notice where they could be a word's edges", async () => {
    const noticesOf = async (regex) =>
      (await loadConfig({ cwd: plainFolder().root, config: { rules: [{ id: "r", regex }] } }))
        .notices;
    expect(await marked(raw`\<int\>`, "int <int>")).toBe("int <<int>>");
    expect(await noticesOf(raw`\<int\>`)).toEqual([expect.stringContaining(raw`write '\bint\b'`)]);
    expect(await noticesOf(raw`\</int\>`)).toEqual([]);
  });

  it.each([
    [raw`\A`, "A\nA", "<>A\nA"],
    [raw`z\s*\z`, "z\nz\n", "z\n<z\n>"],
    [raw`\Qa.b-(c)\E+`, "a.b-(c)) axb-c", "<a.b-(c))> axb-c"],
    [raw`\x{41}\pL\p{^L}`, "Ab1", "<Ab1>"],
    [raw`\e\[0m|\033c`, "\x1b[0m \x1bc", "<\x1b[0m> <\x1bc>"],
    ["(?is)hello.b", "HELLO\nb", "<HELLO\nb>"],
    ["(?P<c>.)(?P=c)", "abb", "a<bb>"],
    ["[[:xdigit:]_][[:blank:]][^[:digit:]]", "f\t1 f\tx", "f\t<1 f>\tx"],
    ["ab{,2}", "abbb", "<abb>b"],
    [new RegExp(raw`\Aa`), "aAa", "<a>Aa"],
    // Needless escapes, and other things that only JavaScript's older mode allows.
    [raw`\p{Lu}\-\_\"\u{61}`, 'É-_"a', '<É-_"a>'],
    [raw`[\w-.]+\:[a\-c\ ]+`, "a-b.c:a- b", "<a-b.c:a- >b"],
    [raw`\p{L}{x}]`, "é{x}]", "<é{x}]>"],
    [raw`\<\/b\>`, "</b>", "<</b>>"],
    [raw`\<[^>]+\>|\=\>`, "<b> =>", "<<b>> <=>>"],
    [raw`\[[^]*?]`, "[a\n]]", "<[a\n]>]"],
    [raw`\\A(a)\1`, raw`\Aaa`, raw`<\Aaa>`],
    [raw`[\ud800-\udbff][\udc00-\udfff]\!`, "😀!", "<😀!>"],
    ["(?=a)?b", "b", "<b>"],
  ])("matches as meant in %s", async (regex, input, output) => {
    expect(await marked(regex, input)).toBe(output);
  });

  it.each([
    [raw`a\Z`, raw`Write \z`],
    [raw`\h+`, raw`Write [ \t]`],
    [raw`[\H]`, raw`Write [^ \t]`],
    [raw`a\R`, raw`Write \n`],
    [raw`a\Kb`, "lookbehind"],
    [raw`\X`, raw`\P{M}\p{M}*`],
    [raw`src\App`, raw`write \\A`],
    [raw`\i`, raw`no \i`],
    [raw`\k<a>`, "(?<name>"],
    [raw`\(a\)\1`, "a group that the regex does not have"],
    ["[[:space:]]+$", raw`[ \t] within a line`],
    ["[:digit:]", raw`write \d`],
    [new RegExp("[[:alpha:]]", "v"), raw`\p{L} for any script`],
    [raw`\[[^]]*\]`, raw`as in [^\]]`],
    ["[][]", "matches nothing"],
    ["[a-z&&[^b]]", "lookahead"],
    [raw`\p{Greek}\-`, "Script=Greek"],
    ["a(?i)b", "put (?i) or (?s) first"],
    ["a++", "possessive"],
  ])("is refused in %s, with what to write", async (regex, advice) => {
    const text = await failure(marked(regex, ""));
    expect(text).toMatch(/^config: /);
    expect(text).toContain(advice);
  });

  it("is treated alike in a rename rule", async () => {
    const folder = plainFolder({ "A-1.txt": "" });
    await applyRules(folder, [{ rename: raw`(?i)\Aa\-`, replace: "" }]);
    expect(folder.list()).toEqual(["1.txt"]);
    expect(await failure(applyRules(folder, [{ rename: raw`\h` }]))).toContain(raw`no \h`);
  });
});

describe("^ and $", () => {
  it.each([
    ["^", "a\n\nb\n", "<>a\n<>\n<>b\n"],
    ["$", "a\r\nb\r\n", "a<>\r\nb<>\r\n"],
    ["$", "a\nb", "a<>\nb<>"],
    ["^$", "a\n\n", "a\n<>\n"],
    ["^|$", "", ""],
    [raw`^\s*`, " a\n", "< >a\n"],
    [raw`\s+$`, "a \n", "a< >\n"],
    ["^.*$", "a\n", "<a>\n"],
    [raw`^(?!\n)`, "a\n\n", "<>a\n\n"],
    [raw`(?<!\s)$`, "", ""],
    [raw`.*(?:\n|$)`, "a\n", "<a\n>"],
    [raw`^\r?\n`, "a\r\n\r\n", "a\r\n<\r\n>"],
  ])("see only real lines: %s in %j", async (regex, input, output) => {
    expect(await marked(regex, input)).toBe(output);
  });

  it.each([
    ["(?![^])", "a\n", "a\n<>"],
    [raw`$(?![\s\S])`, "a\n", "a\n<>"],
    [raw`(?!.|\n)$`, "", "<>"],
    [raw`$(?!\n)`, "a\r\n", "a\r\n<>"],
    [raw`\z`, "a\n", "a\n<>"],
    [raw`(?<=\n)$`, "a\n", "a\n<>"],
    ["^(?<![^])", "", "<>"],
    [raw`\n+$`, "a\n\n\n", "a<\n\n\n>"],
    [raw`^[\s\S]*$`, "a\n", "<a\n>"],
    [raw`\n(?!$)`, "a\nb\n", "a<\n>b\n"],
  ])("still reach the edge of the file when asked: %s in %j", async (regex, input, output) => {
    expect(await marked(regex, input)).toBe(output);
  });
});
