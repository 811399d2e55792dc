// A repaired tree is searched by our own matcher, and must agree with two other programs.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { asRepaired } from "../../../../src/rules/code/repair/repair.js";
import { type CodeQuery, compileQuery } from "../../../../src/rules/code/search/query.js";
import { TYPESCRIPT } from "../../../../src/rules/code/syntax/grammars.js";
import { spanOf } from "../../../../src/rules/code/syntax/node.js";
import { type Script, treeOf } from "../../../../src/rules/code/syntax/script.js";
import { PROJECT } from "../../../support/repo.js";
import { compile, pass } from "../run-rule.js";

const DEPTH = Number(process.env.THOROUGH ?? 1);

const FORMS = [
  ...["await _", "!_", "-_", "typeof _", "void _", "_!", "(_)", "_.p", "_?.p", "_[_]", "<T>_"],
  ...["_(_)", "_<T>(_)", "_<T, U>(_, _)", '_<typeof import("m")>()', "new _(_)", "new _<T>(_)"],
  ...["_ + _", "_ * _", "_ < _", "_ > _", "_ && _", "_ ? _ : _", "_ as T", "_ satisfies T[]"],
  ...["_<T>`a`", "[_, _]", "(() => _)", "(async <T>(v: T) => _)"],
];

const { expression } = fc.letrec<{ expression: string }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 3 },
    { weight: 1, arbitrary: fc.constantFrom("a", "b.c", "type", "1") },
    {
      weight: 6,
      arbitrary: fc
        .tuple(fc.constantFrom(...FORMS), tie("expression"), tie("expression"), tie("expression"))
        .map(([form, ...operands]) => form.replace(/_/g, () => operands.pop()!)),
    },
  ),
}));

/** The grammar has one kind for `a.b` as a value and after the `typeof` of a type. */
const isMemberExpression = (node: ts.Node) =>
  ts.isPropertyAccessExpression(node) ||
  (ts.isQualifiedName(node) && ts.findAncestor(node, ts.isTypeQueryNode) !== undefined);

// A rule with a word to look for takes a shortcut that a rule for a kind of node does not.
const RULES: [code: string | { kind: string }, isInTypeScript: (node: ts.Node) => boolean][] = [
  ["await $A", ts.isAwaitExpression],
  ["$A!", ts.isNonNullExpression],
  ["$A as $T", ts.isAsExpression],
  ["$F<$$$T>($$$A)", (node) => ts.isCallExpression(node) && node.typeArguments !== undefined],
  ["$A.p", (node) => ts.isPropertyAccessExpression(node) && /[^?]\.p$/.test(node.getText())],
  [{ kind: "member_expression" }, isMemberExpression],
  [{ kind: "new_expression" }, ts.isNewExpression],
  [{ kind: "ternary_expression" }, ts.isConditionalExpression],
  [{ kind: "binary_expression" }, ts.isBinaryExpression],
];

test("expressions are grouped as TypeScript groups them", async () => {
  const matchers = await Promise.all(RULES.map(([code]) => compile({ code })));
  let compared = 0;
  for (const code of fc.sample(expression, { seed: 1, numRuns: 250 * DEPTH })) {
    const text = `export const x = ${code}\nb\n`;
    const file = ts.createSourceFile("a.ts", text, ts.ScriptTarget.Latest, true);
    if (Reflect.get(file, "parseDiagnostics").length > 0 || !(await isValidForOxc(text))) continue;
    const nodes: ts.Node[] = [file];
    for (const node of nodes) node.forEachChild((child) => void nodes.push(child));
    // The parser takes `T!` for a JSDoc type, and leaves the error to the checker.
    if (nodes.some(ts.isJSDocNonNullableType)) continue;
    for (const [index, [rule, isInTypeScript]] of RULES.entries()) {
      const { found, skipped } = await pass(matchers[index], text);
      const wanted = nodes.filter(isInTypeScript).map((node) => node.getText());
      expect.soft({ found: found.sort(), skipped }, `${JSON.stringify(rule)} in ${code}`).toEqual({
        found: wanted.sort(),
        skipped: [],
      });
    }
    compared++;
  }
  expect(compared).toBeGreaterThan(150 * DEPTH);
});

async function isValidForOxc(text: string) {
  const { parseSync } = await import("oxc-parser");
  return parseSync("a.ts", text).errors.length === 0;
}

test.each([
  "$A.subscribe($$$B)",
  "$F($$$FIRST, $LAST)",
  "new $C<$T>(($S) => $S.$M())",
  "if ($C) { $$$B }",
  "new $C<$T>($$$A)",
  "import { $$$N } from '$M'",
  { pattern: "$F($A)", inside: { kind: "arrow_function", stopBy: "end" } },
  { kind: "function_declaration", has: { field: "name", regex: "^f" } },
  { kind: "identifier", nthChild: "2n", not: { inside: { kind: "arguments" } } },
  { kind: "return_statement", follows: { kind: "if_statement", stopBy: "end" } },
  { pattern: { context: "f($A)", strictness: "signature" }, precedes: { regex: ";" } },
])("%j finds in real code what ast-grep itself finds", async (code) => {
  const folder = join(PROJECT, "node_modules/rxjs/src/internal/observable");
  const { config } = compileQuery(TYPESCRIPT, { code }) as CodeQuery;
  const search = async (script: Script) =>
    (await treeOf(script)).native.findAll(config).map(spanOf);
  let count = 0;
  for (const name of readdirSync(folder).filter((path) => path.endsWith(".ts"))) {
    const text = readFileSync(join(folder, name), "utf8");
    const script = { grammar: TYPESCRIPT, offset: 0, text };
    const native = await search(script);
    expect(await search(await asRepaired(script)), name).toEqual(native);
    count += native.length;
  }
  expect(count).toBeGreaterThan(0);
});
