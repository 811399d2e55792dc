import { truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BIN, plainFolder } from "../support/repo.js";

/** Runs the CLI after a shell command that sets a limit. */
const limited = (limit, folder, ...args) =>
  folder.spawn("sh", ["-c", `${limit} && exec "$@"`, "sh", process.execPath, BIN, ...args]);

const capped = (folder, ...args) => limited("ulimit -d 1048576", folder, ...args);

describe.runIf(process.platform === "linux")("under a 1 GiB memory cap", () => {
  it("a file past the limit is named, and never read", () => {
    const folder = plainFolder({ huge: "oldFn", small: "oldFn" });
    truncateSync(folder.path("huge"), 4 * 2 ** 30);
    const { status, stderr } = capped(folder, "replace", "oldFn", "newFn", "--write");
    expect([status, stderr]).toEqual([0, "skipped huge: it is 4 GiB, over maxFileSize (32 MiB)\n"]);
    expect(folder.read("small")).toBe("newFn");
  });

  it.each([[["oldFn", "newerFn"]], [["--regex", "old(F\\w)", "newer$1"]]])(
    "a 20 MB line with 500,000 matches is rewritten by %j",
    (args) => {
      const line = (name) => `${name}(${"x".repeat(32)});`.repeat(500_000);
      const folder = plainFolder({ "min.js": line("oldFn") });
      expect(capped(folder, "replace", ...args, "--write")).toMatchObject({
        status: 0,
        stderr: "",
      });
      expect(folder.read("min.js") === line("newerFn")).toBe(true);
    },
  );
});

const SMALL_HEAP = "export NODE_OPTIONS=--max-old-space-size=64";
const FIX = ["replace", "--code", "f($A)", "g($A)", "--write"];

describe.runIf(process.platform === "linux")("when memory or stack is short", () => {
  it("50,000 matches under ulimit -v are reported, and a small file is still fixed", () => {
    const folder = plainFolder({ "many.js": "f(1);\n".repeat(50_000), "few.js": "f(1);\n" });
    const script = 'fs.readFileSync("/proc/self/status", "utf8").match(/VmSize:\\s+(\\d+)/)[1]';
    // What Node reserves as it starts depends on its version.
    const reserved = Number(folder.spawn(process.execPath, ["-p", script]).stdout);
    const limit = `ulimit -v ${reserved + 750_000} && exec >/dev/null`;
    expect(limited(limit, folder, ...FIX).status).toBe(1);
    expect(folder.read("few.js")).toBe("g(1);\n");
    expect(folder.read("many.js").includes("g(")).toBe(false);
  });

  it("a move finds the imports of a file that is too large to parse", () => {
    const body = "require(x);\n".repeat(100_000);
    const folder = plainFolder({ "b.js": "", "a.js": `import "./b.js";\n${body}` });
    const { status, stderr } = limited(SMALL_HEAP, folder, "move", "b.js", "c.js", "--write");
    expect(status).toBe(0);
    expect(stderr).toMatch(/a\.js:1 could not be parsed \(it would take .*max-old-space-size/);
    expect(folder.read("a.js") === `import "./c.js";\n${body}`).toBe(true);
  });

  it("rules of each kind pass over a file that is too large, and name it", () => {
    const folder = plainFolder({
      "b.js": "export const b = 1;\n",
      "big.js": "f(1);\n".repeat(200_000),
      "uses.js": `import { b } from "./b.js";\n${"f(b);\n".repeat(200_000)}`,
      "calls.js": "f(1);\n".repeat(200_000),
      "repomend.config.mjs": `export default { rules: [
        { id: "transform", include: "big.js", transform() {} },
        { id: "code", include: "calls.js", code: "f($A)" },
        { id: "symbol", symbol: "b", in: "b.js" },
      ] };`,
    });
    const { status, stderr } = limited(SMALL_HEAP, folder, "check");
    expect(status).toBe(0);
    expect(stderr).toMatch(/^skipped big\.js: it is too large for a transform, which would take/);
    expect(stderr).toMatch(
      /^skipped calls\.js: it is too large for a code rule, which would take/m,
    );
    expect(stderr).toMatch(
      /^skipped uses\.js: b is not reported in it, as it was not read: it would take/m,
    );
  });

  it.each([
    ["matches in one file", 1, "oldFn\n".repeat(500_000), [], "too many matches"],
    ["matches of a regex", 1, "oldFn\n".repeat(500_000), ["--regex"], "too many matches"],
    ["matches in many files", 300, "oldFn\n".repeat(1000), [], "too many matches"],
    ["text", 1, `oldFn${"x".repeat(25e6)}`, [], "to work on 0.txt"],
    ["lines for a patch", 1, `oldFn${"\n".repeat(2e6)}`, [], "to print the patch"],
  ])("a text rule refuses too much: %s", (_, files, text, flags, cause) => {
    const folder = plainFolder();
    for (let at = 0; at < files; at++) folder.write({ [`${at}.txt`]: text });
    const { status, stderr } = limited(SMALL_HEAP, folder, "replace", "oldFn", "newFn", ...flags);
    expect([status, stderr]).toEqual([2, expect.stringMatching(`^error: .*${cause}.*old-space`)]);
  });

  it("the limit on nesting shrinks with the stack", () => {
    const deep = `${"[".repeat(900)}${"]".repeat(900)}`;
    const folder = plainFolder({ "b.js": "", "a.js": `import "./b.js"; ${deep}` });
    const { stderr } = limited("ulimit -s 1024", folder, "move", "b.js", "c.js", "--write");
    expect(stderr).toContain("it nests over 125 levels deep");
    expect(folder.read("a.js")).toBe(`import "./c.js"; ${deep}`);
  });
});
