// exec/ runs other programs. This file is `repomend exec`: it runs a command on the selected files,
// with no shell. Pipe rules and the hook use the subfolders too.
import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Writable } from "node:stream";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { hasRawBytes } from "../base/paths.js";
import { commandLineLimit } from "./command-line/batches.js";
import { type Invocation, planInvocations } from "./command-line/invocations.js";
import { formatArgv } from "./command-line/shell-quote.js";
import { withLocalBins } from "./environment/local-bins.js";
import { type OutputChunk, runChild } from "./process/child.js";

export interface ExecOptions {
  /** The program and its arguments, which may hold path templates or be `{files}`. */
  readonly command: readonly string[];
  /** The selection, relative to `cwd`, with `/`. */
  readonly files: readonly string[];
  readonly cwd: string;
  /** With 1, the default, each command gets this process's own stdin, stdout and stderr. */
  readonly jobs?: number;
  readonly perDir?: boolean;
  /** Write each command to `stdout`, and run none. */
  readonly dryRun?: boolean;
  /** Asked before each command; with several jobs, about all of them before any starts. */
  readonly confirm?: (command: string) => Promise<"yes" | "no" | "all" | "quit">;
  readonly signal?: AbortSignal;
  /** With several jobs, each command's output is written to these in one piece when it ends. */
  readonly stdout: Writable;
  readonly stderr: Writable;
  /** Called as each command ends, after its output is written. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface ExecFailure {
  /** The command as `dryRun` shows it. */
  readonly command: string;
  /** The selected files that it was run for. */
  readonly files: readonly string[];
  /** Such as "exit code 3". */
  readonly reason: string;
}

/** The state that all commands of one `runCommands` call share. */
interface ExecRun {
  readonly options: ExecOptions;
  readonly usesTerminal: boolean;
  readonly controller: AbortController;
  /** Why a program failed to start in a folder, by `programKey`, so that it is tried only once. */
  readonly startFailures: Map<string, string>;
  hasAnyStarted: boolean;
  /** Settles when all output so far is written. */
  outputWritten: Promise<void>;
}

const NOT_UTF8 = "the name is not valid UTF-8, so it cannot be passed to a command";

/**
 * Returns the failures, in the order of the files. One failure does not stop the other commands.
 * Throws if the program never starts at all.
 */
export async function runCommands(options: ExecOptions): Promise<ExecFailure[]> {
  const { command, files, jobs = 1, perDir = false, signal } = options;
  if (!Number.isInteger(jobs) || jobs < 1) {
    throw new RepomendError("usage", `cannot run ${jobs} jobs at a time`, {
      hint: "Give --jobs a whole number, 1 or more.",
    });
  }
  throwIfInterrupted(signal);
  const limit = commandLineLimit(process.platform, withLocalBins(options.cwd));
  const invocations = planInvocations({ command, files, jobs, perDir, limit });
  if (options.dryRun) {
    const lines = invocations.filter(isValidUtf8).map(formatInvocation);
    await write(options.stdout, lines.map((line) => `${line}\n`).join(""));
    return invocations.flatMap((each) => (isValidUtf8(each) ? [] : failuresOf(each, NOT_UTF8)));
  }
  const run: ExecRun = {
    options,
    usesTerminal: jobs === 1,
    controller: new AbortController(),
    startFailures: new Map(),
    hasAnyStarted: false,
    outputWritten: Promise.resolve(),
  };
  setMaxListeners(0, run.controller.signal);
  const abort = (): void => run.controller.abort();
  signal?.addEventListener("abort", abort);
  try {
    const failures = await runAll(invocations, jobs, run);
    throwIfInterrupted(run.controller.signal);
    throwIfNeverStarted(invocations, run);
    return failures;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

async function runAll(all: Invocation[], jobs: number, run: ExecRun): Promise<ExecFailure[]> {
  let total = all.length;
  let queue = filterConfirmed(all, run, run.options.confirm);
  if (!run.usesTerminal) {
    // A question must not be buried under the output of commands that are already running.
    const confirmed: Invocation[] = [];
    for await (const invocation of queue) confirmed.push(invocation);
    total = confirmed.length;
    queue = filterConfirmed(confirmed, run);
  }
  const results: Promise<ExecFailure[]>[] = [];
  let done = 0;
  const runQueue = async (): Promise<void> => {
    for await (const invocation of queue) {
      const result = runOne(invocation, run);
      results.push(result);
      await result;
      run.options.onProgress?.(++done, total);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, total) }, runQueue));
  } catch (error) {
    run.controller.abort();
    await Promise.allSettled(results);
    throw error;
  }
  return (await Promise.all(results)).flat();
}

