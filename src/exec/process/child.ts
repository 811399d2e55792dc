import type { ChildProcess } from "node:child_process";
import spawn from "cross-spawn";
import { once } from "../../base/memoize.js";
import { withLocalBins } from "../environment/local-bins.js";
import { sendSignal, stopProcessTree } from "./process-tree.js";

export interface OutputChunk {
  readonly stream: "stdout" | "stderr";
  readonly bytes: Buffer;
}

export type ChildResult =
  | { readonly kind: "failed-to-start"; readonly error: unknown }
  | {
      readonly kind: "ended";
      readonly status: number | null;
      readonly signal: NodeJS.Signals | null;
      /** What it printed, in order of arrival; empty if it used the terminal. */
      readonly output: readonly OutputChunk[];
    };

interface ChildOptions {
  readonly cwd: string;
  /** The child inherits stdin, stdout and stderr. Otherwise its output is collected. */
  readonly usesTerminal: boolean;
  readonly signal: AbortSignal;
}

/** The process groups to stop if this process exits early, as on a closed pipe. */
const runningGroups = once(() => {
  const groups = new Set<number>();
  process.on("exit", () => groups.forEach((group) => sendSignal(-group, "SIGTERM")));
  return groups;
});

/** Runs one program, with no shell. After an abort, it waits for the program's descendants to end. */
export async function runChild(
  argv: readonly string[],
  { cwd, usesTerminal, signal }: ChildOptions,
): Promise<ChildResult> {
  // In a new process group even orphans can be found, but the child loses access to the terminal.
  const detached = !usesTerminal && process.platform !== "win32";
  let child: ChildProcess;
  try {
    child = spawn(argv[0] ?? "", argv.slice(1), {
      cwd,
      env: withLocalBins(cwd),
      stdio: usesTerminal ? "inherit" : ["ignore", "pipe", "pipe"],
      detached,
    });
  } catch (error) {
    return { kind: "failed-to-start", error };
  }
  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    stopping = stopProcessTree(child).then(() => {
      // A descendant that could not be found or stopped may still hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    });
  };
  signal.addEventListener("abort", stop);
  const group = detached ? child.pid : undefined;
  if (group) runningGroups().add(group);
  const result = await waitForChild(child);
  signal.removeEventListener("abort", stop);
  await stopping;
  if (group) runningGroups().delete(group);
  return result;
}

function waitForChild(child: ChildProcess): Promise<ChildResult> {
  const output: OutputChunk[] = [];
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.on("data", (bytes: Buffer) => output.push({ stream, bytes }));
  }
  return new Promise((resolve) => {
    child.on("error", (error) => resolve({ kind: "failed-to-start", error }));
    child.on("close", (status, signal) => resolve({ kind: "ended", status, signal, output }));
  });
}
