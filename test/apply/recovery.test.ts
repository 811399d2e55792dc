import * as fs from "node:fs";
import { describe, expect, test } from "vitest";
import { apply, recover, undo } from "../../src/index.js";
import { type Files, type Folder, gitRepo, plainFolder, withRules } from "../support/repo.js";
import { diskError, watching } from "./steps.js";
import {
  applyRules,
  copyOf,
  EDIT,
  interceptSteps,
  journalNames,
  journalOf,
  planOf,
  refusal,
  runWithFault,
} from "./world.js";

const THREE = { a: "oldFn(1)\n", b: "oldFn(2)\n", c: "oldFn(3)\n" };
const texts = (folder: Folder) => ["a", "b", "c"].map(folder.read).join("");
const PENDING = "an earlier run was cut off while writing, and its rollback is pending";

/** The files as a kill would leave them just before the write was done. */
async function killedLate(files: Files, rules: object[]) {
  interceptSteps();
  const folder = plainFolder(files);
  let killed = folder;
  const shoot = (step: string) => /^renameSync .*placing$/.test(step) && (killed = copyOf(folder));
  await watching(shoot, () => applyRules(folder, rules));
  return killed;
}

test("after a kill, check and diff say so, the hook blocks, and the next write rolls back first", () => {
  const repo = gitRepo({ ...THREE, ...withRules({ id: "fn", ...EDIT }) });
  runWithFault(repo, { fault: "SIGKILL", step: "^renameSync .*tmp$", at: 2 }, "apply");
  const half = repo.snapshot();
  expect(texts(repo)).toBe("newFn(1)\noldFn(2)\noldFn(3)\n");
  for (const [status, ...args] of [
    [1, "check"],
    [0, "diff"],
    [2, "check", "--staged"],
    [2, "apply", "--staged"],
  ] as const) {
    expect(repo.run(...args)).toMatchObject({ status, stderr: expect.stringContaining(PENDING) });
  }
  expect(repo.snapshot()).toEqual(half);

  const stderr = "Rolled back an earlier run that was cut off while writing.\n";
  const [applied, replaced] = [copyOf(repo), copyOf(repo)];
  expect(applied.run("apply")).toMatchObject({ status: 0, stderr });
  expect(texts(applied)).toBe("newFn(1)\nnewFn(2)\nnewFn(3)\n");
  expect(replaced.run("replace", "oldFn", "f", "--write")).toMatchObject({ status: 0, stderr });
  expect(texts(replaced)).toBe("f(1)\nf(2)\nf(3)\n");
  expect(replaced.list()).toEqual(["a", "b", "c", "repomend.config.json"]);
});

test("undo rolls a killed run back and stops there", async () => {
  const folder = plainFolder(THREE);
  await applyRules(folder, [{ text: "1", replace: "one" }]);
  const fault = { fault: "SIGKILL", step: "^renameSync .*tmp$", at: 3 } as const;
  runWithFault(folder, fault, "replace", "oldFn", "newFn", "--write");
  expect(await undo({ cwd: folder.root })).toEqual({ kind: "recovered", notices: [] });
  expect(texts(folder)).toBe("oldFn(one)\noldFn(2)\noldFn(3)\n");
  expect(await undo({ cwd: folder.root })).toMatchObject({ kind: "undone", paths: ["a"] });
  expect(folder.snapshot()).toEqual(plainFolder(THREE).snapshot());
});

test("a plan made on half-written files is not applied to the rolled-back ones", async () => {
  const folder = await killedLate(THREE, [{ ...EDIT, include: ["a"] }]);
  const plan = await planOf(folder, [EDIT]);
  expect(plan.notices).toEqual([expect.stringContaining(PENDING)]);
  const { message } = await refusal(apply(plan));
  expect(message).toBe("an earlier run was rolled back, so the plan is out of date");
  expect(texts(folder)).toBe("oldFn(1)\noldFn(2)\noldFn(3)\n");
  await applyRules(folder, [EDIT]);
  expect(texts(folder)).toBe("newFn(1)\nnewFn(2)\nnewFn(3)\n");
});

test("when the rollback fails too, the error says so, and a later one succeeds", async () => {
  interceptSteps();
  const folder = plainFolder(THREE);
  let renames = 0;
  const fillUp = (step: string) => {
    if (/^renameSync .*tmp$/.test(step) && ++renames >= 2) throw diskError(step);
  };
  const error = await refusal(watching(fillUp, () => applyRules(folder, [EDIT])));
  expect([error.code, texts(folder)]).toEqual(["partial", "newFn(1)\noldFn(2)\noldFn(3)\n"]);
  await undo({ cwd: folder.root });
  expect(folder.snapshot()).toEqual(plainFolder(THREE).snapshot());
});

describe("work done after the crash", () => {
  const recovered = async (folder: Folder) => (await recover({ cwd: folder.root }))?.notices ?? [];
  const asideIn = (notice = "") => fs.readFileSync(notice.replace(/.* is in /, ""), "utf8");

  test.each(["mine\n", ""])("an edit to %j stays, and the old content is put aside", async (b) => {
    const folder = (await killedLate(THREE, [EDIT])).write({ b });
    const notices = await recovered(folder);
    expect(texts(folder)).toBe(`oldFn(1)\n${b}oldFn(3)\n`);
    expect(notices).toEqual([expect.stringMatching(/^b has changed since, so it stays/)]);
    expect(asideIn(notices[0])).toBe(THREE.b);
  });

  test("a file that is empty after a restart was cut short by it, and is restored", async () => {
    const folder = (await killedLate(THREE, [EDIT])).write({ b: "" });
    const entry = `${journalOf(folder)}/${journalNames(folder)[0]}`;
    fs.writeFileSync(entry, fs.readFileSync(entry, "utf8").replace(/"time":"\d+/, '"time":"2001'));
    expect(await recovered(folder)).toEqual([]);
    expect(texts(folder)).toBe("oldFn(1)\noldFn(2)\noldFn(3)\n");
  });

  test("an edit goes back with its moved file; an edited copy and a file made anew stay", async () => {
    const rules = [{ move: "a", to: "x/a" }, { copy: "b", to: "copy" }, { delete: "c" }];
    const folder = await killedLate(THREE, rules);
    const notices = await recovered(folder.write({ "x/a": "1\n", copy: "2\n", c: "3\n" }));
    const expected = plainFolder({ a: "1\n", b: THREE.b, c: "3\n", copy: "2\n" });
    expect(folder.snapshot()).toEqual(expected.snapshot());
    expect(notices[0]).toBe("copy has changed since, so it stays");
    expect(asideIn(notices[1])).toBe(THREE.c);
  });

  test("a new file at the old path of a moved one leaves both in place", async () => {
    const folder = await killedLate(THREE, [{ move: "a", to: "d" }]);
    expect(await recovered(folder.write({ a: "mine\n" }))).toEqual(["d stays, as a is there too"]);
    expect([folder.read("a"), folder.read("d")]).toEqual(["mine\n", THREE.a]);
  });

  test("a folder replaced by a link is not written through", async () => {
    const folder = await killedLate({ "src/a": "oldFn\n", "src/b": "b\n" }, [
      EDIT,
      { delete: "src/b" },
    ]);
    const outside = plainFolder({ a: "newFn\n" });
    fs.rmSync(folder.path("src"), { recursive: true });
    fs.symlinkSync(outside.root, folder.path("src"));
    expect((await recovered(folder)).map(asideIn)).toEqual(["b\n", "oldFn\n"]);
    expect(outside.snapshot()).toEqual(plainFolder({ a: "newFn\n" }).snapshot());
  });
});
