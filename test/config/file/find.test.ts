import { chmodSync, rmSync, symlinkSync } from "node:fs";
import { relative } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { CONFIG_NAMES, findConfigFile } from "../../../src/config/file/find.js";
import { loadConfig } from "../../../src/index.js";
import { type Folder, gitRepo, plainFolder, PROJECT } from "../../support/repo.js";
import { failure } from "../../support/rules.js";

const configWith = (id: string) => JSON.stringify({ rules: [{ id, text: "x" }] });

async function findIn(folder: Folder, start = "") {
  const file = await findConfigFile(folder.path(start), folder.root);
  return file && relative(folder.root, file);
}

describe("the search for a config", () => {
  it.each(["package.json", ".repomendrc"])("does not look at a later name, %s", async (name) => {
    const folder = plainFolder({ "repomend.config.json": configWith("a") });
    symlinkSync(name, folder.path(name));
    expect(await findIn(folder)).toBe("repomend.config.json");
  });

  it("takes the names in order, and neither runs nor parses the file", async () => {
    const names = [...CONFIG_NAMES, "package.json"];
    const folder = plainFolder(Object.fromEntries(names.map((name) => [name, "throw {{"])));
    folder.write({ "package.json": '{ "repomend": { "$import": "absent.json" } }' });
    for (const name of names) {
      expect(await findIn(folder)).toBe(name);
      rmSync(folder.path(name));
    }
    expect(await findIn(folder)).toBeUndefined();
  });

  it.each([
    ["repomend.config.ts", "", true],
    [".repomendrc", "# nothing yet", true],
    ["repomend.config.json/file", "", false],
    [".config/repomendrc", "{}", false],
    ["package.json", "", false],
    ["package.json", "null", false],
    ["package.json", "<<<", false],
    ["package.json", '{ "devDependencies": { "repomend": "1" } }', false],
    ["package.json", '{ "repomend": null }', true],
    ["package.json", '{ "repomend": {} <<<', true],
  ])("at %s with %j, stops: %s", async (name, content, stops) => {
    const folder = plainFolder({ ".repomendrc": "{}", [`sub/${name}`]: content });
    expect(await findIn(folder, "sub")).toBe(stops ? `sub/${name}` : ".repomendrc");
  });

  it("skips a device and a broken link", async () => {
    const folder = plainFolder({ ".repomendrc": "{}" });
    symlinkSync("/dev/null", folder.path("repomend.config.ts"));
    symlinkSync("absent", folder.path("repomend.config.js"));
    expect(await findIn(folder)).toBe(".repomendrc");
  });

  it("does not go on to the user's config folder", async () => {
    const home = plainFolder({ "repomend/config.json": configWith("user") });
    vi.stubEnv("XDG_CONFIG_HOME", home.root);
    onTestFinished(() => void vi.unstubAllEnvs());
    expect(await findIn(plainFolder({ "package.json": "{}" }))).toBeUndefined();
  });

  it.each([".repomendrc", "package.json"])("stops the run at an unreadable %s", async (name) => {
    const repo = gitRepo({ ".repomendrc": configWith("outer"), [`sub/${name}`]: "{}" });
    // This loads the libraries, which the other user may not be allowed to read.
    await loadConfig({ cwd: repo.root });
    chmodSync(repo.root, 0o755);
    chmodSync(repo.path(`sub/${name}`), 0);
    const user = process.geteuid();
    // Root may read any file.
    process.seteuid(user || 65534);
    const error = await loadConfig({ cwd: repo.path("sub") })
      .catch((thrown) => thrown.cause ?? thrown)
      .finally(() => process.seteuid(user));
    expect(error).toMatchObject({ code: "EACCES", path: repo.path(`sub/${name}`) });
  });
});

describe("cosmiconfig's own settings in the current folder", () => {
  function enter(folder: Folder) {
    const previous = process.cwd();
    process.chdir(folder.root);
    onTestFinished(() => process.chdir(previous));
  }

  it.each([
    ["package.json", '{ "cosmiconfig": { "searchPlaces": ["other.json"] } }'],
    ["package.yaml", "{{"],
    [".config/config.json", `{ "repomend": ${configWith("other")} }`],
    [".config/config.cjs", 'throw new Error("ran")'],
  ])("are not read from %s", async (name, content) => {
    const files = { ".repomendrc": configWith("ours"), "other.json": configWith("other") };
    const folder = plainFolder({ ...files, [name]: content });
    enter(folder);
    expect((await loadConfig()).ruleIds).toEqual(["ours"]);
    expect(process.cwd()).toBe(folder.root);
  });

  it("are not missed if that folder has been deleted", async () => {
    const [deleted, folder] = [plainFolder(), plainFolder({ ".repomendrc": configWith("ours") })];
    enter(deleted);
    rmSync(deleted.root, { recursive: true });
    expect((await loadConfig({ cwd: folder.root })).ruleIds).toEqual(["ours"]);
    expect(await failure(loadConfig({ cwd: plainFolder().root }))).toContain("no config found");
  });

  it("are not read in a worker thread", () => {
    const folder = plainFolder({
      ".repomendrc": configWith("ours"),
      ".config/config.cjs": 'throw new Error("ran")',
      "worker.mjs": `
        import { loadConfig } from "${pathToFileURL(`${PROJECT}dist/index.js`)}";
        console.log((await loadConfig()).ruleIds.join());`,
    });
    const script = 'new (require("node:worker_threads").Worker)("./worker.mjs")';
    const result = folder.spawn(process.execPath, ["-e", script]);
    expect(result).toMatchObject({ status: 0, stdout: "ours\n" });
  });
});
