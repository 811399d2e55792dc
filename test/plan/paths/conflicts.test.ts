import { expect, it } from "vitest";
import { plainFolder } from "../../support/repo.js";
import { applyRules, planRules } from "../../support/rules.js";

const flatten = [{ move: "**", to: "{name}", onConflict: "suffix", updateImports: false }];
const flattenNumbered = [{ rename: "-\\d(?=\\.)", replace: "", onConflict: "suffix" }];

it("puts a suffix before a compound extension, and after a version", async () => {
  const suffixed = {
    "t.d.ts": "t-1.d.ts",
    "x.e2e-spec.ts": "x-1.e2e-spec.ts",
    "a.module.css.map": "a-1.module.css.map",
    "app-1.2.tar.gz": "app-1.2-1.tar.gz",
    "jquery-3.5.1.js": "jquery-3.5.1-1.js",
    "john.doe.pdf": "john.doe-1.pdf",
    "v1.2.3": "v1.2.3-1",
    "lib.so.1": "lib-1.so.1",
    "tool.1": "tool-1.1",
    ".env": ".env-1",
    ".eslintrc.json": ".eslintrc-1.json",
  };
  const names = Object.keys(suffixed);
  const folder = plainFolder(
    Object.fromEntries(names.flatMap((name) => [name, `o/${name}`]).map((path) => [path, path])),
  );
  await applyRules(folder, flatten);
  for (const [name, to] of Object.entries(suffixed)) expect(folder.read(to)).toBe(`o/${name}`);
});

it("lets a file keep its suffix, before either part of the extension", async () => {
  const folder = plainFolder({ "x.test.ts": "", "x-2.test.ts": "", "x.test-1.ts": "" });
  expect((await planRules(folder, flattenNumbered)).changes).toEqual([]);
});
