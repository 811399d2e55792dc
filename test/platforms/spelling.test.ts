import { renameSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { CLI, commit, committed, RULE, setHook, stage, status } from "../staged/hooked.js";
import type { Folder } from "../support/repo.js";
import { caselessFolder, caselessRepo } from "./caseless-disk.js";

/** Changes a name on disk alone, as a file manager would. */
function respell(folder: Folder, from: string, to: string) {
  renameSync(folder.path(from), folder.path("between"));
  renameSync(folder.path("between"), folder.path(to));
  return folder;
}

const CONFIG = JSON.stringify({ exclude: ["vendor"], rules: [RULE] });

describe.each([
  ["case", "Pkg", "pkg"],
  ["Unicode form", "caf\u00e9", "cafe\u0301"],
])("a folder that the disk has in another %s than the index", (_, inIndex, onDisk) => {
  async function repoWithPackage() {
    const repo = await caselessRepo(
      {
        [`${inIndex}/repomend.config.json`]: CONFIG,
        [`${inIndex}/src/a.js`]: "oldFn\n",
        [`${inIndex}/vendor/b.js`]: "oldFn\n",
      },
      "none",
    );
    return respell(repo, inIndex, onDisk);
  }

  it("is checked and fixed, less its config and what that excludes", async () => {
    const repo = await repoWithPackage();
    const inside = (...args: string[]) => repo.runWith({ cwd: onDisk }, ...args);
    expect(inside("check")).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^src\/a\.js:1:1 [^]*1 violation in 1 file/),
      stderr: "",
    });
    expect(inside("list", "--include", "src/*").stdout).toBe("src/a.js\n");
    expect(repo.run("check", "-c", `${onDisk}/repomend.config.json`, onDisk).status).toBe(1);
    expect(inside("apply").status).toBe(0);
    expect(
      ["src/a.js", "repomend.config.json"].map((path) => repo.read(`${onDisk}/${path}`)),
    ).toEqual(["newFn\n", CONFIG]);
  });

  it("is fixed by the hook", async () => {
    const repo = setHook(await repoWithPackage(), `cd '${onDisk}' && ${CLI} apply --staged`);
    repo.write({ [`${onDisk}/src/a.js`]: "oldFn(2)\n" });
    expect(commit(repo, "-a").status).toBe(0);
    expect([committed(repo, `${inIndex}/src/a.js`), repo.read(`${onDisk}/src/a.js`)]).toEqual([
      "newFn(2)\n",
      "newFn(2)\n",
    ]);
  });

  it("has its untracked files searched on request", async () => {
    const repo = (await repoWithPackage()).write({ [`${onDisk}/new.js`]: "oldFn\n" });
    expect(repo.runWith({ cwd: onDisk }, "list", "--untracked", "--include", "*.js").stdout).toBe(
      "new.js\nsrc/a.js\n",
    );
  });

  it("takes a move within it", async () => {
    const repo = await repoWithPackage();
    const moved = repo.runWith({ cwd: onDisk }, "move", "src/a.js", "lib/", "--write");
    expect(moved).toMatchObject({ status: 0, stderr: "" });
    expect(repo.git("ls-files", "-z", "*/a.js")).toBe(`${inIndex}/lib/a.js\0`);
  });
});

describe("a path typed in another case", () => {
  const FILES = {
    "Src/Foo.js": "export const oldFn = 1;\n",
    "m.js": 'import { oldFn } from "./Src/Foo.js";\n',
  };

  it("selects the tracked file, once", async () => {
    const repo = await caselessRepo(FILES);
    expect(repo.run("list", "src", "SRC/foo.js").stdout).toBe("Src/Foo.js\n");
    stage(repo, { "Src/Foo.js": "oldFn\n" });
    expect(repo.run("list", "--staged", "src/foo.js").stdout).toBe("Src/Foo.js\n");
    expect(repo.run("list", "--since", "HEAD", "src").stdout).toBe("Src/Foo.js\n");
  });

  it.each([
    [["move", "src/foo.js", "bar.js"], '"./bar.js"'],
    [["move", "src/", "lib"], '"./lib/Foo.js"'],
    [["move", "src/foo.js", "Src/foo.js"], '"./Src/foo.js"'],
    [["move", "src/foo.js", "src/bar.js"], '"./Src/bar.js"'],
    [["move", "src/*.js", "src/in/{name}"], '"./Src/in/Foo.js"'],
    [["move", "Src/Foo.js", "src/Foo.js"], '"./src/Foo.js"'],
    [["symbol", "src/foo.js", "oldFn", "newFn"], "{ newFn }"],
  ])("is the source of %j", async (args, result) => {
    for (const place of [await caselessRepo(FILES), await caselessFolder(FILES)]) {
      expect(place.run(...args, "--write")).toMatchObject({ status: 0, stderr: "" });
      expect(place.read("m.js")).toContain(result);
    }
  });

  it("is deleted from the index too", async () => {
    const repo = await caselessRepo(FILES);
    expect(repo.run("delete", "M.JS", "--write").status).toBe(0);
    expect(status(repo)).toBe("D  m.js\n");
  });
});

it("a rename that was made on disk alone can be made in git", async () => {
  const repo = await caselessRepo({ "foo.js": "", "m.js": 'import "./foo.js";\n' });
  respell(repo, "foo.js", "Foo.js");
  expect(repo.run("move", "foo.js", "Foo.js", "--write")).toMatchObject({ status: 0, stderr: "" });
  expect([repo.git("ls-files"), repo.list()]).toEqual(["Foo.js\nm.js\n", ["Foo.js", "m.js"]]);
});
