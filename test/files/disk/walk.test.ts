import { mkdirSync, renameSync, symlinkSync, writeFileSync } from "node:fs";
import { expect, it } from "vitest";
import { diskPath, folderOf } from "../../../src/base/paths.js";
import { walkFolder } from "../../../src/files/disk/walk.js";
import { plainFolder } from "../../support/repo.js";

function folderWith(paths: string[]) {
  const folder = plainFolder();
  for (const path of paths) {
    mkdirSync(diskPath(folder.root, folderOf(path)), { recursive: true });
    writeFileSync(diskPath(folder.root, path), "");
  }
  return folder;
}

async function walk(root: string, top = "") {
  const skipped = [];
  const paths = await walkFolder(root, top, (path, reason) => skipped.push({ path, reason }));
  return { paths: paths.sort(), skipped };
}

// "\udcff" is the byte 0xFF, which Node decodes to the same U+FFFD as the name beside it.
const NAMES = [
  "a",
  ".a",
  "\n",
  "a\nb",
  "\r",
  "\u2028a",
  "\udcff",
  "\ufffd",
  ".\\",
  "[a]*{b,c}",
  "!(a) ",
];

it("finds each file once, whatever its name and those of its folders", async () => {
  const paths = NAMES.flatMap((a) => NAMES.flatMap((b) => [`${a}/${b}`, `${a}/${b}-/${a}`]));
  const { root } = folderWith(paths);
  expect(await walk(root)).toEqual({ paths: paths.sort(), skipped: [] });
  for (const top of NAMES)
    expect((await walk(root, top)).paths).toEqual(paths.filter((p) => p.startsWith(`${top}/`)));
});

it("finds an unusual name that has only ordinary neighbours", async () => {
  const paths = NAMES.flatMap((name, n) => [`${n}/a-file`, `${n}/${name}`]).sort();
  expect((await walk(folderWith(paths).root)).paths).toEqual(paths);
});

it("leaves out VCS folders and node_modules, but not files of those names", async () => {
  const kept = ["a/CVS", "a/node_modules", "b/c"];
  const { root } = folderWith([
    ...kept,
    ...["a/.git", ".git/x", ".hg/x/y", "b/node_modules/x", "b/node_modules/\n", "\n/CVS/x"],
  ]);
  expect((await walk(root)).paths).toEqual(kept);
  expect((await walk(root, "b/node_modules")).paths).toHaveLength(2);
});

it("lists links without following them", async () => {
  const folder = folderWith(["a/b"]);
  for (const name of ["link", "node_modules", "\n"]) symlinkSync("a", folder.path(name));
  expect((await walk(folder.root)).paths).toEqual(["\n", "a/b", "link", "node_modules"]);
});

it("names a folder that it cannot read, and goes on", async () => {
  // Permissions do not stop root, but a path that is too long does.
  const chain = Array(10).fill("x".repeat(250)).join("/");
  const folder = folderWith([`a/${chain}/file`, `b/${chain}/hidden`, "c"]);
  renameSync(folder.path("b"), folder.path(`a/${chain}/b`));
  const result = await walk(folder.root).finally(() =>
    renameSync(folder.path(`a/${chain}/b`), folder.path("b")),
  );
  expect(result).toEqual({
    paths: [`a/${chain}/file`, "c"],
    skipped: [
      {
        path: expect.stringContaining(`a/${chain}/b/`),
        reason: "the folder cannot be read: ENAMETOOLONG: name too long",
      },
    ],
  });
});
