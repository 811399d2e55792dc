import { setMaxListeners } from "node:events";
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { forEachItem } from "../base/concurrency.js";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../base/errors.js";
import { hasRawBytes } from "../base/paths.js";
import { type Invocation, planInvocations } from "./command-line/invocations.js";
import { commandLineLimit } from "./command-line/length-limit.js";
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
  /** Write each command to stdout, and run none. */
  readonly dryRun?: boolean;
  /** Asked before each command; with several jobs, about all of them before any starts. */
  readonly confirm?: (command: string) => Promise<"yes" | "no" | "all" | "quit">;
  readonly signal: AbortSignal;
  /** With several jobs, each command's output is written in one piece when it ends. Never rejects. */
  readonly write: (chunk: OutputChunk) => Promise<void>;
  /** With several jobs, called as each command ends, after its output is written. */
  readonly onProgress?: (done: number, total: number) => void;
}

export interface ExecFailure {
  /** The command as `dryRun` shows it. */
  readonly command: string;
  /** Such as "exit code 3". */
  readonly reason: string;
}

/** The state that all commands of one `runCommands` call share. */
interface ExecRun {
  readonly options: ExecOptions;
  readonly usesTerminal: boolean;
  /** Aborted by the caller, or through `controller`. */
  readonly signal: AbortSignal;
  readonly controller: AbortController;
  /** Why a program failed to start in a folder, by `programKey`, so that it is tried only once. */
  readonly startFailures: Map<string, string>;
  hasAnyStarted: boolean;
  outputWritten: Promise<void>;
}

const NOT_UTF8 = "the name is not valid UTF-8, so it cannot be passed to a command";

/**
 * Returns the failures, in the order of the files. One failure does not stop the other commands.
 * Throws if the program never starts at all.
 */
export async function runCommands(options: ExecOptions): Promise<ExecFailure[]> {
  const { command, files, jobs = 1, perDir = false, signal } = options;
  throwIfInterrupted(signal);
  const limit = commandLineLimit(process.platform, withLocalBins(options.cwd));
  const invocations = planInvocations({ command, files, jobs, perDir, limit });
  if (options.dryRun) {
    const lines = invocations.filter(isValidUtf8).map((each) => `${formatInvocation(each)}\n`);
    await options.write({ stream: "stdout", bytes: Buffer.from(lines.join("")) });
    return invocations.flatMap((each) => (isValidUtf8(each) ? [] : failuresOf(each, NOT_UTF8)));
  }
  const controller = new AbortController();
  const run: ExecRun = {
    options,
    usesTerminal: jobs === 1,
    signal: AbortSignal.any([signal, controller.signal]),
    controller,
    startFailures: new Map(),
    hasAnyStarted: false,
    outputWritten: Promise.resolve(),
  };
  setMaxListeners(0, run.signal);
  const failures = await runAll(invocations, jobs, run);
  throwIfInterrupted(run.signal);
  throwIfNeverStarted(invocations, run);
  return failures;
}

async function runAll(all: Invocation[], jobs: number, run: ExecRun): Promise<ExecFailure[]> {
  let { confirm } = run.options;
  const failures: ExecFailure[][] = [];
  const queue: Invocation[] = [];
  for (const invocation of all) {
    if (run.signal.aborted) break;
    const willFail = findObstacle(invocation, run) !== undefined;
    const answer = willFail ? "yes" : await confirm?.(formatInvocation(invocation));
    if (answer === "quit") break;
    if (answer === "all") confirm = undefined;
    if (answer === "no") continue;
    // Several jobs start only after the last question, which their output would otherwise bury.
    if (run.usesTerminal) failures.push(await runOne(invocation, run));
    else queue.push(invocation);
  }
  let done = 0;
  const concurrency = Math.min(jobs, queue.length);
  await forEachItem(queue, { phase: "running", concurrency }, async (invocation, index) => {
    failures[index] = await runOne(invocation, run);
    if (!run.signal.aborted) run.options.onProgress?.(++done, queue.length);
  });
  return failures.flat();
}

async function runOne(invocation: Invocation, run: ExecRun): Promise<ExecFailure[]> {
  const { signal, usesTerminal } = run;
  if (signal.aborted) return [];
  const obstacle = findObstacle(invocation, run);
  if (obstacle) return failuresOf(invocation, obstacle);
  const cwd = resolve(run.options.cwd, invocation.folder);
  const result = await runChild(invocation.argv, { cwd, usesTerminal, signal });
  if (result.kind === "failed-to-start")
    return handleFailedStart(invocation, cwd, result.error, run);
  run.hasAnyStarted = true;
  // Ctrl-C goes straight to a child on the terminal, which may end before this process gets it.
  if (usesTerminal && result.signal === "SIGINT") run.controller.abort();
  await (run.outputWritten = run.outputWritten.then(async () => {
    for (const chunk of result.output) await run.options.write(chunk);
  }));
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
  return [{ command: formatInvocation(invocation), reason }];
}
