import { truncateSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { BIN, plainFolder } from "../support/repo.js";

/** Runs the CLI with at most 1 GiB of data. */
const capped = (folder, ...args) =>
  folder.spawn("sh", [
    "-c",
    'ulimit -d 1048576 && exec "$@"',
    "sh",
    process.execPath,
    BIN,
    ...args,
  ]);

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
