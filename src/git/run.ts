import { spawn } from "node:child_process";
import { messageOf, RepomendError } from "../base/errors.js";

/** Where git runs, and its whole environment. */
export interface GitContext {
  readonly root: string;
  readonly env: NodeJS.ProcessEnv;
}

export interface GitResult {
  readonly status: number;
  readonly stdout: Buffer;
  readonly stderr: string;
}

/**
 * Every commit waits for these, so they are spawned directly: simple-git takes 30 ms to load, and
 * waits another 50 ms after each command that prints nothing, as most of these do in a hook.
 */
const ON_THE_HOOKS_PATH = new Set([
  "rev-parse",
  "ls-files",
  "diff",
  "check-attr",
  "cat-file",
  "fast-import",
  "update-index",
  "rev-list",
]);

/** Runs git and gives its raw bytes, whatever its exit status. */
export function tryGit(
  place: GitContext,
  args: readonly string[],
  input?: Buffer,
): Promise<GitResult> {
  return (ON_THE_HOOKS_PATH.has(args[0] ?? "") ? directly : throughSimpleGit)(place, args, input);
}

function directly(
  { root, env }: GitContext,
  args: readonly string[],
  input?: Buffer,
): Promise<GitResult> {
  return new Promise((resolve, reject) => {
    const child = spawn("git", args, {
      cwd: root,
      // Into a pipe, some commands would otherwise make a system call for each record.
      env: { ...env, GIT_FLUSH: "0" },
      stdio: [input ? "pipe" : "ignore", "pipe", "pipe"],
      windowsHide: true,
    });
    const [stdout, stderr]: [Buffer[], Buffer[]] = [[], []];
    child.stdout?.on("data", (chunk: Buffer) => stdout.push(chunk));
    child.stderr?.on("data", (chunk: Buffer) => stderr.push(chunk));
    // If git stops reading, its exit status says why.
    child.stdin?.on("error", () => undefined).end(input);
    child.on("error", (error) => reject(cannotStart(error.message)));
    child.on("close", (status, signal) => {
      if (signal === "SIGINT") reject(new RepomendError("interrupted", "interrupted"));
      else if (signal)
        reject(new RepomendError("git", `git ${args[0] ?? ""} was killed by ${signal}`));
      else
        resolve({
          status: status ?? 1,
          stdout: Buffer.concat(stdout),
          stderr: Buffer.concat(stderr).toString(),
        });
    });
  });
}

async function throughSimpleGit(
  place: GitContext,
  args: readonly string[],
  input?: Buffer,
): Promise<GitResult> {
  const { simpleGit } = await import("simple-git");
  const chunks: Buffer[] = [];
  let result: GitResult | undefined;
  const client = simpleGit({
    baseDir: place.root,
    // Git tells a hook which index to use through its environment.
    allowEnvironment: Object.keys(place.env),
    // `git -c name=value commit`, as editors run it, passes the user's settings the same way.
    unsafe: { allowUnsafeConfigEnvCount: true },
    allowConfig: Object.entries(place.env).flatMap(([name, key]) =>
      key && name.startsWith("GIT_CONFIG_KEY_") ? key : [],
    ),
    completion: { onClose: true, onExit: false },
    input: () => input,
    errors: (_error, { exitCode, stdErr }) => {
      const stderr = Buffer.concat(stdErr).toString();
      result = { status: exitCode, stdout: Buffer.concat(chunks), stderr };
      return undefined;
    },
  })
    .env(place.env)
    .outputHandler((_command, stdout) => stdout.on("data", (chunk: Buffer) => chunks.push(chunk)));
  try {
    await client.raw([...args]);
  } catch (cause) {
    throw cannotStart(messageOf(cause));
  }
  if (!result || result.status < 0) throw cannotStart(result?.stderr.split("\n")[0] ?? "");
  return result;
}

/** Runs git and gives its output; a failure is an error that quotes git. */
export async function git(
  place: GitContext,
  args: readonly string[],
  input?: Buffer,
): Promise<Buffer> {
  return outputOrThrow(args, await tryGit(place, args, input));
}

export function outputOrThrow(args: readonly string[], result: GitResult): Buffer {
  if (result.status === 0) return result.stdout;
  throw new RepomendError("git", `git ${args[0] ?? ""} failed`, {
    details: result.stderr.split("\n").filter(Boolean),
    hint: "Mend what git reports, then run this again.",
  });
}

/** Output that is one line, less its line feed. */
export function singleLine(output: Buffer): string {
  return output.toString().replace(/\n$/, "");
}

function cannotStart(reason: string): RepomendError {
  return new RepomendError("git", "could not run git", {
    details: [reason],
    hint: "Install git, and put it on the PATH.",
  });
}
