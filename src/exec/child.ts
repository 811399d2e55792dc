import type { ChildProcess } from "node:child_process";
import spawn from "cross-spawn";
import { withLocalBins } from "./local-bins.js";
import { send, stopTree } from "./process-tree.js";

export interface Chunk {
  readonly stream: "stdout" | "stderr";
  readonly bytes: Buffer;
}

export type Outcome =
  | { readonly kind: "unstarted"; readonly error: unknown }
  | {
      readonly kind: "ended";
      readonly status: number | null;
      readonly signal: NodeJS.Signals | null;
      /** What it printed, in order of arrival; empty if it had the terminal. */
      readonly output: readonly Chunk[];
    };

export interface ChildOptions {
  readonly cwd: string;
  /** Give it this process's stdin, stdout and stderr, in place of collecting its output. */
  readonly terminal: boolean;
  readonly signal: AbortSignal;
}

/** Runs one program, with no shell. After an abort it settles once the whole tree has ended. */
export async function runChild(argv: readonly string[], options: ChildOptions): Promise<Outcome> {
  const { cwd, terminal, signal } = options;
  // A group of its own makes even orphans findable, but would cut a child off from the terminal.
  const detached = !terminal && process.platform !== "win32";
  let child: ChildProcess;
  try {
    child = spawn(argv[0] ?? "", argv.slice(1), {
      cwd,
      env: withLocalBins(cwd),
      stdio: terminal ? "inherit" : ["ignore", "pipe", "pipe"],
      detached,
    });
  } catch (error) {
    return { kind: "unstarted", error };
  }
  let stopping: Promise<void> | undefined;
  const stop = (): void => {
    stopping = stopTree(child).then(() => {
      // Something out of reach may still hold the pipes open.
      child.stdout?.destroy();
      child.stderr?.destroy();
    });
  };
  signal.addEventListener("abort", stop);
  const forget = detached && child.pid !== undefined ? endWithThisProcess(child.pid) : undefined;
  const outcome = await outcomeOf(child);
  signal.removeEventListener("abort", stop);
  await stopping;
  forget?.();
  return outcome;
}

function outcomeOf(child: ChildProcess): Promise<Outcome> {
  const output: Chunk[] = [];
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream]?.on("data", (bytes: Buffer) => output.push({ stream, bytes }));
  }
  return new Promise((resolve) => {
    child.on("error", (error) => resolve({ kind: "unstarted", error }));
    child.on("close", (status, signal) => resolve({ kind: "ended", status, signal, output }));
  });
}

const groups = new Set<number>();

function endGroups(): void {
  for (const group of groups) send(-group, "SIGTERM");
}

/** A detached group would outlive a sudden exit, such as the one on a closed pipe. */
function endWithThisProcess(group: number): () => void {
  if (groups.size === 0) process.on("exit", endGroups);
  groups.add(group);
  return () => {
    groups.delete(group);
    if (groups.size === 0) process.off("exit", endGroups);
  };
}
