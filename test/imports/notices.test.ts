import { expect, test } from "vitest";
import { folder, json, moves, relocate } from "./project.js";

test.each([
  ["import(`./locales/${name}.json`)", "./locales/*.json"],
  ["require('./locales/' + name)", "./locales/*"],
  ["import.meta.glob('./locales/**/*.json')", "./locales/*.json"],
  ["require.context('./locales')", "./locales/*"],
  ["new URL(`./locales/${name}`, import.meta.url)", "./locales/*"],
  ["path.join(__dirname, 'locales', 'en.json')", "./locales/en.json"],
])("%s is reported only when a move may affect it", async (code, shown) => {
  const files = { "src/m.js": `\n${code}`, "src/locales/en.json": "", "src/x.js": "" };
  const noticesOf = async (pairs: Record<string, string>) =>
    (await relocate(files, moves(pairs))).notices;
  const start = `src/m.js:2 computes the path "${shown}", which was left as it is although`;
  expect(await noticesOf({ "src/locales/en.json": "src/en.json" })).toEqual([
    `${start} src/locales/en.json moves.`,
  ]);
  expect(await noticesOf({ "src/m.js": "m.js" })).toEqual([`${start} this file changes folder.`]);
  expect(await noticesOf({ "src/x.js": "y.js", "src/m.js": "src/n.js" })).toEqual([]);
  expect(await noticesOf(folder(files, "src", "lib/app"))).toEqual([]);
});

test("other mentions of an old path are listed, once a file", async () => {
  const files = {
    "tools/release.sh": "",
    "tools/keep.sh": "",
    ".github/ci.yml": "run:\n  - ./tools/release.sh\n  - $ROOT/tools/release.sh",
    "package.json": json({ scripts: { r: "sh tools/release.sh" } }),
    "notes.txt": "See release.sh.",
    "CHANGELOG.md": "Added tools/release.sh",
    "near.txt": "tools/release.shx my-release.sh release",
  };
  const { notices } = await relocate(files, moves({ "tools/release.sh": "bin/ship.sh" }));
  const says = "still mentions tools/release.sh, which moves to bin/ship.sh";
  expect(notices).toEqual([
    `.github/ci.yml:2 ${says} (the first of 2 old paths in this file).`,
    `notes.txt:1 ${says}.`,
    `package.json:1 ${says}.`,
  ]);
});

test("a moved folder and an alias that only a bundler knows are mentions", async () => {
  const files = {
    "src/old/card.ts": "",
    "src/m.ts": `import "@/old/card";`,
    Makefile: "lint src/old/**/*.ts",
  };
  const { notices } = await relocate(files, moves(folder(files, "src/old", "src/new")));
  expect(notices).toEqual([
    "Makefile:1 still mentions src/old, which moves to src/new.",
    "src/m.ts:1 still mentions src/old/card.ts, which moves to src/new/card.ts.",
  ]);
});

test("a common name, a namesake's path and a name that stays true are no mentions", async () => {
  const files = {
    "a/index.ts": "",
    "a/lib/x.ts": "",
    "a/unique.ts": "",
    "b/lib/x.ts": "",
    "b/notes.txt": "index.ts, x.ts, lib/x.ts and unique.ts",
  };
  const pairs = { "a/index.ts": "a/main.ts", "a/lib/x.ts": "a/y.ts", "a/unique.ts": "c/unique.ts" };
  expect((await relocate(files, moves(pairs))).notices).toEqual([]);
});

test("many notices of one topic are counted, not printed", async () => {
  const notes = Array.from({ length: 40 }, (_, index) => [`n${index}.txt`, "old.sh"]);
  const files = { "old.sh": "", ...Object.fromEntries(notes) };
  const { notices } = await relocate(files, moves({ "old.sh": "new.sh" }));
  expect(notices).toHaveLength(11);
  expect(notices.at(-1)).toBe("There are 30 more files that mention an old path.");
});

test("a path that is wholly unknown is reported when its file changes folder in its package", async () => {
  const files = { "p/package.json": "{}", "p/m.js": "require(name)" };
  expect((await relocate(files, moves({ "p/m.js": "p/x/m.js" }))).notices).toEqual([
    "p/m.js:1 computes a path, which was left as it is although this file changes folder.",
  ]);
  expect((await relocate(files, moves(folder(files, "p", "q")))).notices).toEqual([]);
});
