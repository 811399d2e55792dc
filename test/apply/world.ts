import * as fs from "node:fs";
import { onTestFinished } from "vitest";
import { apply, loadConfig, plan, type PlanOptions, RepomendError } from "../../src/index.js";
import { requireJournalFolder } from "../../src/journal/journal.js";
import { BIN, Folder } from "../support/repo.js";
import { intercept } from "./steps.js";

/** `THOROUGH=30` runs thirty times the random cases, and really kills a process at every step. */
export const THOROUGH = Number(process.env.THOROUGH ?? 1);

export const EDIT = { text: "oldFn", replace: "newFn" };

export const named = (rules: readonly object[]) =>
  rules.map((rule, at) => ({ id: `rule-${at + 1}`, once: true, ...rule }));

export async function planOf(
  { root }: Folder,
  rules: readonly object[],
  { maxFileSize, ...options }: PlanOptions & { maxFileSize?: number } = {},
) {
  const config = { rules: named(rules), ...(maxFileSize && { maxFileSize }) } as never;
  return plan(await loadConfig({ cwd: root, config }), { once: true, ...options });
}

export const applyRules = async (...args: Parameters<typeof planOf>) =>
  apply(await planOf(...args));

/** A rule that sends each of these files to its own destination, all at once. */
export const moving = (moves: Record<string, string>, keys: object = {}) => ({
  move: "*",
  to: (path: string) => (Object.hasOwn(moves, path) ? moves[path] : path),
  ...keys,
});

/** Returns the RepomendError that `work` must throw. */
export async function refusal(work: Promise<unknown>) {
  const outcome = await work.catch((error: unknown) => error);
  if (outcome instanceof RepomendError) return outcome;
  throw new Error("expected a RepomendError", { cause: outcome });
}

export const journalOf = (folder: Folder) =>
  folder.exists(".git")
    ? folder.path(".git/repomend")
    : requireJournalFolder({ root: folder.root, cwd: folder.root, repository: undefined });

export const journalNames = (folder: Folder) =>
  fs.existsSync(journalOf(folder)) ? fs.readdirSync(journalOf(folder)).sort() : [];

/** Every entry of the index with its flags, without the stat data. */
export const indexOf = (folder: Folder) =>
  folder.exists(".git")
    ? folder
        .git("ls-files", "--stage", "--debug")
        .replace(/^ {2}(ctime|mtime|dev|uid):.*\n|^ {2}size: \d+/gm, "")
    : "";

export const stateOf = (folder: Folder) => ({ disk: folder.snapshot(), index: indexOf(folder) });

/** The folder and its journal, as they would be if every run in progress there were killed now. */
export function copyOf(folder: Folder) {
  const copy = new Folder();
  const options = { recursive: true, verbatimSymlinks: true };
  fs.cpSync(folder.root, copy.root, options);
  if (!folder.exists(".git") && fs.existsSync(journalOf(folder)))
    fs.cpSync(journalOf(folder), journalOf(copy), options);
  for (const name of journalNames(copy).filter((one) => one.startsWith("lock."))) {
    const dead = name.replace(/\d+/, "99999999");
    fs.renameSync(`${journalOf(copy)}/${name}`, `${journalOf(copy)}/${dead}`);
  }
  return copy;
}

/** Lets `watching` see steps until the test ends. */
export const interceptSteps = () => onTestFinished(intercept());

export interface Fault {
  readonly fault: "SIGKILL" | "SIGINT" | "SIGTERM" | "EIO";
  /** A regex for the steps that count, and the number of the one before which the fault occurs. */
  readonly step?: string;
  readonly at?: number;
}

export const runWithFault = (folder: Folder, { fault, step, at }: Fault, ...args: string[]) =>
  folder.spawn(
    process.execPath,
    ["--import", new URL("preload.js", import.meta.url).href, BIN, ...args],
    { env: { FAULT: fault, FAULT_STEP: step ?? "", FAULT_AT: String(at ?? 1) } },
  );
