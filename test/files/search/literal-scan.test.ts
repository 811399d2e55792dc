import fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { createLiteralScan } from "../../../src/files/search/literal-scan.js";
import { loadConfig, plan } from "../../../src/index.js";
import { plainFolder } from "../../support/repo.js";

const textOf = (units, options) => fc.string({ unit: fc.constantFrom(...units), ...options });

describe("the search for literals", () => {
  it("agrees with a plain search, for any number of literals", () => {
    const literal = textOf([..."abAB_"], { minLength: 1, maxLength: 9 });
    const needs = fc.record({
      groups: fc.array(fc.array(literal, { minLength: 1, maxLength: 3 }), { maxLength: 2 }),
      ignoreCase: fc.boolean(),
    });
    const property = fc.property(
      fc.array(needs, { maxLength: 8 }),
      fc.array(literal),
      fc.nat(),
      (all, noise, pick) => {
        const literals = all.flatMap(({ groups }) => groups.flat());
        const text = noise
          .map((word, at) => word + (literals[(pick + at) % literals.length] ?? ""))
          .join("");
        const found = createLiteralScan(all)(Buffer.from(text));
        all.forEach(({ groups, ignoreCase }, index) => {
          const fold = (one) => (ignoreCase ? one.toLowerCase() : one);
          const holds = groups.every((group) =>
            group.some((one) => fold(text).includes(fold(one))),
          );
          if (holds || !ignoreCase) expect(found.includes(index)).toBe(holds);
        });
      },
    );
    fc.assert(property, { seed: 7, numRuns: 1000 });
  });

  it("never hides a match from a rule, in any encoding", async () => {
    const words = [
      "user",
      "User",
      "USER",
      "task",
      "ta\u017f\u212a",
      "é",
      "\n",
      "\r\n",
      " ",
      "_",
      "(",
      "id",
    ];
    const literal = fc
      .array(fc.constantFrom(...words), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join(""));
    const piece = fc.constantFrom(
      "user",
      "task",
      "(?:id|user)",
      "(id|)",
      "id?",
      "(?!user)",
      "\\n",
      "[a-z]+",
      "é",
      "(user){0,2}",
      "|",
    );
    const flags = { ignoreCase: fc.boolean(), word: fc.boolean() };
    const rule = fc.oneof(
      fc.record({ text: literal, preserveCase: fc.boolean(), ...flags }),
      fc.record({
        regex: fc.array(piece, { minLength: 1, maxLength: 3 }).map((parts) => parts.join("")),
        ...flags,
      }),
      fc.record({
        code: fc.constantFrom("user($A)", "$A.id", {
          any: [{ pattern: "task" }, { kind: "number" }],
        }),
      }),
    );
    const texts = fc.sample(
      textOf([...words, "user /**/ (1)", ".\nid"], { maxLength: 14, size: "max" }),
      { seed: 7, numRuns: 30 },
    );
    const encodings = ["utf8", "utf-16le", "utf-16be", "latin1", "utf8"];
    const folder = plainFolder(
      Object.fromEntries(
        texts.map((text, at) => [
          `${at}.ts`,
          iconv.encode(text, encodings[at % 5], { addBOM: at % 5 > 0 }),
        ]),
      ),
    );
    let seen = 0;
    const property = fc.asyncProperty(
      fc.array(rule, { minLength: 1, maxLength: 5 }),
      async (rules) => {
        const config = await loadConfig({
          cwd: folder.root,
          config: { rules: rules.map((one, at) => ({ id: `r${at}`, ...one })) },
        });
        const unfiltered = {
          ...config,
          rules: config.rules.map((one) => ({
            ...one,
            content: { ...one.content, requiredLiterals: { groups: [] } },
          })),
        };
        const { violations } = await plan(config);
        expect(violations).toEqual((await plan(unfiltered)).violations);
        seen += violations.length;
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 40 });
    expect(seen).toBeGreaterThan(500);
  });
});
