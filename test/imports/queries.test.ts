import { expect, test } from "vitest";
import { findImporters, findPathSpans } from "../../src/imports/index.js";
import { json, tsconfig, viewOf } from "./project.js";

const files = {
  "tsconfig.json": tsconfig({ paths: { "@user/*": ["./src/*"], shop: ["./src/user.ts"] } }),
  "p/package.json": json({ name: "kit", main: "entry.js" }),
  "p/entry.js": "",
  "src/user.ts": `import "./gone";`,
  "src/gone.ts": `import "./user";`,
  "src/exact.ts": `import "shop";`,
  "src/named.ts": `import "kit";`,
  "src/all.ts": `import "./user.js?x"; import "@user/user"; import "kit/entry"; import "./nothing";`,
  "src/text.ts": `const name = "./user"; import "user";`,
  "README.md": "[user](src/user.ts#L1)",
};

test.each([true, false])("importers are those that remain, with onDisk %s", async (onDisk) => {
  const { view } = viewOf(files, { onDisk });
  const importers = await findImporters(view, ["src/user.ts", "src/gone.ts", "p/entry.js"]);
  expect(Object.fromEntries(importers)).toEqual({
    "src/user.ts": ["README.md", "src/all.ts", "src/exact.ts", "tsconfig.json"],
    "p/entry.js": ["p/package.json", "src/all.ts", "src/named.ts"],
  });
});

test("path spans leave out aliases, package names and what does not resolve", async () => {
  const asked = ["src/all.ts", "src/exact.ts", "src/text.ts", "README.md"] as const;
  const spans = await findPathSpans(viewOf(files).view, asked);
  const texts = asked.map((path) =>
    (spans.get(path) ?? []).map(({ start, end }) => files[path].slice(start, end)),
  );
  expect(texts).toEqual([["./user.js", "user", "entry"], [], [], ["src/user.ts"]]);
});
