import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Writable } from "node:stream";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { hasRawBytes } from "../base/paths.js";
import { lineLimit } from "./batches.js";
import { type Chunk, runChild } from "./child.js";
import { type Invocation, layOut } from "./invocations.js";
import { withLocalBins } from "./local-bins.js";
import { showCommand } from "./shell-quote.js";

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
  readonly confirm?: (shown: string) => Promise<"yes" | "no" | "all" | "quit">;
  readonly signal?: AbortSignal;
  /** With several jobs, these take each command's output, in one piece, as it ends. */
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

/** What the commands of one run share. */
interface Run {
  readonly options: ExecOptions;
  readonly terminal: boolean;
  readonly stop: AbortController;
  /** Why each program that cannot start in a folder cannot, so that it is tried only once. */
  readonly unstartable: Map<string, string>;
  hasStarted: boolean;
  /** Settles when all output so far is written. */
  written: Promise<void>;
}

const RAW_NAME = "the name is not valid UTF-8, so it cannot be passed to a command";

/**
 * Runs a command on a selection, with no shell, and gives the failures in selection order.
 * A failure stops nothing; a program that never starts at all is an error.
 */
export async function runCommands(options: ExecOptions): Promise<ExecFailure[]> {
  const { command, files, jobs = 1, perDir = false, signal } = options;
  if (!Number.isInteger(jobs) || jobs < 1) {
    throw new RepomendError("usage", `cannot run ${jobs} jobs at a time`, {
      hint: "Give --jobs a whole number, 1 or more.",
    });
  }
  throwIfInterrupted(signal);
  const limit = lineLimit(process.platform, withLocalBins(options.cwd));
  const invocations = layOut({ command, files, jobs, perDir, limit });
  if (options.dryRun) {
    const lines = invocations.filter(isPassable).map((each) => `${shown(each)}\n`);
    await write(options.stdout, lines.join(""));
    return invocations.filter((each) => !isPassable(each)).map((each) => failure(each, RAW_NAME));
  }
  const run: Run = {
    options,
    terminal: jobs === 1,
    stop: new AbortController(),
    unstartable: new Map(),
    hasStarted: false,
    written: Promise.resolve(),
  };
  setMaxListeners(0, run.stop.signal);
  const abort = (): void => run.stop.abort();
  signal?.addEventListener("abort", abort);
  try {
    const failures = await runAll(invocations, jobs, run);
    throwIfInterrupted(run.stop.signal);
    throwIfNeverStarted(invocations, run);
    return failures;
  } finally {
    signal?.removeEventListener("abort", abort);
  }
}

async function runAll(all: readonly Invocation[], jobs: number, run: Run): Promise<ExecFailure[]> {
  let total = all.length;
  let queue = accepted(all, run, run.options.confirm);
  if (!run.terminal) {
    // A question must not be buried under the output of commands that are already running.
    const chosen: Invocation[] = [];
    for await (const invocation of queue) chosen.push(invocation);
    total = chosen.length;
    queue = accepted(chosen, run);
  }
  const results: Promise<ExecFailure[]>[] = [];
  let done = 0;
  const work = async (): Promise<void> => {
    for await (const invocation of queue) {
      const result = runOne(invocation, run);
      results.push(result);
      await result;
      run.options.onProgress?.(++done, total);
    }
  };
  try {
    await Promise.all(Array.from({ length: Math.min(jobs, total) }, work));
  } catch (error) {
    run.stop.abort();
    await Promise.allSettled(results);
    throw error;
  }
  return (await Promise.all(results)).flat();
}

async function* accepted(
  all: readonly Invocation[],
  run: Run,
  confirm?: ExecOptions["confirm"],
): AsyncGenerator<Invocation> {
  for (const invocation of all) {
    if (run.stop.signal.aborted) return;
    const answer = whyHopeless(invocation, run) ? "yes" : await confirm?.(shown(invocation));
    if (answer === "quit") return;
    if (answer === "all") confirm = undefined;
    if (answer !== "no") yield invocation;
  }
}

async function runOne(invocation: Invocation, run: Run): Promise<ExecFailure[]> {
  const { signal } = run.stop;
  if (signal.aborted) return [];
  const hopeless = whyHopeless(invocation, run);
  if (hopeless) return [failure(invocation, hopeless)];
  const cwd = resolve(run.options.cwd, invocation.folder);
  const outcome = await runChild(invocation.argv, { cwd, terminal: run.terminal, signal });
  if (outcome.kind === "unstarted") return afterFailedStart(invocation, cwd, outcome.error, run);
  run.hasStarted = true;
  // Ctrl-C reaches a child on the terminal directly, and its end may be seen before our own signal.
  if (run.terminal && outcome.signal === "SIGINT") run.stop.abort();
  await (run.written = run.written.then(() => replay(outcome.output, run.options)));
  if (outcome.status === 0) return [];
  const reason = outcome.signal ? `killed by ${outcome.signal}` : `exit code ${outcome.status}`;
  return [failure(invocation, reason)];
}

async function afterFailedStart(
  invocation: Invocation,
  cwd: string,
  error: unknown,
  run: Run,
): Promise<ExecFailure[]> {
  const code = errnoOf(error);
  if (code === "E2BIG" && invocation.halve) {
    const failures: ExecFailure[] = [];
    for (const half of invocation.halve()) failures.push(...(await runOne(half, run)));
    return failures;
  }
  if (code === "E2BIG") return [failure(invocation, "the command is too long for this system")];
  if (!existsSync(cwd)) return [failure(invocation, "its folder does not exist")];
  if (code !== "ENOENT" && code !== "EACCES") return [failure(invocation, messageOf(error))];
  const reason = code === "ENOENT" ? "command not found" : "command is not executable";
  run.unstartable.set(programKey(invocation), reason);
  return [failure(invocation, reason)];
}

function throwIfNeverStarted(invocations: readonly Invocation[], run: Run): void {
  const [reason] = run.unstartable.values();
  const [program, ...others] = new Set(invocations.map(({ argv }) => argv[0]));
  if (run.hasStarted || !reason || !program || others.length > 0) return;
  throw new RepomendError("usage", `${reason}: ${program}`, {
    hint: /[\s|&;<>]/.test(program)
      ? "There is no shell here: give the program and each argument as separate words after --."
      : "It must be an executable file, named by its path or found in node_modules/.bin or on the PATH.",
  });
}

function whyHopeless(invocation: Invocation, run: Run): string | undefined {
  return isPassable(invocation) ? run.unstartable.get(programKey(invocation)) : RAW_NAME;
}

function programKey({ folder, argv }: Invocation): string {
  return `${folder}\0${argv[0] ?? ""}`;
}

/** Node would put U+FFFD in place of the odd bytes, which names some other file. */
function isPassable({ folder, argv }: Invocation): boolean {
  return !hasRawBytes(folder) && !argv.some(hasRawBytes);
}

function shown({ folder, argv }: Invocation): string {
  if (folder === "") return showCommand(argv);
  return `(${showCommand(["cd", `./${folder}`])} && ${showCommand(argv)})`;
}

function failure(invocation: Invocation, reason: string): ExecFailure {
  return { command: shown(invocation), files: invocation.files, reason };
}

async function replay(output: readonly Chunk[], options: ExecOptions): Promise<void> {
  for (const { stream, bytes } of output) await write(options[stream], bytes);
}

/** A broken stream tells its owner through its own error event. */
function write(stream: Writable, data: string | Buffer): Promise<void> {
  return new Promise((done) => stream.write(data, () => done()));
}
