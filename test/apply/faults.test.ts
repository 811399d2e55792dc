import { expect, test } from "vitest";
import { apply, type Plan, recover, RepomendError, undo } from "../../src/index.js";
import { type Folder, plainFolder } from "../support/repo.js";
import { SCENARIOS } from "./scenarios.js";
import { diskError, watching } from "./steps.js";
import {
  copyOf,
  interceptSteps,
  journalNames,
  named,
  planOf,
  runWithFault,
  stateOf,
  THOROUGH,
} from "./world.js";

type State = ReturnType<typeof stateOf>;
type Work = (folder: Folder) => Promise<unknown>;

const undoing: Work = ({ root }) => undo({ cwd: root });
const recovering: Work = ({ root }) => recover({ cwd: root });
const applying =
  (plan: Plan): Work =>
  ({ root }) =>
    apply({ ...plan, root, cwd: root });
const isApplied = (folder: Folder) => journalNames(folder).includes("000001.done");

/** Does the work, and returns its steps, and each distinct state that a kill would have left. */
async function film(folder: Folder, work: Work) {
  const steps: string[] = [];
  const frames = new Map<string, Folder>();
  const shoot = (step: string) => {
    steps.push(step);
    const bytes = (path: string) => folder.exists(path) && folder.bytes(path).toString("latin1");
    const inGit = ["index", "index.lock", "repomend/index"].map((name) => bytes(`.git/${name}`));
    const key = JSON.stringify([folder.snapshot(), journalNames(folder), inGit]);
    if (!frames.has(key)) frames.set(key, copyOf(folder));
  };
  await watching(shoot, () => work(folder));
  return { steps, frames: [...frames.values()] };
}

/** No file outside the temporary ones is half written, even before any rollback. */
function expectWholeFiles(folder: Folder, ...states: State[]) {
  const whole = states.flatMap(({ disk }) => Object.values(disk));
  for (const [path, file] of Object.entries(folder.snapshot())) {
    if (!/\/$|\.repomend-.*\.tmp$/.test(path)) expect(whole, path).toContain(file);
  }
}

/** All of the write is there while its journal entry exists, and otherwise none of it. */
function expectSettled(folder: Folder, old: State, fresh: State, step?: string) {
  expect(stateOf(folder), step).toEqual(isApplied(folder) ? fresh : old);
  expect(folder.exists(".git/index.lock"), step).toBe(false);
}

async function expectRecovery(killed: Folder, old: State, fresh: State) {
  expectWholeFiles(killed, old, fresh);
  expect((await recover({ cwd: killed.root }))?.notices ?? []).toEqual([]);
  expectSettled(killed, old, fresh);
  expect(journalNames(killed).filter((name) => /clearing|placing|recovered/.test(name))).toEqual(
    [],
  );
}

/** Fails each step in turn, each in a copy of its own. */
function failEach(from: Folder, steps: string[], work: Work, old: State, fresh: State) {
  const fail = async (step: string, at: number) => {
    const folder = copyOf(from);
    let seen = 0;
    const strike = () => {
      if (seen++ === at) throw diskError(step);
    };
    const error = await watching(strike, () => work(folder)).then(
      () => undefined,
      (thrown: unknown) => thrown,
    );
    if (error) expect(error, step).toBeInstanceOf(RepomendError);
    // A step that only tidies up may fail without harm, but the caller is always told the truth.
    expect(isApplied(folder) === isApplied(from), step).toBe(!!error);
    expectSettled(folder, old, fresh, step);
  };
  // A case with git costs many processes, and the plain folders fail every step on the disk.
  const everyStep = THOROUGH > 1 || !from.exists(".git");
  const isDue = (step: string) => everyStep || /^spawn|\/index(\.lock)?$|\.placing$/.test(step);
  return Promise.all(steps.map((step, at) => isDue(step) && fail(step, at)));
}

/** Kills the CLI before a step, and returns whether it got that far. */
async function killAt(at: number, from: Folder, args: string[], old: State, fresh: State) {
  const folder = copyOf(from);
  const { signal, status } = runWithFault(folder, { fault: "SIGKILL", at }, ...args);
  expect(signal ?? status).toBeOneOf(["SIGKILL", 0]);
  await expectRecovery(folder, old, fresh);
  return signal === "SIGKILL";
}

test.each(SCENARIOS)(
  "a failure or a kill at any step of a write, its rollback or its undo loses nothing: $name",
  { timeout: 120_000 * THOROUGH },
  async ({ world, rules, staged }) => {
    interceptSteps();
    const start = world();
    const plan = await planOf(start, rules, { staged });
    const end = copyOf(start);
    const write = await film(end, applying(plan));
    const [old, fresh] = [stateOf(start), stateOf(end)];
    expect(fresh).not.toEqual(old);
    expect(write.steps.length).toBeGreaterThan(15);
    await failEach(start, write.steps, applying(plan), old, fresh);

    const cutOff = copyOf(write.frames.findLast((frame) => !isApplied(frame))!);
    expect(stateOf(cutOff)).toEqual(fresh);
    const rollback = await film(copyOf(cutOff), recovering);

    const undone = copyOf(end);
    const back = await film(undone, undoing);
    expect(stateOf(undone)).toEqual(old);
    await failEach(end, back.steps, undoing, old, fresh);

    const nearlyUndone = back.frames.findLast(isApplied)!;
    const frames = [...write.frames, ...rollback.frames, ...back.frames];
    await Promise.all(frames.map((frame) => expectRecovery(frame, old, fresh)));
    await undoing(nearlyUndone);
    expect(stateOf(nearlyUndone)).toEqual(old);

    const config = plainFolder({ "c.json": JSON.stringify({ rules: named(rules) }) }).path(
      "c.json",
    );
    const args = ["apply", "--once", "-c", config, ...(staged ? ["--staged"] : [])];
    // With git's lock held, or else before the last file takes its place.
    const worst = write.steps.findLastIndex((step) => /^renameSync (?!.*\.placing$)/.test(step));
    expect(await killAt(worst + 1, start, args, old, fresh)).toBe(true);
    if (THOROUGH === 1) return;
    for (const [from, command] of [
      [start, args],
      [cutOff, ["undo"]],
      [end, ["undo"]],
    ] as const) {
      for (let at = 1; await killAt(at, from, [...command], old, fresh);) at++;
    }
  },
);
