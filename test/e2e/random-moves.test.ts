import { cpSync } from "node:fs";
import { join, posix, relative } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";
import { gitRepo, PROJECT } from "../support/repo.js";

const DEPTH = Number(process.env.THOROUGH ?? 1);
const TSCONFIG = {
  compilerOptions: {
    ...{ strict: true, noEmit: true, skipLibCheck: true, types: [] },
    ...{ target: "es2022", moduleResolution: "bundler", paths: { "@/*": ["./src/*"] } },
  },
};

/** Compiles the repository. Returns the error codes, and how many imports lead to each file's text. */
function compile(repo) {
  const config = ts.readJsonConfigFile(repo.path("tsconfig.json"), ts.sys.readFile);
  const { fileNames, options } = ts.parseJsonSourceFileConfigFileContent(config, ts.sys, repo.root);
  const program = ts.createProgram(fileNames, options);
  const checker = program.getTypeChecker();
  const files = fileNames.map((name) => program.getSourceFile(name));
  const idOf = (file) => /\/\/ id: (.*)/.exec(file?.text)?.[1];
  const imports = files.flatMap((file) =>
    file.statements
      .filter(({ moduleSpecifier }) => moduleSpecifier)
      .map(({ moduleSpecifier }) => checker.getSymbolAtLocation(moduleSpecifier)?.declarations[0])
      .map((target) => `${idOf(file)} → ${idOf(target)}`),
  );
  const errors = files.flatMap((file) =>
    program.getSemanticDiagnostics(file).map(({ code }) => `${idOf(file)} ${code}`),
  );
  return { errors: errors.sort(), imports: imports.sort() };
}

it(
  "on rxjs, random moves add no type error, and each import keeps its file",
  { timeout: 120_000 * DEPTH },
  () => {
    const repo = gitRepo({ "tsconfig.json": JSON.stringify(TSCONFIG) });
    cpSync(join(PROJECT, "node_modules/rxjs/src"), repo.path("src"), {
      recursive: true,
      filter: (path) => !path.endsWith(".json"),
    });
    const listSources = () => repo.list().filter((path) => /^src\/.*\.ts$/.test(path));
    // Each file gets a mark that tells it from its namesakes, and every third imports through an alias.
    for (const [index, path] of listSources().entries()) {
      const throughAlias = (_, specifier) =>
        `from '@/${relative("src", posix.join(posix.dirname(path), specifier))}'`;
      const text = repo.read(path);
      const styled = index % 3 === 0 ? text.replace(/from '(\.\.?\/[^']+)'/g, throughAlias) : text;
      repo.write({ [path]: `${styled}\n// id: ${path}\n` });
    }
    repo.commitAll();
    const before = compile(repo);
    expect(before.imports.length).toBeGreaterThan(1000);

    const step = fc.tuple(fc.nat(), fc.nat(), fc.nat(4));
    const steps = fc.sample(step, { seed: 14, numRuns: 10 * DEPTH, unbiased: true });
    let made = 0;
    for (const [index, [first, second, kind]] of steps.entries()) {
      const sources = listSources();
      const [file, other] = [first, second].map((at) => sources[at % sources.length]);
      const [folder, otherFolder] = [file, other].map(posix.dirname);
      const args = [
        [file, `${otherFolder}/`],
        [file, `${otherFolder}/new${index}/index.ts`],
        [file, `${otherFolder}.ts`],
        [folder, `src/moved${index}/${posix.basename(folder)}`],
        [`${folder}/*.ts`, `${otherFolder}/{stem|kebab}-${index}{ext}`],
      ][kind];
      const { status, stderr } = repo.run("move", ...args, "--write");
      if (status === 0) made++;
      else
        expect([status, stderr], args.join(" ")).toEqual([
          2,
          expect.stringMatching(/exists|into itself|two files/),
        ]);
      repo.commitAll();
      if (index % 10 === 9) expect(compile(repo), args.join(" ")).toEqual(before);
    }
    expect(made).toBeGreaterThanOrEqual(steps.length * 0.7);
  },
);
