import { cpSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { gitRepo, PROJECT, withRules } from "../support/repo.js";

function rxjsRepo(files = {}) {
  const repo = gitRepo(files);
  cpSync(join(PROJECT, "node_modules/rxjs/src"), repo.path("src"), { recursive: true });
  return repo.commitAll();
}

const libraries = new Map();

/** The codes of the errors that `tsc --noEmit` would print. */
function typeErrors(repo) {
  const roots = repo
    .list()
    .filter((path) => path.endsWith(".ts"))
    .map(repo.path);
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: [],
    target: ts.ScriptTarget.ES2022,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
  const host = ts.createCompilerHost(options);
  const getSourceFile = (name, ...rest) => {
    if (!libraries.has(name) || name.startsWith(repo.root))
      libraries.set(name, host.getSourceFile(name, ...rest));
    return libraries.get(name);
  };
  const program = ts.createProgram(roots, options, { ...host, getSourceFile });
  const files = roots.map((root) => program.getSourceFile(root));
  return files
    .flatMap((file) => [
      ...program.getSyntacticDiagnostics(file),
      ...program.getSemanticDiagnostics(file),
    ])
    .map(({ code }) => code)
    .sort();
}

it("on rxjs, the patch is what apply writes, check is then clean, and undo restores every byte", () => {
  const rules = [
    { id: "sink", text: "subscriber", replace: "eventSink", preserveCase: true, paths: true },
    { id: "is-function", code: "isFunction($A)", replace: "typeof $A === 'function'" },
    { id: "is-array", code: "Array.isArray($A)", replace: "$A instanceof Array" },
    { id: "to-error", code: "new Error($$$A)", replace: "Error($$$A)" },
    { id: "clock", rename: "Scheduler\\.ts$", replace: "Clock.ts" },
  ];
  const repo = rxjsRepo(withRules(...rules));
  const before = repo.snapshot();
  expect(new Set(repo.json("check").violations.map(({ rule }) => rule))).toEqual(
    new Set(rules.map(({ id }) => id)),
  );

  expect(repo.spawn("git", ["apply"], { input: repo.run("diff").raw }).status).toBe(0);
  const patched = repo.snapshot();
  repo.git("clean", "-fdq");
  repo.git("checkout", "-q", ".");

  expect(repo.run("apply").status).toBe(0);
  expect(repo.snapshot()).toEqual(patched);
  expect(repo.read("src/internal/EventSink.ts")).toContain(
    "export class SafeEventSink<T> extends EventSink<T>",
  );
  expect(repo.json("check").violations).toEqual([]);

  expect(repo.run("undo").status).toBe(0);
  expect(repo.snapshot()).toEqual(before);
  expect(repo.git("status", "--short")).toBe("");
});

it("on rxjs, moves and a symbol rename leave no new type error, and undo restores every byte", () => {
  const repo = rxjsRepo();
  const before = repo.snapshot();
  const errors = typeErrors(repo);
  const steps = [
    ["move", "src/**/*.ts", "{dir}/{stem|kebab}{ext}"],
    ["move", "src/internal/util", "src/core/support"],
    ["symbol", "src/internal/observable.ts", "Observable", "Stream"],
  ];
  for (const step of steps) expect(repo.run(...step, "--write").status).toBe(0);
  expect(repo.read("src/internal/operators/merge-map.ts")).toContain(
    "from '../../core/support/is-function'",
  );
  expect(repo.read("src/index.ts")).toContain("export { Stream } from './internal/observable';");
  expect(typeErrors(repo)).toEqual(errors);

  expect(steps.map(() => repo.run("undo").status)).toEqual([0, 0, 0]);
  expect(repo.snapshot()).toEqual(before);
  expect(repo.git("status", "--short")).toBe("");
});
