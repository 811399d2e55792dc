import { chmodSync } from "node:fs";
import { availableParallelism } from "node:os";
import { expect, test } from "vitest";
import type { FindContext } from "../../../src/rules/contract/matcher.js";
import { pipeKind } from "../../../src/rules/pipe/kind.js";
import { applyEdits } from "../../../src/text/edits.js";
import { plainFolder } from "../../support/repo.js";
import { compileContext, failure } from "../symbol/world.js";

interface Options extends Partial<FindContext> {
  path?: string;
  dir?: string;
}

async function pipe(argv: string[], text: string, options: Options = {}) {
  const { path = "a.txt", root = plainFolder().root, dir = root, ...more } = options;
  const { content } = await pipeKind.compile({ pipe: argv }, compileContext({ dir }));
  const context = {
    root,
    timeout: 5000,
    signal: undefined,
    shouldReport: () => true,
    skip() {},
    ...more,
  };
  const findings = await content!.find({ path, text }, context);
  return applyEdits(
    text,
    findings.flatMap((finding) => finding.edits ?? []),
  );
}

const UPPER = ["tr", "a-z", "A-Z"];
const sh = (script: string) => ["sh", "-c", script];

test("the output replaces the lines that are wanted", async () => {
  expect(await pipe(UPPER, "a\r\né\nb")).toBe("A\r\né\nB");
  expect(await pipe(UPPER, "a\nb\n", { shouldReport: ({ start }) => start > 0 })).toBe("a\nB\n");
});

test("no shell reads the arguments, and a path cannot be an option", async () => {
  const { root } = plainFolder({ "app/x": "" });
  const options = { root, dir: `${root}/app`, path: "app/-$& *.txt" };
  expect(await pipe(["printf", "%s|%s|%s", "{path}", "--name={path}", "$HOME"], "a", options)).toBe(
    "./-$& *.txt|--name=-$& *.txt|$HOME",
  );
});

test("a command is found in node_modules/.bin above the folder, and runs in the folder", async () => {
  const folder = plainFolder({
    "node_modules/.bin/shout": "#!/bin/sh\ncat here\n",
    "app/here": "hi",
  });
  chmodSync(folder.path("node_modules/.bin/shout"), 0o755);
  expect(await pipe(["shout"], "a", { root: folder.root, dir: folder.path("app") })).toBe("hi");
});

test("a command need not read its input", async () => {
  expect(await pipe(["echo", "b"], "a".repeat(2 ** 21))).toBe("b\n");
});

test("raw bytes go out and come back as they were", async () => {
  expect(await pipe(["od", "-An", "-tx1"], "a\udce9\udc5c")).toMatch(/^ +61 +e9 +5c\s+$/);
  const text = "\udc95\udc5c\na\udce9\n";
  expect(await pipe(sh("LC_ALL=C tr a A"), text)).toBe("\udc95\udc5c\nA\udce9\n");
  expect(await pipe(["cat"], "\u{1f4a9}")).toBe("\u{1f4a9}");
});

test("a BOM in the output is dropped", async () => {
  expect(await pipe(["printf", "\ufeffb"], "a")).toBe("b");
});

test("a failure names the rule and the file, and quotes the end of stderr", async () => {
  const argv = sh("seq 30 >&2; exit 3");
  expect(await failure(pipe(argv, "a"))).toMatchObject({
    code: "rule",
    message: 'the command of rule "r" exited with status 3 on a.txt',
    details: [`$ ${argv.join(" ")}`, ...Array.from({ length: 10 }, (_, n) => `${21 + n}`)],
  });
});

test.each<[string, string[], Options?]>([
  ["was killed by SIGTERM", sh("kill $$")],
  ["was not found", ["repomend-no-such-command"]],
  ["printed nothing", ["true"]],
  ["printed text that is not UTF-8", ["printf", "\\351"]],
  ["printed far more than it was given", ["yes"]],
  ["ran for more than 0.12 s", sh("sleep 60; true"), { timeout: 10 }],
])("a command that %s is an error", async (problem, argv, options) => {
  expect(await failure(pipe(argv, "a", options))).toMatchObject({
    code: "rule",
    message: `the command of rule "r" ${problem} on a.txt`,
  });
});

test("a blank file may become empty", async () => {
  expect(await pipe(["true"], " \n")).toBe("");
});

test("an abort ends the running commands and those that wait", async () => {
  const signal = AbortSignal.timeout(100);
  const runs = Array.from({ length: availableParallelism() + 1 }, () =>
    failure(pipe(["sleep", "60"], "a", { signal })),
  );
  expect(new Set((await Promise.all(runs)).map(({ code }) => code))).toEqual(
    new Set(["interrupted"]),
  );
});

test("rules together run one command a core at most", async () => {
  const { root } = plainFolder();
  const argv = sh("touch $$; sleep 0.05; ls | wc -l; rm $$");
  const runs = Array.from({ length: availableParallelism() * 3 }, () => pipe(argv, "a", { root }));
  expect(Math.max(...(await Promise.all(runs)).map(Number))).toBeLessThanOrEqual(
    availableParallelism(),
  );
});

test("an empty command is a config error", async () => {
  expect(await failure(pipe([], "a"))).toMatchObject({ code: "config" });
});
