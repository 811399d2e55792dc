import { expect, it } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { planRules, rewrite } from "../../support/rules.js";

const nfd = (text) => text.normalize("NFD");

it.each(["café", "Việt", "한글", "がぎ"])(
  "matches %s however each side spells it",
  async (word) => {
    for (const typed of [word, nfd(word)]) {
      for (const rule of [
        { text: typed, replace: "x", word: true },
        { map: { [typed]: "x" }, ignoreCase: true },
        { regex: `${typed}+`, replace: "x" },
      ]) {
        expect(await rewrite(`${word} ${nfd(word)}`, rule)).toBe("x x");
      }
    }
  },
);

it.each([
  [{ regex: nfd("caf[éè]"), replace: "x" }, "café cafe", "x cafe"],
  [{ text: "cafe", replace: "x" }, nfd("café cafe"), nfd("café x")],
  [{ text: "ê", replace: "x" }, nfd("ế ê"), nfd("ế x")],
  [
    { text: "café", replace: "café noir" },
    nfd("café noir, café"),
    `${nfd("café noir")}, café noir`,
  ],
  [{ text: nfd("é"), replace: "é" }, `é${nfd("é")}`, "éé"],
  [{ regex: "e\\u0301", replace: "x" }, `é${nfd("é")}`, "éx"],
  [{ text: "\u037e", replace: "?" }, ";\u037e", ";?"],
])("keeps apart what is meant to differ: %j", async (rule, input, output) => {
  expect(await rewrite(input, rule)).toBe(output);
});

it.each([
  [{ regex: "caf[éè]" }, nfd("café")],
  [{ text: "été" }, `é${nfd("té")}`],
])("names a file whose accents hide a match of %j", async (rule, text) => {
  const { skipped } = await planRules(plainFolder({ a: text, b: nfd("caf tè") }), [rule]);
  expect(skipped).toEqual([{ path: "a", reason: expect.stringContaining("accents (NFD)") }]);
});

it("takes either spelling for containing and lacking", async () => {
  const rule = { text: "a", replace: "b" };
  expect(await rewrite("a été", { ...rule, containing: nfd("été") })).toBe("b été");
  expect(await rewrite(nfd("a été"), { ...rule, lacking: "été" })).toBe(nfd("a été"));
});
