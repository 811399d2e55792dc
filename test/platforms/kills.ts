import { isDeepStrictEqual } from "node:util";
import { expect } from "vitest";
import { type Fault, stateOf } from "../apply/world.js";
import type { Folder } from "../support/repo.js";

/** How to run repomend in the folder, on the platform under test. */
export interface Platform {
  /** Runs the command, and kills it if it gets as far as `step`. Says whether it did. */
  runAndKill(args: string[], step: Omit<Fault, "fault">): Promise<boolean>;
  /** Gives the kind of the result, or the message of the error. */
  undo(): Promise<string>;
}

const NEVER = { at: Infinity };
const LAST_STEP_OF_A_WRITE = { step: "^renameSync .*placing$" };
const SETTLED = ["recovered", "undone", "there is nothing to undo"];

/**
 * Kills a write, its undo and its rollback before each of their steps in turn. After each kill, `undo`
 * must leave the folder wholly as before the write or wholly as after it. Gives the state after it.
 */
export async function killAtEachStep(folder: Folder, write: string[], platform: Platform) {
  const settle = async () => {
    expect(await platform.undo()).toBeOneOf(SETTLED);
    return stateOf(folder);
  };
  const before = stateOf(folder);
  const steps = { write: 0, undo: 0, rollback: 0 };

  while (await platform.runAndKill(write, { at: ++steps.write }))
    expect(await settle(), `step ${steps.write} of the write`).toEqual(before);
  const after = stateOf(folder);

  while (await platform.runAndKill(["undo"], { at: ++steps.undo })) {
    const state = await settle();
    expect([before, after], `step ${steps.undo} of the undo`).toContainEqual(state);
    if (isDeepStrictEqual(state, before)) await platform.runAndKill(write, NEVER);
  }
  expect(stateOf(folder)).toEqual(before);

  for (let killed = true; killed;) {
    expect(await platform.runAndKill(write, LAST_STEP_OF_A_WRITE)).toBe(true);
    killed = await platform.runAndKill(["undo"], { at: ++steps.rollback });
    expect(await settle(), `step ${steps.rollback} of the rollback`).toEqual(before);
  }
  expect(Math.min(...Object.values(steps))).toBeGreaterThan(10);
  return after;
}
