import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { plainFolder } from "../support/repo.js";

const preload = fileURLToPath(new URL("preload.js", import.meta.url));
const many = (text) =>
  Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`d${n % 12}/${n}`, `${text} ${n}`]));
const replace = ["replace", "oldFn", "newFn", "--write"];

// With this many files, several folders are written at once.
it("a large write is whole, and is undone", () => {
  const folder = plainFolder(many("oldFn"));
  const before = folder.snapshot();
  expect(folder.run(...replace).status).toBe(0);
  expect(folder.snapshot()).toEqual(plainFolder(many("newFn")).snapshot());
  expect(folder.run("undo").status).toBe(0);
  expect(folder.snapshot()).toEqual(before);
});

it.each([
  ["EIO", { status: 2 }],
  ["SIGINT", { status: 130 }],
  ["SIGKILL", { signal: "SIGKILL" }],
])("a large write that meets %s half way loses nothing", (FAULT, outcome) => {
  const folder = plainFolder(many("oldFn"));
  const before = folder.snapshot();
  const env = { NODE_OPTIONS: `--import ${preload}`, FAULT, FAULT_STEP: "fchmod", FAULT_AT: "150" };
  expect(folder.runWith({ env }, ...replace)).toMatchObject(outcome);
  if (FAULT === "SIGKILL") {
    expect(folder.snapshot()).not.toEqual(before);
    expect(folder.run("undo").status).toBe(0);
  }
  expect(folder.snapshot()).toEqual(before);
});
