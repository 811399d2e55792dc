// Moves awkward text between every pair of contexts, then runs the code before and after the fix.
import { execFileSync, spawnSync } from "node:child_process";
import { parse } from "@ast-grep/napi";
import { transformSync } from "esbuild";
import fc from "fast-check";
import { expect, test } from "vitest";
import { compile, pass } from "../run-rule.js";

const DEPTH = Number(process.env.THOROUGH ?? 1);

const PIECES = [
  ...["a", "b1", "é", "😀", "class", "-", ".", "/", "*", "=", "0", ";", "#", "lt;"],
  ...[" ", "  ", "\n", "\n  ", "\t", "\xa0", '"', '"""', "'", "`", "\\", "\\\\", "\\n", "\\0"],
  ...["\\'", '\\"', "\\`", "\\x41", "\\u00e9", "\\d", "\\\n", "{", "}", "{{", "}}", "$", "${"],
  ...["${x}", "{x}", "&", "&amp;", "&lt;", "&#32;", "&nbsp;", "&hearts;", "<", ">", "<b/>"],
];

function sampleTexts(count: number, seed: number): string[] {
  const pieces = fc.array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 4 });
  return fc.sample(pieces, { seed, numRuns: count }).map((list) => list.join(""));
}

/** Code with `$$$A` in some context. Its value is `left + A + right`. */
type Hole = [code: string, left?: string, right?: string];

const fill = (code: string, text: string) => code.replace("$$$A", () => text);

const JS_SOURCES = [
  'from("$$$A")',
  "from('$$$A')",
  "from(`$$$A`)",
  "from(String.raw`$$$A`)",
  'from(<T v="$$$A" />)',
  "from(<T>$$$A</T>)",
];

const JS_HOLES: Hole[] = [
  ["$$$A"],
  ['"$$$A"'],
  ["'\\0$$$A'", "\0"],
  ["`$$$A{x}`", "", "{x}"],
  ["`${x}$$$A${x}`", "X", "X"],
  ["String.raw`$$$A`"],
  ['<T v="&$$$A;" />', "&", ";"],
  ["<T v=$$$A />"],
  ["<T v={$$$A} />"],
  ["<T>$$$A</T>"],
  ["<T>\n  $$$A\n</T>"],
  ["<T>a $$$A;\n</T>", "a ", ";"],
  ["keys.$$$A"],
  ["Object.keys({ $$$A: 1 })[0]"],
];

const listOf = (codes: readonly string[]) => `[\n${codes.join(",\n")}\n]`;

/** Returns the values in a list. `from` stands for the calls that are not fixed. */
function evaluate(list: string, from: (value: unknown) => string | null): (string | null)[] {
  const h = (tag: string, props: { v?: string } | null, ...children: string[]) =>
    tag === "b" ? "[b]" : (props?.v ?? children.join(""));
  const keys = new Proxy({}, { get: (_target, key) => key });
  const { code } = transformSync(`result = ${list}`, { loader: "tsx", jsxFactory: "h" });
  const run = new Function("h", "T", "U", "x", "keys", "from", `let result; ${code} return result`);
  return run(h, "T", "U", "X", keys, from);
}

/** The sources share a file, so one that the grammar misreads would hide the others. */
function isReadable(source: string): boolean {
  return !parse("Tsx", source)
    .root()
    .find({ rule: { kind: "ERROR" } });
}

function isValid(source: string): boolean {
  try {
    return evaluate(listOf([source]), String).length === 1;
  } catch {
    return false;
  }
}

test("text keeps its value from any JavaScript context to any other", async () => {
  const counts = { fixed: 0, declined: 0 };
  for (const [index, code] of JS_SOURCES.entries()) {
    const sources = sampleTexts(25 * DEPTH, index)
      .map((text) => fill(code, text))
      .filter((source) => isReadable(source) && isValid(source));
    const values = evaluate(listOf(sources), String);
    for (const [replace, left = "", right = ""] of JS_HOLES) {
      const matcher = await compile({ code, replace: `[${replace}].join("")` });
      const { text, declined } = await pass(matcher, listOf(sources), "a.tsx");
      const fixed = evaluate(text, () => null).flatMap((value, at) =>
        value === null ? [] : { source: sources[at], value, wanted: left + values[at] + right },
      );
      expect(
        fixed.filter(({ value, wanted }) => value !== wanted),
        replace,
      ).toEqual([]);
      expect(fixed.length, `${code} → ${replace}`).toBeGreaterThan(0);
      counts.fixed += fixed.length;
      counts.declined += declined.length;
    }
  }
  expect(counts.fixed).toBeGreaterThan(4 * counts.declined);
});

