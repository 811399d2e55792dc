import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { caselessRepo } from "./caseless-disk.js";

test.each([
  ["stable", { same: true, zero: false }],
  ["per-spelling", { same: false, zero: false }],
  ["none", { same: true, zero: true }],
] as const)(
  "the test disk answers to any spelling, with inode numbers: %s",
  async (inodes, are) => {
    const repo = await caselessRepo({ "Caf\u00e9/a": "a\n" }, inodes);
    expect([repo.read("cafe\u0301/A"), repo.list()]).toEqual(["a\n", ["Caf\u00e9/a"]]);
    expect(repo.git("config", "core.ignoreCase")).toBe("true\n");
    const [one, other] = ["Caf\u00e9/a", "cafe\u0301/A"].map(
      (path) => statSync(repo.path(path)).ino,
    );
    expect({ same: one === other, zero: one === 0 }).toEqual(are);
  },
);
