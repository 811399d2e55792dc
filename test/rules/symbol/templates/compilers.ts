import { expect, test } from "vitest";
import { loadTemplateCompiler } from "../../../../src/base/install/template-compilers.js";
import { plainFolder } from "../../../support/repo.js";

const compiler = (folder: string, code: string) => ({
  [`${folder}/@vue/compiler-dom/index.js`]: code,
});

test("the nearest copy above the component is used", () => {
  const folder = plainFolder({
    ...compiler("node_modules", "exports.copy = 'root';"),
    ...compiler("app/node_modules", "exports.copy = 'app';"),
  });
  expect(loadTemplateCompiler("@vue/compiler-dom", folder.path("app/src"))).toEqual({
    exports: { copy: "app" },
  });
});

test("Vue's compiler is found as a dependency of vue", () => {
  const folder = plainFolder({
    "node_modules/vue/package.json": "{}",
    ...compiler("node_modules/vue/node_modules", "exports.copy = 'inner';"),
  });
  expect(loadTemplateCompiler("@vue/compiler-dom", folder.root)).toEqual({
    exports: { copy: "inner" },
  });
});

test("a copy that does not load gives way to the one beside repomend", () => {
  const folder = plainFolder(compiler("node_modules", "throw new Error('too new');"));
  expect(loadTemplateCompiler("@vue/compiler-dom", folder.root)).toHaveProperty(
    "exports.parserOptions",
  );
});
