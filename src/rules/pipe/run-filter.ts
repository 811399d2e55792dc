import { availableParallelism } from "node:os";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../../base/errors.js";
import { withLocalBins } from "../../exec/environment/local-bins.js";
import type { FindContext } from "../contract/matcher.js";

export interface FilterCommand {
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly createError: (problem: string, hint: string, stderr?: Buffer | string) => RepomendError;
}

// `ruleTimeout` is sized for a pattern. A formatter on a busy machine may need that long to start.
const TIMEOUT_FACTOR = 12;
const OUTPUT_ALLOWANCE = 64 * 2 ** 20;
const STDERR_BYTES = 4096;

let runningCount = 0;
const waiting: (() => void)[] = [];

/** Runs a command with `input` on stdin. All pipe rules together run at most one for each core. */
export const runFilter: typeof spawnFilter = async (command, input, context) => {
  if (runningCount < availableParallelism()) runningCount++;
  else await new Promise<void>((start) => waiting.push(start));
  return spawnFilter(command, input, context).finally(() => {
    const startNext = waiting.shift();
    if (startNext) startNext();
    else runningCount--;
  });
};

async function spawnFilter(
  { argv: [program = "", ...args], cwd, createError }: FilterCommand,
  input: Buffer,
  { signal, timeout }: FindContext,
): Promise<{ stdout: Buffer; stderr: Buffer }> {
  const { default: spawn } = await import("cross-spawn");
  const { stopProcessTree } = await import("../../exec/process/process-tree.js");
  throwIfInterrupted(signal);
  const child = spawn(program, args, { cwd, env: withLocalBins(cwd), windowsHide: true });
  const chunks: Buffer[] = [];
  let bytesLeft = OUTPUT_ALLOWANCE + 4 * input.length;
  let stderr = Buffer.alloc(0);

  return new Promise((resolve, reject) => {
    const stopWatching = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", interrupt);
    };
    let stopping: Promise<void> | undefined;
    const stop = (error?: RepomendError): void => {
      stopWatching();
      // A process that the child started may hold the pipes open for as long as it lives.
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream?.destroy();
      stopping ??= stopProcessTree(child).then(() =>
        // Ctrl-C reaches the child too, which may die of it before this process hears the signal.
        reject(error && !signal?.aborted ? error : new RepomendError("interrupted", "interrupted")),
      );
    };
    const interrupt = (): void => stop();
    const fail = (problem: string, hint: string): void => stop(createError(problem, hint, stderr));
    const limit = Math.min(timeout * TIMEOUT_FACTOR, 2 ** 31 - 1);
    const timer = setTimeout(() => {
      const hint = `A command has ${TIMEOUT_FACTOR} times ruleTimeout. Raise that, or exclude the file.`;
      fail(`ran for more than ${limit / 1000} s`, hint);
    }, limit);
    signal?.addEventListener("abort", interrupt);

    child.on("error", (error) => stop(createError(...describeStartFailure(error, program))));
    child.on("close", (status, killedBy) => {
      stopWatching();
      if (status === 0 && !stopping) return resolve({ stdout: Buffer.concat(chunks), stderr });
      const problem = killedBy ? `was killed by ${killedBy}` : `exited with status ${status}`;
      fail(problem, "Fix the command or the file, or exclude the file.");
    });
    child.stdout?.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      bytesLeft -= chunk.length;
      if (bytesLeft < 0) fail("printed far more than it was given", "Fix the command.");
    });
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = Buffer.concat([stderr, chunk]).subarray(-STDERR_BYTES);
    });
    // A child need not read its input. Its exit status says whether it did its job.
    child.stdin?.on("error", () => undefined);
    child.stdin?.end(input);
  });
}

function describeStartFailure(error: Error, program: string): [problem: string, hint: string] {
  if (errnoOf(error) !== "ENOENT")
    return [`could not start (${messageOf(error)})`, `Check that ${program} is executable.`];
  const hint = /\s/.test(program)
    ? "There is no shell: give the command and each argument as separate items."
    : `Install ${program}, or put it on the PATH.`;
  return ["was not found", hint];
}
