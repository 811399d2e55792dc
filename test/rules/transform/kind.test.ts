import { expect, test } from "vitest";
import type { FindContext } from "../../../src/rules/contract/matcher.js";
import { transformKind } from "../../../src/rules/transform/kind.js";
import type { Transformer } from "../../../src/rules/transform/runner.js";
import { applyEdits } from "../../../src/text/edits.js";
import { plainFolder } from "../../support/repo.js";
import { compileContext, failure } from "../symbol/world.js";

async function compiled(transform: Transformer | string, exported?: unknown) {
  const context = compileContext({ importDefault: async () => exported });
  const { content } = await transformKind.compile({ transform }, context);
  const find = async (text: string, more: Partial<FindContext> = {}, path = "a.ts") =>
    content!.find(
      { path, text },
      { root: ".", timeout: 5000, signal: undefined, shouldReport: () => true, skip() {}, ...more },
    );
  const run = async (...args: Parameters<typeof find>) =>
    applyEdits(
      args[0],
      (await find(...args)).flatMap((finding) => finding.edits ?? []),
    );
  return { find, run, covers: content!.supportsPath! };
}

const addLogging: Transformer = (file) => {
  file.getFunctionOrThrow("f").addStatements("log();");
  file.addImportDeclaration({ moduleSpecifier: "log", defaultImport: "log" });
};

test.each([
  [
    "function f() {\r\n\tg('\udce9');\r\n}",
    "import log from 'log';\r\n\r\nfunction f() {\r\n\tg('\udce9');\r\n\tlog();\r\n}",
  ],
  [
    `// it's 'a' 'b'\nfunction f() {\n    g("a");\n}\n`,
    `import log from "log";\n\n// it's 'a' 'b'\nfunction f() {\n    g("a");\n    log();\n}\n`,
  ],
])("new code follows the style of %j", async (before, after) => {
  expect(await (await compiled(addLogging)).run(before)).toBe(after);
});

test.each([
  ["a regex", "a.ts", `x = /'a'|'b'/.test("c");`],
  ["JSX text", "a.tsx", `x = <p id="c">'a' or 'b'</p>;`],
])("quotes in %s do not count towards the style", async (_place, path, code) => {
  const { run } = await compiled((file) => file.addImportDeclaration({ moduleSpecifier: "log" }));
  expect(await run(`${code}\n`, {}, path)).toBe(`import "log";\n\n${code}\n`);
});

test("mixed line endings and a missing final newline survive formatting", async () => {
  const { run } = await compiled((file) => file.formatText());
  expect(await run("a( );\r\nb();\nc( );\nd();")).toBe("a();\r\nb();\nc();\nd();");
});

test("async transforms of several files do not see each other", async () => {
  const { run } = await compiled("./t.js", (async (file) => {
    await new Promise(setImmediate);
    file.addStatements(`// ${file.getProject().getSourceFiles().length} ${file.getBaseName()}`);
  }) satisfies Transformer);
  const all = () => Promise.all(["a.ts", "b.jsx"].map((path) => run("x;\n", {}, path)));
  expect([...(await all()), ...(await all())]).toEqual(
    ["a.ts", "b.jsx", "a.ts", "b.jsx"].map((path) => `x;\n// 1 ${path}\n`),
  );
});

test("saving reaches no disk", async () => {
  const folder = plainFolder({ "a.ts": "x;\n" });
  const { run } = await compiled(async (file) => {
    file.addStatements("y;");
    file.getProject().createSourceFile(folder.path("b.ts"), "z;");
    await file.getProject().save();
  });
  const before = folder.snapshot();
  expect(await run("x;\n", { root: folder.root })).toBe("x;\ny;\n");
  expect(folder.snapshot()).toEqual(before);
});

test("the edits are made together or not at all", async () => {
  const { find } = await compiled(addLogging);
  const text = "function f() {\n  g();\n}\n";
  expect((await find(text)).map(({ edits }) => edits?.length)).toEqual([2]);
  expect(await find(text, { shouldReport: () => false })).toEqual([]);
  expect(await find(text, { shouldReport: ({ start }) => start > 0 })).toEqual([
    { start: 22, end: 22, declined: expect.stringContaining("suppressed or out of scope") },
  ]);
});

test.each<[string, Transformer, string?]>([
  ['the transform of rule "r" threw on a.ts', (file) => file.getClassOrThrow("A")],
  ['the transform of rule "r" threw on a.ts', () => Promise.reject(new Error("no"))],
  ['the transform of rule "r" moved or removed a.ts', (file) => file.move("b.ts")],
  ['the transform of rule "r" moved or removed a.ts', (file) => file.delete()],
  ['rule "r" would leave a syntax error in a.ts', (file) => file.insertText(0, "if (")],
  ['rule "r" would leave a syntax error in a.js', (file) => file.insertText(5, ": 1"), "a.js"],
])("%s", async (message, transform, path) => {
  const { run } = await compiled(transform);
  expect(await failure(run("let x;\n", {}, path))).toMatchObject({ code: "rule", message });
});

test("an error that was there before does not stop a transform", async () => {
  const { run } = await compiled((file) => file.insertText(0, "a;\n"));
  expect(await run("let = = 1;\n")).toBe("a;\nlet = = 1;\n");
});

test("only JavaScript and TypeScript are covered", async () => {
  const { covers } = await compiled(addLogging);
  expect(["a.mts", "a.cjs", "a.tsx", "a.json", "a.vue"].filter(covers)).toEqual([
    "a.mts",
    "a.cjs",
    "a.tsx",
  ]);
});

test("a module without a default function is a config error", async () => {
  expect(await failure(compiled("./t.js", {}))).toMatchObject({ code: "config" });
});

test.each([
  ["parse", `${"[".repeat(10_000)}${"]".repeat(10_000)}`],
  ["visit", `a${".b".repeat(10_000)}`],
])("a file too deep to %s is skipped, and the next is transformed", async (_stage, deep) => {
  const { run } = await compiled((file) => {
    file.forEachDescendant(() => undefined);
    file.addStatements("end();");
  });
  const skipped: string[] = [];
  expect(await run(deep, { skip: (reason) => void skipped.push(reason) })).toBe(deep);
  expect(skipped).toEqual(["it nests too deeply for the TypeScript compiler"]);
  expect(await run("a();\n")).toBe("a();\nend();\n");
});

test("a transform that recurses without end is at fault, and not the file", async () => {
  const recurse = (): number => recurse() + 1;
  const { run } = await compiled(recurse);
  expect((await failure(run("a();"))).message).toBe('the transform of rule "r" threw on a.ts');
});
