import fc from "fast-check";
import { expect, test } from "vitest";
import { foldersAbove } from "../../src/base/paths.js";
import { apply, RepomendError, undo } from "../../src/index.js";
import { plainFolder } from "../support/repo.js";
import { anyJob, nested, planOrPass, plant } from "./arbitraries.js";
import { moving, planOf, stateOf, THOROUGH } from "./world.js";

const runs = (count: number) => ({ seed: 20_240_611, numRuns: count * THOROUGH });
const slow = { timeout: 120_000 * THOROUGH };

test("apply then undo is the identity in a plain folder", slow, async () => {
  const property = fc.asyncProperty(anyJob, async ({ tree, rules, maxFileSize }) => {
    const folder = plant(tree);
    const before = folder.snapshot();
    await apply(await planOrPass(folder, rules, { maxFileSize }));
    await undo({ cwd: folder.root });
    expect(folder.snapshot()).toEqual(before);
  });
  await fc.assert(property, runs(80));
});

test("apply then undo is the identity in a repository, index included", slow, async () => {
  const tracking = fc.constantFrom(["add", "-A"], ["add", "-A"], ["add", "-N", "."]);
  const property = fc.asyncProperty(anyJob, tracking, async ({ tree, rules, maxFileSize }, add) => {
    const repo = plant(tree);
    repo.git("init", "-q", "--template=");
    repo.git(...add);
    const before = stateOf(repo);
    await apply(await planOrPass(repo, rules, { maxFileSize }));
    // No file has become untracked, and no tracked file is missing.
    expect(repo.git("ls-files", "--others", "--deleted")).toBe("");
    await undo({ cwd: repo.root });
    expect(stateOf(repo)).toEqual(before);
  });
  await fc.assert(property, { ...runs(6), endOnFailure: true });
});

const path = fc
  .array(fc.constantFrom("a", "b", "c", "d", "e", "A"), { minLength: 1, maxLength: 3 })
  .map((parts) => parts.join("/"));
const anyRenames = fc
  .array(path, { minLength: 2, maxLength: 7 })
  .map((paths) => paths.filter((one, at) => !paths.slice(0, at).some((two) => nested(one, two))))
  .chain((paths) => {
    const minLength = paths.length;
    const near = (one: string) =>
      fc.oneof(
        fc.constantFrom(one, one.toUpperCase(), `${one}/a`, ...foldersAbove(one), ...paths),
        path,
      );
    return fc
      .oneof(fc.shuffledSubarray(paths, { minLength }), fc.tuple(...paths.map(near)))
      .map((targets) => paths.map((from, at) => [from, targets[at]!] as const));
  });

/** True when some disk could not hold all these files as they are spelt. */
function collide(paths: readonly string[]) {
  const folded = paths.map((one) => one.toLowerCase());
  const folders = [...new Set(paths.flatMap(foldersAbove))].map((one) => one.toLowerCase());
  return (
    new Set(folders).size < folders.length ||
    folded.some((one, at) => folded.slice(0, at).some((two) => nested(one, two)))
  );
}

test("any set of renames keeps every content, or is refused for a collision", slow, async () => {
  const property = fc.asyncProperty(anyRenames, async (moves) => {
    fc.pre(moves.some(([from, to]) => from !== to));
    const folder = plainFolder(Object.fromEntries(moves.map(([from]) => [from, `was ${from}`])));
    const before = folder.snapshot();
    const plan = await planOf(folder, [moving(Object.fromEntries(moves))]).catch((e) => e);
    if (plan instanceof RepomendError) {
      expect([plan.code, collide(moves.map(([, to]) => to))]).toEqual(["conflict", true]);
    } else {
      await apply(plan);
      const expected = plainFolder(Object.fromEntries(moves.map(([a, b]) => [b, `was ${a}`])));
      expect(folder.snapshot()).toEqual(expected.snapshot());
      await undo({ cwd: folder.root });
    }
    expect(folder.snapshot()).toEqual(before);
  });
  await fc.assert(property, runs(100));
});
