import { runInNewContext } from "node:vm";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { compile, pass } from "../run-rule.js";

const RUNS = 120 * Number(process.env.THOROUGH ?? 1);

/** Each way to get at a module's export: a declaration, and the expression that then means it. */
const SPELLINGS: ((module: string, name: string, local: string) => [string, string])[] = [
  (m, name, local) => [`import { ${name} as ${local} } from "${m}"`, local],
  (m, name, local) => [
    `import {\n  other as ${local}_, // why\n  ${name} as ${local},\n} from '${m}'`,
    local,
  ],
  (m, name, local) => [`import * as ${local} from "${m}"`, `${local}.${name}`],
  (m, name, local) => [`import ${local} from "${m}"`, `${local}["${name}"]`],
  (m, name, local) => [`import ${local}_, { ${name} as ${local} } from "${m}"`, local],
  (m, name, local) => [`const { ${name}: ${local}, other: ${local}_ } = require("${m}")`, local],
  (m, name, local) => [`var ${local}_ = 1, ${local} = require("${m}")`, `${local}.${name}`],
  (m, name, local) => [`const ${local} = require("${m}").${name}`, local],
  (m, name, local) => [
    `const ${local}_ = require("${m}");\nconst { ${name}: ${local} } = ${local}_`,
    local,
  ],
  (m, name) => ["", `require("${m}").${name}`],
  (m, name) => ["", `(await import("${m}")).${name}`],
];
const LOCALS = ["f", "g", "g2", "a", "b"];

const source = fc.record({
  spelling: fc.constantFrom(...SPELLINGS),
  subject: fc.constantFrom(
    ["old", "f"],
    ["old", "f"],
    ["old", "other"],
    ["new", "g"],
    ["new", "other"],
    ["third", "f"],
  ),
});
const program = fc.record({
  sources: fc.array(source, { minLength: 1, maxLength: 4 }),
  locals: fc.shuffledSubarray(LOCALS, { minLength: 4 }),
  calls: fc.array(
    fc.record({
      source: fc.nat(3),
      hidden: fc.option(fc.constantFrom(...LOCALS), { freq: 2 }),
      nests: fc.boolean(),
      isSuppressed: fc.constantFrom(false, false, false, true),
    }),
    { minLength: 1, maxLength: 5 },
  ),
  end: fc.constantFrom(";\n", "\n", ";\r\n"),
});

function write({ sources, locals, calls, end }) {
  const spelt = sources.map(({ spelling, subject }, index) => spelling(...subject, locals[index]));
  const statements = calls.map(({ source, hidden, nests, isSuppressed }, index) => {
    const callee = spelt[source % spelt.length][1];
    const id = isSuppressed ? `"keep${index}"` : index;
    const call = `${callee}(${nests ? `${callee}(${id})` : id})`;
    return hidden ? `  await (async (${hidden}) => ${call})(fake("local"))` : `  void ${call}`;
  });
  const declarations = spelt.map(([declaration]) => declaration).filter(Boolean);
  return [...declarations, `main(async () => {\n${statements.join(end)}\n})`, ""].join(end);
}

/** Compiles the program with TypeScript and runs it. Returns each call that it made. */
async function callsOf(code: string) {
  const calls: string[] = [];
  const record = (name) => (argument) => (calls.push(`${name}(${argument})`), argument);
  const fake = (module) =>
    Object.assign(
      record(module),
      ...["f", "g", "other"].map((name) => ({ [name]: record(`${module}.${name}`) })),
    );
  const compilerOptions = { module: ts.ModuleKind.CommonJS, target: ts.ScriptTarget.ES2022 };
  const { outputText, diagnostics } = ts.transpileModule(code, {
    compilerOptions,
    reportDiagnostics: true,
  });
  expect(diagnostics).toEqual([]);
  let done;
  runInNewContext(outputText, {
    require: fake,
    exports: {},
    fake,
    main: (body) => (done = body()),
  });
  await done;
  return calls;
}

test.each([
  ["f($A)", "g($A)"],
  ["f", "g"],
])(
  "%s → %s changes exactly the calls of that export, however it is imported",
  async (code, replace) => {
    const matcher = await compile({
      given: 'import { f } from "old"',
      code,
      replace,
      using: 'import { g } from "new"',
    });
    let fixes = 0;
    await fc.assert(
      fc.asyncProperty(program, async (parts) => {
        const before = write(parts);
        const isReported = ({ start }) => !/^.*keep/.test(before.slice(start));
        const { text, declined, skipped, findings } = await pass(
          matcher,
          before,
          "a.js",
          isReported,
        );
        expect([...declined, ...skipped]).toEqual([]);
        const expected = (await callsOf(before)).map((call) =>
          call.replace(/^old\.f(?=\(\d)/, "new.g"),
        );
        expect(await callsOf(text)).toEqual(expected);
        expect(text.split("// why")).toHaveLength(before.split("// why").length);
        fixes += findings.length;
      }),
      { seed: 13, numRuns: RUNS },
    );
    expect(fixes).toBeGreaterThan(RUNS / 3);
  },
);
