import * as fs from "node:fs";
import { expect, test } from "vitest";
import { formatPatch } from "../../../src/index.js";
import { EDIT, planOf } from "../../apply/world.js";
import { gitRepo, plainFolder } from "../../support/repo.js";

test("a plan that was made only for a report has no patch", async () => {
  const plan = await planOf(plainFolder({ a: "oldFn" }), [EDIT]);
  expect(() => formatPatch({ ...plan, reportOnly: true })).toThrow(
    "a plan made with reportOnly has no patch",
  );
});

test("a patch has the hunks and the headers that git would print", async () => {
  const lines = Array.from({ length: 30 }, (_, at) => ([0, 7, 15, 29].includes(at) ? "oldFn" : at));
  const repo = gitRepo({
    "a b": lines.join("\n"),
    größe: "oldFn\r\n",
    gone: "1\n2\n",
    x: "same\n",
  });
  const input = formatPatch(await planOf(repo, [EDIT, { delete: "gone" }, { move: "x", to: "y" }]));
  expect(repo.spawn("git", ["apply", "--index"], { input }).status).toBe(0);
  const sections = (patch: string) => patch.split(/^(?=diff )/m).sort();
  const byGit = repo.git("diff", "--cached").replace(/^(similarity )?index .*\n|(?<= @@) .*/gm, "");
  expect(sections(input.toString())).toEqual(sections(byGit));
});

test("git applies the copy and the deletion of files over maxFileSize", async () => {
  const folder = plainFolder({ a: "a".repeat(99), b: "b".repeat(99) });
  const rules = [{ copy: "a", to: "c" }, { delete: "b" }];
  const input = formatPatch(await planOf(folder, rules, { maxFileSize: 10 }));
  expect(folder.spawn("git", ["apply"], { input })).toMatchObject({ status: 0, stderr: "" });
  expect([folder.list(), folder.read("c")]).toEqual([["a", "c"], "a".repeat(99)]);
});

test("git applies a move onto a tracked file that is gone from the disk", async () => {
  const repo = gitRepo({ a: "a\n", b: "b\n" });
  fs.rmSync(repo.path("b"));
  const input = formatPatch(await planOf(repo, [{ move: "a", to: "b", onConflict: "overwrite" }]));
  expect(repo.spawn("git", ["apply"], { input })).toMatchObject({ status: 0, stderr: "" });
  expect([repo.list(), repo.read("b")]).toEqual([["b"], "a\n"]);
});

test("git applies a change with no hunks under a folder that ends in a space", async () => {
  const folder = plainFolder({ "old /empty": "" });
  const input = formatPatch(await planOf(folder, [{ delete: "empty*" }]));
  expect(folder.spawn("git", ["apply"], { input })).toMatchObject({ status: 0, stderr: "" });
  expect(folder.list()).toEqual([]);
});
