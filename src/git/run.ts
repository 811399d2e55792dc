// git/ is the only code that runs git, and every command goes through this file. Commands that a
// commit or an everyday run waits for are spawned directly. All others go through simple-git.
import { spawn } from "node:child_process";
import type { SimpleGit } from "simple-git";
import { timed } from "../base/debug.js";
import { messageOf, RepomendError } from "../base/errors.js";
import { escapeControls } from "../text/messages/terminal-escapes.js";

export interface GitContext {
  readonly root: string;
  readonly env: NodeJS.ProcessEnv;
  readonly usesSimpleGit?: boolean;
}

export interface GitResult {
  readonly args: readonly string[];
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/**
 * Returns a context whose commands all go through simple-git. That is too slow for the hook, the file
 * listing and a write's index edits: simple-git takes 40 ms to load, and sleeps 50 ms after each
 * command that prints nothing, as most of those do. None of its options turns the sleep off.
 */
export function viaSimpleGit<Context extends GitContext>(context: Context): Context {
  return { ...context, usesSimpleGit: true };
}

/** Runs git and returns its exact output, whatever its exit status. */
export function tryGit(context: GitContext, args: string[], input?: Buffer): Promise<GitResult> {
  if (context.usesSimpleGit) return callSimpleGit(context, (client) => client.raw(args), input);
  return logCommand("spawned", { args }, () => spawnGit(context, args, input));
}

/** Runs git and returns its output. A failure throws an error that quotes git. */
export async function runGit(context: GitContext, args: string[], input?: Buffer): Promise<Buffer> {
  return outputOrThrow(await tryGit(context, args, input));
}

function spawnGit({ root, env }: GitContext, args: string[], input?: Buffer): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = spawn("git", args, {
      cwd: root,
      // Without this, some commands make a system call for each record that they write to a pipe.
      env: { ...env, GIT_FLUSH: "0" },
      stdio: [input ? "pipe" : "ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    const [output, errors] = [collectBytes(child.stdout), collectBytes(child.stderr)];
    // If git stops reading, its exit status says why.
    child.stdin?.on("error", () => undefined).end(input);
    child.on("error", (error) => reject(cannotStartError(error.message)));
    child.on("close", (status, signal) => {
      if (signal) reject(killedError(args, signal));
      else resolve({ args, status: status ?? 1, stdout: output(), stderr: errors().toString() });
    });
  });
}

/** Runs one simple-git method, whatever git's exit status. `value` is what the method returned. */
export async function callSimpleGit<T>(
  { root, env }: GitContext,
  call: (client: SimpleGit) => PromiseLike<T>,
  input?: Buffer,
): Promise<GitResult & { readonly value: T }> {
  const { simpleGit } = await import("simple-git");
  const command = { args: [] as string[], status: -1 as number | null, stderr: "" };
  let output = (): Buffer => Buffer.alloc(0);
  const client = simpleGit({
    baseDir: root,
    // Git tells a hook which index to use through its environment.
    allowEnvironment: Object.keys(env),
    // `git -c name=value commit`, as editors run it, passes the user's settings the same way.
    allowConfig: Object.entries(env).flatMap(([name, key]) =>
      key && name.startsWith("GIT_CONFIG_KEY_") ? key : [],
    ),
    // A ban on abbreviated options would be inherited by the user's filters and hooks.
    unsafe: { allowUnsafeConfigEnvCount: true, allowAbbreviatedOptions: true },
    completion: { onClose: true, onExit: false },
    input: () => input,
    errors: (_error, { exitCode, stdErr }) => {
      Object.assign(command, { status: exitCode, stderr: Buffer.concat(stdErr).toString() });
      return undefined;
    },
  }).env(env);
  // simple-git's own results are decoded as UTF-8, which not every file name is.
  client.outputHandler((_program, stdout, _stderr, args) => {
    [command.args, output] = [args, collectBytes(stdout)];
  });
  return logCommand("simple-git", command, async () => {
    const value = await Promise.resolve(call(client)).catch((cause: unknown) => {
      throw cannotStartError(messageOf(cause));
    });
    const { args, status, stderr } = command;
    // simple-git does not say which signal it was. After Ctrl-C, the run's own signal tells.
    if (status === null) throw killedError(args, "a signal");
    if (status < 0) throw cannotStartError(stderr.split("\n")[0] ?? "");
    return { args, status, stdout: output(), stderr, value };
  });
}

function collectBytes(stream: NodeJS.ReadableStream | null): () => Buffer {
  const chunks: Buffer[] = [];
  stream?.on("data", (chunk: Buffer) => chunks.push(chunk));
  return () => Buffer.concat(chunks);
}

function logCommand<Result extends GitResult>(
  route: string,
  command: Pick<GitResult, "args">,
  run: () => Promise<Result>,
): Promise<Result> {
  let result: Result | undefined;
  return timed(
    () => escapeControls(`git ${command.args.join(" ")} (${route}, exit ${result?.status ?? "?"})`),
    async () => (result = await run()),
  );
}

export function outputOrThrow({ args, status, stdout, stderr }: GitResult): Buffer {
  if (status === 0) return stdout;
  throw new RepomendError("git", `git ${args[0]} failed`, {
    details: stderr.split("\n").filter(Boolean),
    hint: "Mend what git reports, then run this again.",
  });
}

/** Decodes one line of output. Only the final line feed is removed, as a path may end in a space. */
export function singleLine(output: Buffer): string {
  return output.toString().replace(/\n$/, "");
}

function killedError(args: readonly string[], signal: string): RepomendError {
  if (signal === "SIGINT") return new RepomendError("interrupted", "interrupted");
  return new RepomendError("git", `git ${args[0]} was killed by ${signal}`);
}

function cannotStartError(reason: string): RepomendError {
  return new RepomendError("git", "could not run git", {
    details: [reason],
    hint: "Install git, and put it on the PATH.",
  });
}
