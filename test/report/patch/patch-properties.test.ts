import fc from "fast-check";
import { expect, test } from "vitest";
import { apply, formatPatch } from "../../../src/index.js";
import { anyJob, planOrPass, plant } from "../../apply/arbitraries.js";
import { THOROUGH } from "../../apply/world.js";
import type { Folder } from "../../support/repo.js";

/** Git knows no folders, and of a mode only whether it is executable. */
const asGitSees = (folder: Folder) =>
  Object.entries(folder.snapshot())
    .filter(([path]) => !path.endsWith("/"))
    .map(([path, file]) => [path, file.replace(/^\d+/, (mode) => (mode[0] === "7" ? "x" : "-"))]);

test(
  "git apply of the patch gives the tree that apply gives",
  { timeout: 120_000 * THOROUGH },
  async () => {
    const property = fc.asyncProperty(anyJob, async ({ tree, rules, maxFileSize }) => {
      const ours = plant(tree);
      const plan = await planOrPass(ours, rules, { maxFileSize });
      const theirs = plant(tree);
      const input = formatPatch(plan);
      const { status, stderr } = theirs.spawn("git", ["apply", "--whitespace=nowarn"], { input });
      expect(status, `${stderr}\n${input.toString("latin1")}`).toBe(0);
      await apply(plan);
      expect(asGitSees(theirs)).toEqual(asGitSees(ours));
    });
    await fc.assert(property, { seed: 20_240_612, numRuns: 80 * THOROUGH });
  },
);