test("unwrapping JSX children changes no white space beside them", async () => {
  const text = fc.constantFrom("a", " ", "\n", "\n  ", "{x}", "<b/>", "&amp;", "&nbsp;", "=");
  const { children } = fc.letrec<{ children: string }>((tie) => {
    const wrapped = tie("children").map((inner) => `<U>${inner}</U>`);
    const child = fc.oneof({ maxDepth: 2 }, text, text, wrapped);
    return { children: fc.array(child, { minLength: 1, maxLength: 4 }).map((all) => all.join("")) };
  });
  const sources = fc
    .sample(children, { seed: 1, numRuns: 150 * DEPTH })
    .map((all) => `<T>${all}</T>`)
    .filter(isReadable);
  const matcher = await compile({ code: "<U>$$$A</U>", replace: "$$$A" });
  const { text: result, findings, declined } = await pass(matcher, listOf(sources), "a.tsx");
  const [before, after] = [evaluate(listOf(sources), String), evaluate(result, String)];
  expect(sources.filter((_source, at) => before[at] !== after[at])).toEqual([]);
  expect(findings.length).toBeGreaterThan(100 * DEPTH);
  expect(declined.length).toBeLessThan(findings.length / 10);
});

const PYTHON_SOURCES = ['"', "'", '"""', 'r"', 'f"'].map(
  (open) => `src(${open}$$$A${open.replace(/^\w/, "")})`,
);

const PYTHON_HOLES: Hole[] = [
  ["$$$A"],
  ['"$$$A"'],
  ["'\\0$$$A'", "\0"],
  ['"""$$$A"""'],
  ['r"$$$A"'],
  ['f"{x}$$$A{x}"', "X", "X"],
  ['f"{$$$A}"'],
  ["keys.$$$A"],
];

const EVALUATE_IN_PYTHON = `
import json, sys, warnings
warnings.simplefilter("ignore")
class Keys:
    def __getattr__(self, name): return name
def value(code):
    try: return eval(code, {"src": str, "x": "X", "keys": Keys()})
    except Exception: return None
json.dump([value(code) for code in json.load(sys.stdin)], sys.stdout)`;

function evaluateInPython(codes: readonly string[]): (string | null)[] {
  const input = JSON.stringify(codes);
  const options = { input, encoding: "utf8", maxBuffer: 2 ** 28 } as const;
  return JSON.parse(execFileSync("python3", ["-X", "utf8", "-c", EVALUATE_IN_PYTHON], options));
}

test.runIf(spawnSync("python3", ["-V"]).status === 0)(
  "text keeps its value from any Python context to any other",
  async () => {
    const all = PYTHON_SOURCES.flatMap((code, index) =>
      sampleTexts(12 * DEPTH, index).map((text) => ({ code, source: fill(code, text) })),
    );
    const values = evaluateInPython(all.map(({ source }) => source));
    const fixes: { source: string; text: string; value: string }[] = [];
    let declinedCount = 0;
    for (const code of PYTHON_SOURCES) {
      for (const [replace, left = "", right = ""] of PYTHON_HOLES) {
        const matcher = await compile({ code, replace: `str(${replace})`, language: "python" });
        for (const [index, { source, ...origin }] of all.entries()) {
          if (origin.code !== code || values[index] === null) continue;
          const { text, declined } = await pass(matcher, source, "a.py");
          declinedCount += declined.length;
          if (text !== source) fixes.push({ source, text, value: left + values[index] + right });
        }
      }
    }
    const results = evaluateInPython(fixes.map(({ text }) => text));
    expect(fixes.filter(({ value }, index) => results[index] !== value)).toEqual([]);
    expect(fixes.length).toBeGreaterThan(2 * declinedCount);
  },
);
