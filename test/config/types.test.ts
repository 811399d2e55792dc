import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";
import { plainFolder, PROJECT } from "../support/repo.js";

it("types every function of a config, with no annotations", () => {
  const file = plainFolder({
    "config.mts": `
      import { defineConfig } from ${JSON.stringify(join(PROJECT, "src/config/schema/schema.js"))};
      export default defineConfig({ rules: [
        { id: "a", text: "a", replace: (match) => match.toUpperCase() },
        { id: "b", regex: /(\\d+)px/, replace: (_, px) => px.trim() },
        { id: "c", code: "px($N)", replace: ({ captures }) => captures.N },
        { id: "d", code: { kind: "number" }, replace: ({ text, path }) => text + path },
        { id: "e", rename: "(a)", replace: (match, group) => match + group },
        { id: "f", move: "*", to: (path, { stem, n }) => path + stem + n.toFixed() },
        { id: "g", copy: "*", to: (path, { wildcards }) => path + wildcards[0] },
        { id: "h", transform: (file) => void file.organizeImports() },
        // @ts-expect-error: the match of a text rule is a string
        { id: "i", text: "a", replace: (match) => match.captures },
      ] });`,
  }).path("config.mts");
  const program = ts.createProgram([file], {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2023.d.ts"],
    types: [],
  });
  const problems = program.getSemanticDiagnostics(program.getSourceFile(file));
  expect(
    problems.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, " ")),
  ).toEqual([]);
});
