import { execFile } from "node:child_process";
import * as fs from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { apply, recover } from "../../src/index.js";
import { withLock } from "../../src/journal/lock.js";
import { applyRules, EDIT, journalNames, journalOf, planOf, refusal } from "../apply/world.js";
import { BIN, type Folder, plainFolder } from "../support/repo.js";

/** Leaves a lock like this process's own, with one part of its name changed. */
async function leaveLock(folder: Folder, change: (name: string) => string = String) {
  const journal = journalOf(folder);
  const [own] = await withLock(journal, undefined, async () => fs.readdirSync(journal));
  const file = `${journal}/${change(own!)}`;
  fs.writeFileSync(file, "");
  return file;
}
const elsewhere = (name: string) => `${name}-elsewhere`;

/** Makes the clock leap at each look, so that waiting for a lock soon gives up. */
function hurry() {
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 2000));
  onTestFinished(() => clock.mockRestore());
}

test("of several runs at once, each writes all of its files or none", async () => {
  const names = Array.from({ length: 20 }, (_, at) => `f${at}`);
  const folder = plainFolder(Object.fromEntries(names.map((name) => [name, "a b c\n"])));
  const run = (letter: string) =>
    new Promise<unknown>((resolve) => {
      const args = [BIN, "replace", letter, letter.toUpperCase(), "--write"];
      execFile(process.execPath, args, { cwd: folder.root }, (error) => resolve(error?.code ?? 0));
    });
  const codes = await Promise.all(["a", "b", "c"].map(run));
  expect(codes).toContain(0);
  for (const code of codes) expect(code).toBeOneOf([0, 2]);
  const text = ["a", "b", "c"].map((one, at) => (codes[at] === 0 ? one.toUpperCase() : one));
  expect(new Set(folder.list().map(folder.read))).toEqual(new Set([`${text.join(" ")}\n`]));
});

test("a run waits for the lock, and then writes", async () => {
  const folder = plainFolder({ a: "oldFn\n", b: "b\n" });
  const plans = [await planOf(folder, [EDIT]), await planOf(folder, [{ move: "b", to: "c" }])];
  await Promise.all(plans.map((plan) => apply(plan)));
  expect([folder.read("a"), folder.list()]).toEqual(["newFn\n", ["a", "c"]]);
  expect(journalNames(folder)).toEqual(["000001.done", "000002.done"]);
});

test.each([
  ["this machine", String],
  ["another machine", elsewhere],
])("a live run on %s is waited for, then named, and never rolled back", async (_, change) => {
  const folder = plainFolder({ a: "oldFn\n" });
  const lock = await leaveLock(folder, change);
  fs.writeFileSync(`${journalOf(folder)}/000001.clearing`, "under way");
  expect(await recover({ cwd: folder.root })).toBeUndefined();
  const plan = await planOf(folder, [EDIT]);
  expect(plan.notices).toEqual([]);
  hurry();
  expect(await refusal(apply(plan))).toMatchObject({
    message: `another repomend run (process ${process.pid}) is writing here`,
    details: [lock],
  });
  expect(folder.read("a")).toBe("oldFn\n");
});

test("an interrupt ends the wait", async () => {
  const folder = plainFolder({ a: "oldFn\n" });
  await leaveLock(folder);
  const plan = await planOf(folder, [EDIT]);
  expect((await refusal(apply(plan, { signal: AbortSignal.abort() }))).code).toBe("interrupted");
});

test.each([
  ["has ended", (name: string) => name.replace(/\d+/, "99999999")],
  ["has passed its id on", (name: string) => name.replace(/^(lock\.\d+)\.\d*/, "$1.1")],
  ["was on another machine, long ago", elsewhere],
])("the lock of a process that %s blocks nobody", async (_, change) => {
  const folder = plainFolder({ a: "oldFn\n" });
  fs.utimesSync(await leaveLock(folder, change), 1, 1);
  await applyRules(folder, [EDIT]);
  expect([folder.read("a"), journalNames(folder)]).toEqual(["newFn\n", ["000001.done"]]);
});
