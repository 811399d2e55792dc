import fc from "fast-check";
import { expect, it } from "vitest";
import { fixStaged, RULE, ruledRepo, stage, staged } from "./hooked.js";

const RULES = [
  RULE,
  { id: "grow", text: "grow", replace: "one\ntwo" },
  { id: "shrink", regex: "^drop\\n", replace: "" },
];

/** A staged line, and what the unstaged work does to it. Equal lines tempt a patch to slide. */
const line = fc.tuple(
  fc.oneof(
    { arbitrary: fc.constantFrom("x", "y"), weight: 15 },
    fc.constantFrom("oldFn", "grow", "drop"),
  ),
  fc.oneof({ arbitrary: fc.constant("keep"), weight: 15 }, fc.constantFrom("edit", "add", "cut")),
);
const files = fc.sample(fc.array(line, { minLength: 1, maxLength: 30, size: "max" }), {
  seed: 11,
  numRuns: 150 * Number(process.env.THOROUGH ?? 1),
});

const stagedText = (lines) => lines.map(([text]) => `${text}\n`).join("");
const withWork = (lines) =>
  lines
    .map(
      ([text, work]) =>
        ({ keep: `${text}\n`, edit: "mine\n", add: `${text}\nmine\n`, cut: "" })[work],
    )
    .join("");
const fixed = (text: string) =>
  text.replaceAll("oldFn", "newFn").replaceAll("grow", "one\ntwo").replaceAll("drop\n", "");
const named = (texts: string[]) => Object.fromEntries(texts.map((text, at) => [`${at}.txt`, text]));

it.each([0, 3])(
  "a hidden patch with %i lines of context lands where it should",
  async (context) => {
    const repo = stage(ruledRepo({}, RULES), named(files.map(stagedText)));
    const patch = repo.write(named(files.map(withWork))).git("diff", `--unified=${context}`);
    repo.write({ ".git/info/lefthook-unstaged.patch": patch }).git("checkout", "--", ".");
    const { changes, remaining } = await fixStaged(repo);
    repo.git("apply", "--unidiff-zero", ".git/info/lefthook-unstaged.patch");

    const changed = new Set(changes.map(({ path }) => path));
    const expected = files.map((lines, at) =>
      changed.has(`${at}.txt`) ? fixed(withWork(lines)) : withWork(lines),
    );
    expect(files.map((_, at) => repo.read(`${at}.txt`))).toEqual(expected);
    const fixedBesideWork = [...changed].filter((path) => patch.includes(`a/${path}`));
    expect(fixedBesideWork.length).toBeGreaterThan(2);
    expect(staged(repo, remaining[0].path)).toMatch(/oldFn|grow|drop/);
  },
);
