import { parse } from "@ast-grep/napi";
import fc from "fast-check";
import ts from "typescript";
import { expect, test } from "vitest";
import { readOutline } from "../../../src/rules/code/syntax/outline.js";
import { repairTree } from "../../../src/rules/code/repair/repair.js";
import { findMatchesHiddenByComments } from "../../../src/rules/code/search/hidden-by-comments.js";
import { spanOf } from "../../../src/rules/code/syntax/node.js";
import { treeOf } from "../../../src/rules/code/syntax/script.js";
import { compileQuery } from "../../../src/rules/code/search/query.js";
import { JAVASCRIPT, TYPESCRIPT } from "../../../src/rules/code/syntax/grammars.js";
import { compile, pass } from "./run-rule.js";

const RUNS = 150 * Number(process.env.THOROUGH ?? 1);
const options = { seed: 20261220, numRuns: RUNS };

const BINARY = "+ - * / % ** << >> < > <= == !== & | ^ && || ?? ,".split(" ");

/** Expressions with every operand in parentheses. */
function expressions(leaves: fc.Arbitrary<string>, calls: boolean, maxDepth: number) {
  return fc.letrec<{ any: string }>((tie) => {
    const operand = tie("any").map((code) => `(${code})`);
    const form = (make: (...parts: string[]) => string) =>
      fc.tuple(operand, operand, operand).map((parts) => make(...parts));
    const forms = [
      fc.tuple(operand, fc.constantFrom(...BINARY), operand).map((parts) => parts.join(" ")),
      fc.tuple(operand, fc.constantFrom(...BINARY), operand).map((parts) => parts.join(" ")),
      fc
        .tuple(fc.constantFrom("-", "+", "!", "~", "typeof ", "void "), operand)
        .map((parts) => parts.join("")),
      form((a, b, c) => `${a} ? ${b} : ${c}`),
      fc.oneof(
        form((a) => `${a}.p`),
        form((a) => `${a}?.p`),
        form((a, b) => `[${a}, ${b}][1]`),
        form((a) => `({ p: ${a} }).p`),
        form((a) => `(() => ${a})()`),
        form((a) => `new Box(${a}).p`),
        form((a) => `${a} in Box`),
        form((a) => `${a} as any`),
      ),
      ...(calls ? [form((a, b) => `f(${a}, ${b})`), form((a, b) => `f(${a}, ${b})`)] : []),
    ];
    return { any: fc.oneof({ maxDepth }, leaves, ...forms) };
  }).any;
}

const parseSource = (code: string) => ts.createSourceFile("a.ts", code, ts.ScriptTarget.ESNext);

function stripCasts(code: string) {
  return code.replace(/ as any/g, "");
}

