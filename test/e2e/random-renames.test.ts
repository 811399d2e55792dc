import { cpSync, readFileSync } from "node:fs";
import { join, relative } from "node:path";
import fc from "fast-check";
import ts from "typescript";
import { expect, it } from "vitest";
import { gitRepo, PROJECT } from "../support/repo.js";

const DEPTH = Number(process.env.THOROUGH ?? 1);
const OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  types: [],
  target: ts.ScriptTarget.ES2022,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
};

/** Returns a function that compiles the repository as it then is. It parses each text once. */
function createCompiler(repo) {
  const roots = repo
    .list()
    .filter((path) => path.endsWith(".ts"))
    .map(repo.path);
  const host = ts.createCompilerHost(OPTIONS);
  const parsed = new Map();
  const getSourceFile = (name, ...rest) => {
    const key = roots.includes(name) ? name + readFileSync(name, "utf8") : name;
    if (!parsed.has(key)) parsed.set(key, host.getSourceFile(name, ...rest));
    return parsed.get(key);
  };
  return () => {
    const program = ts.createProgram(roots, OPTIONS, { ...host, getSourceFile });
    const files = roots.map((root) => program.getSourceFile(root));
    const errors = files.flatMap((file) =>
      [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)].map(
        ({ start, code }) =>
          `${file.fileName}:${file.getLineAndCharacterOfPosition(start).line} ${code}`,
      ),
    );
    return { files, errors };
  };
}

/** Lists the functions, classes and interfaces, and the members of those, as `[path, symbol]`. */
function listSymbols(repo, files) {
  const declared = files.flatMap((file) =>
    file.statements
      .filter(({ name }) => name)
      .map((node) => [relative(repo.root, file.fileName), node]),
  );
  return {
    names: declared.map(([path, { name }]) => [path, name.text]),
    members: declared.flatMap(([path, { name, members = [] }]) =>
      members
        .filter((member) => member.name && ts.isIdentifier(member.name))
        .map((member) => [path, `${name.text}.${member.name.text}`]),
    ),
  };
}

it(
  "on rxjs, a random rename adds no type error or is refused, and most are made",
  { timeout: 120_000 * DEPTH },
  () => {
    const repo = gitRepo({});
    cpSync(join(PROJECT, "node_modules/rxjs/src"), repo.path("src"), { recursive: true });
    repo.commitAll();
    const compile = createCompiler(repo);
    const { files, errors } = compile();
    const { names, members } = listSymbols(repo, files);
    const sample = (all, numRuns) =>
      fc.sample(fc.constantFrom(...all), { seed: 14, numRuns, unbiased: true });
    const renames = [...sample(members, 2 * DEPTH), ...sample(names, DEPTH)];

    const refused = renames.filter(([path, symbol]) => {
      const newName = `${symbol.split(".").at(-1)}Renamed`;
      const { status, stderr } = repo.run("symbol", path, symbol, newName, "--write");
      if (status !== 0) {
        expect([status, stderr], symbol).toEqual([
          2,
          expect.stringMatching(/cannot rename|finds two/),
        ]);
        expect(repo.git("status", "--short"), symbol).toBe("");
        return true;
      }
      expect(repo.read(path), symbol).toContain(newName);
      expect(compile().errors, symbol).toEqual(errors);
      repo.git("checkout", "-q", ".");
      return false;
    });
    expect(refused.length, refused.join("\n")).toBeLessThanOrEqual(renames.length / 4);
  },
);