/** Yields the invocations that the user accepts. One that is bound to fail is not asked about. */
async function* filterConfirmed(
  all: readonly Invocation[],
  run: ExecRun,
  confirm?: ExecOptions["confirm"],
): AsyncGenerator<Invocation> {
  for (const invocation of all) {
    if (run.controller.signal.aborted) return;
    const willFail = findObstacle(invocation, run) !== undefined;
    const answer = willFail ? "yes" : await confirm?.(formatInvocation(invocation));
    if (answer === "quit") return;
    if (answer === "all") confirm = undefined;
    if (answer !== "no") yield invocation;
  }
}

async function runOne(invocation: Invocation, run: ExecRun): Promise<ExecFailure[]> {
  const { signal } = run.controller;
  if (signal.aborted) return [];
  const obstacle = findObstacle(invocation, run);
  if (obstacle) return failuresOf(invocation, obstacle);
  const cwd = resolve(run.options.cwd, invocation.folder);
  const result = await runChild(invocation.argv, { cwd, usesTerminal: run.usesTerminal, signal });
  if (result.kind === "failed-to-start")
    return handleFailedStart(invocation, cwd, result.error, run);
  run.hasAnyStarted = true;
  // Ctrl-C goes straight to a child on the terminal, which may end before this process gets it.
  if (run.usesTerminal && result.signal === "SIGINT") run.controller.abort();
  await (run.outputWritten = run.outputWritten.then(() => writeOutput(result.output, run.options)));
  if (result.status === 0) return [];
  const reason = result.signal ? `killed by ${result.signal}` : `exit code ${result.status}`;
  return failuresOf(invocation, reason);
}

async function handleFailedStart(
  invocation: Invocation,
  cwd: string,
  error: unknown,
  run: ExecRun,
): Promise<ExecFailure[]> {
  const code = errnoOf(error);
  if (code === "E2BIG" && invocation.halve) {
    const failures: ExecFailure[] = [];
    for (const half of invocation.halve()) failures.push(...(await runOne(half, run)));
    return failures;
  }
  if (code === "E2BIG") return failuresOf(invocation, "the command is too long for this system");
  if (!existsSync(cwd)) return failuresOf(invocation, "its folder does not exist");
  if (code !== "ENOENT" && code !== "EACCES") return failuresOf(invocation, messageOf(error));
  const reason = code === "ENOENT" ? "command not found" : "command is not executable";
  run.startFailures.set(programKey(invocation), reason);
  return failuresOf(invocation, reason);
}

function throwIfNeverStarted(invocations: readonly Invocation[], run: ExecRun): void {
  const [reason] = run.startFailures.values();
  const [program, ...others] = new Set(invocations.map(({ argv }) => argv[0]));
  if (run.hasAnyStarted || !reason || !program || others.length > 0) return;
  throw new RepomendError("usage", `${reason}: ${program}`, {
    hint: /[\s|&;<>]/.test(program)
      ? "There is no shell here: give the program and each argument as separate words after --."
      : "It must be an executable file, named by its path or found in node_modules/.bin or on the PATH.",
  });
}

/** Why an invocation cannot start, if that is known without trying. */
function findObstacle(invocation: Invocation, run: ExecRun): string | undefined {
  return isValidUtf8(invocation) ? run.startFailures.get(programKey(invocation)) : NOT_UTF8;
}

function programKey({ folder, argv }: Invocation): string {
  return `${folder}\0${argv[0] ?? ""}`;
}

/** Node would replace invalid bytes with U+FFFD, and the result could name some other file. */
function isValidUtf8({ folder, argv }: Invocation): boolean {
  return !hasRawBytes(folder) && !argv.some(hasRawBytes);
}

function formatInvocation({ folder, argv }: Invocation): string {
  if (folder === "") return formatArgv(argv);
  return `(${formatArgv(["cd", `./${folder}`])} && ${formatArgv(argv)})`;
}

function failuresOf(invocation: Invocation, reason: string): ExecFailure[] {
  return [{ command: formatInvocation(invocation), files: invocation.files, reason }];
}

async function writeOutput(output: readonly OutputChunk[], options: ExecOptions): Promise<void> {
  for (const { stream, bytes } of output) await write(options[stream], bytes);
}

/** Never rejects, because a broken stream reports that through its own `error` event. */
function write(stream: Writable, data: string | Buffer): Promise<void> {
  return new Promise((done) => stream.write(data, () => done()));
}