/** The syntax tree as text, without its parentheses. Returns undefined for invalid code. */
function meaningOf(code: string): string | undefined {
  const show = (node: ts.Node, within?: ts.SyntaxKind): string => {
    if (ts.isParenthesizedExpression(node)) return show(node.expression, within);
    if (ts.isBinaryExpression(node)) {
      const { kind } = node.operatorToken;
      const operator = ts.tokenToString(kind)!;
      const associates = ["&&", "||", "??", ","].includes(operator);
      const sides = [node.left, node.right].map((side) =>
        show(side, associates ? kind : undefined),
      );
      return within === kind ? sides.join(operator) : `(${sides.join(operator)})`;
    }
    const parts: string[] = [];
    ts.forEachChild(node, (child) => void parts.push(show(child)));
    const {
      text = "",
      operator = "",
      questionDotToken,
    } = node as { text?: string; operator?: number; questionDotToken?: object };
    const chained = ts.isOptionalChain(node) && !questionDotToken ? "?" : "";
    return `${node.kind}${chained}<${ts.isSourceFile(node) ? "" : text}${operator}>[${parts.join()}]`;
  };
  const source = parseSource(code);
  if ((source as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length > 0)
    return undefined;
  try {
    new Function(stripCasts(code));
  } catch {
    return undefined;
  }
  return show(source);
}

/** For each needless pair of parentheses, the code without that pair. */
function withFewerParentheses(code: string): string[] {
  const source = parseSource(code);
  const meaning = meaningOf(code);
  const options: string[] = [];
  const visit = (node: ts.Node): void => {
    const start = node.getStart(source);
    if (ts.isParenthesizedExpression(node)) {
      options.push(
        code.slice(0, start) + code.slice(start + 1, node.end - 1) + code.slice(node.end),
      );
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return options.filter((option) => meaningOf(option) === meaning);
}

function minimize(code: string): string {
  const [shorter] = withFewerParentheses(code);
  return shorter === undefined ? code : minimize(shorter);
}

function evaluate(code: string, body: string) {
  const prelude = `const a = 2, b = 0, c = null, Box = function (p) { this.p = p }, f = ($A, $B) => (${body});`;
  try {
    return new Function(stripCasts(`${prelude} return eval(${JSON.stringify(code)})`))();
  } catch (thrown) {
    return (thrown as Error).name;
  }
}

test("a rewritten expression has the value of the original, and no needless parentheses", async () => {
  const templates = expressions(fc.constantFrom("$A", "$B"), false, 2).map(minimize);
  const sources = expressions(fc.constantFrom("a", "b", "c", "3", "1.5", "'s'"), true, 3).map(
    minimize,
  );
  let compared = 0;
  await fc.assert(
    fc.asyncProperty(templates, sources, async (replace, source) => {
      fc.pre(meaningOf(source) !== undefined && meaningOf(replace) !== undefined);
      const { text, declined, skipped } = await pass(
        await compile({ code: "f($A, $B)", replace }),
        source,
      );
      const expected = evaluate(source, replace);
      expect(meaningOf(text), text).toBeDefined();
      // A fix may drop or skip an operand that throws.
      if (expected !== "TypeError") expect(evaluate(text, replace), text).toEqual(expected);
      if (declined.length + skipped.length > 0 || !source.includes("f(")) return;
      expect(text).not.toMatch(/\bf\(/);
      // The author's own parentheses stay, needed or not, and `<` and `as T ?` are ambiguous.
      if (/(?<!f)\(|</.test(source + replace) || /any\)? \?/.test(text)) return;
      expect(withFewerParentheses(text), text).toEqual([]);
      compared++;
    }),
    options,
  );
  expect(compared).toBeGreaterThan(10);
});

const RULES = [
  "console.log($$$A)",
  "$A.indexOf($B) !== -1",
  "$A == null",
  "var $A = $B",
  "load('a', \"it's\");",
  "f($$$A, z)",
  "new Foo().bar",
  "Object.assign({}, [1], $$$A)",
  "await a[0].b",
  "typeof $A === 'x'",
  { any: [{ pattern: "console.log($A)" }, { pattern: "$A == null" }] },
  { any: [{ pattern: "console.log($A)" }, { kind: "new_expression" }] },
  { kind: "call_expression", not: { has: { pattern: "console.log" } } },
  { pattern: "f($$$A)", has: { pattern: "z", stopBy: "end" } },
  { kind: "comment", regex: "(?i)CONSOLE" },
  { pattern: { context: "a.indexOf(1) === -1", strictness: "signature" } },
];

const STATEMENTS = [
  "console . log ( 1 , ) ;",
  "console . log ( ) ;",
  "a . indexOf ( 1 ) !== - 1 ;",
  "a == null ;",
  "var a = 1 ;",
  `load ( "a" , 'it\\'s' )`,
  "f ( z ) ;",
  "f ( 1 , z , ) ;",
  "new Foo ( ) . bar ;",
  "Object . assign ( { } , [ , 1 , ] ) ;",
  "await a [ 0 ] . b ;",
  'typeof a === "x" ;',
  "x = `/* ${ console . log ( 1 ) } */` ;",
  "x = '/*' ;",
  'x = "//" ; a == null ;',
  "x = /[/*]/ ;",
  "if ( a ) /\\/*`/ . test ( b ) ;",
  "x = a / b ; y = c / 2 ;",
  "x = <p> /* { a == null } </p> ;",
  "x = <p> it's // { console . log ( 1 ) } </p> ;",
  "console ?. log ( 1 ) ;",
];
const TRIVIA = [
  "",
  "",
  "",
  " ",
  " ",
  "\n",
  "\r\n\t",
  "\u00a0",
  "/* console */",
  "/*`*/",
  " // it's\n",
];

test("the pre-filter never hides a match", async () => {
  const matchers = await Promise.all(RULES.map((code) => compile({ code })));
  const grammars = [[TYPESCRIPT, "a.ts"] as const, [JAVASCRIPT, "a.js"] as const].map(
    ([grammar, path]) => ({
      grammar,
      path,
      queries: RULES.map((code) => compileQuery(grammar, { code })),
    }),
  );
  const statement = fc
    .tuple(
      fc.constantFrom(...STATEMENTS),
      fc.array(fc.constantFrom(...TRIVIA), { minLength: 16, maxLength: 16 }),
    )
    .map(([code, trivia]) =>
      code
        .split(" ")
        .map(
          (token, index) =>
            token + (trivia[index] || (/^(?:var|new|typeof|await)$/.test(token) ? " " : "")),
        )
        .join(""),
    );
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(statement, { minLength: 1, maxLength: 3 }),
      fc.constantFrom(...grammars),
      async (lines, { grammar, path, queries }) => {
        const source = lines.join("\n");
        const written = { grammar, offset: 0, text: source };
        const { script } = await repairTree(written);
        const root = (await treeOf(script)).native;
        for (const [index, query] of queries.entries()) {
          if (!("config" in query)) throw new Error(query.problem);
          const plain = root.findAll(query.config).map((native) => ({ ...spanOf(native), native }));
          // In a repaired tree, comments hide nothing.
          const more =
            script === written ? await findMatchesHiddenByComments(query, script, plain) : [];
          const unfiltered = [...plain, ...more]
            .sort((a, b) => a.start - b.start || b.end - a.end)
            .map(({ start, end }) => source.slice(start, end));
          expect(
            (await pass(matchers[index]!, source, path)).found,
            JSON.stringify(RULES[index]),
          ).toEqual(unfiltered);
          matches += unfiltered.length;
        }
      },
    ),
    options,
  );
  expect(matches).toBeGreaterThan(RUNS);
});

test("a skim finds the comments and the blocks, and nothing else", () => {
  const text = "a /* b */ + '/* { */' + `${d /* e */ + { f }} // }` / 2 // g\n";
  const { comments, blocks } = readOutline({ text, grammar: TYPESCRIPT });
  const textOf = ({ start, end }) => text.slice(start, end);
  expect(comments.map(textOf)).toEqual(["/* b */", "/* e */", "// g"]);
  expect(blocks.map(textOf)).toEqual([" f "]);
});

test("parts left out of the parse change no match", async () => {
  const rules = [...RULES, "$A === $A", "g({ k: $V })", "$A.then($$$B)", "if ($C) $S", "f(z)"];
  const matchers = await Promise.all(rules.map((code) => compile({ code })));
  const padding = "pad(); ".repeat(20);
  const { code } = fc.letrec((tie) => ({
    code: fc
      .array(tie("statement"), { minLength: 1, maxLength: 3 })
      .map((parts) => parts.join("\n")),
    statement: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(...STATEMENTS.filter((one) => !one.includes("<p>"))),
      fc
        .tuple(
          fc.constantFrom(
            "function n() { # }",
            "class K { m() { # } }",
            "console.log(() => { # });",
            "f(() => { # }, z);",
            "p(() => { # }).then(q);",
            "Object.assign({ m() { # } }, [1]);",
            "g({ k: () => { # } });",
            "(() => { # }) === (() => { x; # });",
            "x = `${() => { # }}`;",
            "if (c) { # }",
            "export const e = () => { # }\n",
            "const c = `\nexport ${() => { # }}`;",
            "@f(z)\nexport class D { m() { # } }",
            "x.\nexport .then(() => { # });",
          ),
          tie("code"),
        )
        .map(([frame, inner]) => frame.replaceAll("#", () => padding + inner)),
    ),
  }));
  let matches = 0;
  await fc.assert(
    fc.asyncProperty(code, async (text) => {
      const root = parse(TYPESCRIPT.name, text).root();
      const context = { shouldReport: () => true, skip: () => undefined };
      const sharedFile = { path: "a.ts", text };
      for (const [index, matcher] of matchers.entries()) {
        const expected = root
          .findAll(compileQuery(TYPESCRIPT, { code: rules[index] }).config)
          .map((node) => node.text());
        for (const file of [sharedFile, { ...sharedFile }]) {
          const found = await matcher.find(file, context);
          expect(
            found.map(({ start, end }) => text.slice(start, end)),
            JSON.stringify(rules[index]),
          ).toEqual(expected);
        }
        matches += expected.length;
      }
    }),
    { ...options, numRuns: Math.ceil(RUNS / 4) },
  );
  expect(matches).toBeGreaterThan(RUNS / 4);
});
