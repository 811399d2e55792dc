import { isUtf8 } from "node:buffer";
import { availableParallelism } from "node:os";
import { join, relative, sep } from "node:path";
import * as v from "valibot";
import { errnoOf, messageOf, RepomendError, throwIfInterrupted } from "../../base/errors.js";
import { withLocalBins } from "../../exec/local-bins.js";
import { changedSpan, lineEdits } from "../../text/line-edits.js";
import { withDescription } from "../contract/keys.js";
import { defineKind, type CompileContext } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";

// `ruleTimeout` is sized for a pattern. A formatter on a busy machine may need that long to start.
const TIMEOUT_FACTOR = 12;
const OUTPUT_ALLOWANCE = 64 * 2 ** 20;
const STDERR_BYTES = 4096;
const STDERR_LINES = 10;
const RAW_BYTE = /[\udc00-\udcff]/u;
const RAW_RUN = /([\udc00-\udcff]+)/u;
const RAW_ASCII = /[\udc00-\udc7f]/gu;

export const pipeKind = defineKind({
  name: "pipe",
  keys: {
    pipe: withDescription(
      v.array(v.string(), "must be a list: the command, then each argument"),
      "A command and its arguments, run with no shell. It reads a file on stdin and prints the new content. {path} stands for the file's path.",
    ),
  },
  compile({ pipe }, rule) {
    if (!pipe[0]) rule.fail("pipe", "names no command", 'Write it as ["expand", "-t", "4"].');
    if (pipe.some((part) => part.includes("\0"))) rule.fail("pipe", "holds a NUL character");
    return {
      summary: `differs from the output of ${pipe.join(" ")}`,
      content: {
        requiredLiterals: { groups: [] },
        find: (file, context) => find(pipe, rule, file, context),
      },
    };
  },
});

type Fail = (problem: string, hint: string, stderr?: Buffer) => RepomendError;

async function find(
  template: readonly string[],
  rule: CompileContext,
  file: TextFile,
  context: FindContext,
): Promise<Finding[]> {
  const fail: Fail = (problem, hint, stderr) =>
    new RepomendError("rule", `the command of rule "${rule.id}" ${problem} on ${file.path}`, {
      details: [`$ ${argv.join(" ")}`, ...lastLines(stderr)],
      hint,
    });
  const path = relative(rule.dir, join(context.root, file.path)).replaceAll(sep, "/");
  const argv = template.map((part) => withPath(part, path));
  const raw = RAW_BYTE.test(file.text);
  const input = raw ? toRawBytes(file.text) : Buffer.from(file.text);
  const { stdout, stderr } = await inTurn(() => run(argv, rule.dir, input, context, fail));

  if (stdout.length === 0 && file.text.trim() !== "") {
    const hint = "It must print the new content: drop any in-place flag, such as -i or --write.";
    throw fail("printed nothing", hint, stderr);
  }
  if (!raw && !isUtf8(stdout)) {
    throw fail("printed text that is not UTF-8", "Make it print UTF-8, as it is given.", stderr);
  }
  // A raw byte below 0x80 comes back as ASCII, and that is no change.
  const before = raw ? file.text.replace(RAW_ASCII, (byte) => shift(byte, -0xdc00)) : file.text;
  const after = raw ? fromRawBytes(stdout) : withoutAddedBom(stdout.toString(), before);
  return (await lineEdits(before, after))
    .map((edit) => ({ ...changedSpan(before, edit), edits: [edit] }))
    .filter((finding) => context.shouldReport(finding));
}

function withPath(part: string, path: string): string {
  // Commands read a leading - or + as an option, and a leading @ as a file of options.
  return part.replaceAll("{path}", (_, at) => (at === 0 && /^[-+@]/.test(path) ? "./" : "") + path);
}

function shift(character: string, by: number): string {
  return String.fromCharCode(character.charCodeAt(0) + by);
}

function toRawBytes(text: string): Buffer {
  // Latin-1 writes the low 8 bits of each unit.
  const parts = text.split(RAW_RUN);
  return Buffer.concat(
    parts.map((part, index) => Buffer.from(part, index % 2 ? "latin1" : "utf8")),
  );
}

function fromRawBytes(bytes: Buffer): string {
  return bytes.toString("latin1").replace(/[\x80-\xff]/g, (byte) => shift(byte, 0xdc00));
}

/** The file keeps its own BOM, or its lack of one. */
function withoutAddedBom(after: string, before: string): string {
  return after.startsWith("\ufeff") && !before.startsWith("\ufeff") ? after.slice(1) : after;
}

function lastLines(stderr: Buffer | undefined): string[] {
  const lines = stderr?.toString().split(/\r?\n/) ?? [];
  return lines.filter((line) => line.trim() !== "").slice(-STDERR_LINES);
}

let running = 0;
const waiting: (() => void)[] = [];

/** Holds all pipe rules together to one child for each core. */
async function inTurn<T>(work: () => Promise<T>): Promise<T> {
  if (running < availableParallelism()) running++;
  else await new Promise<void>((start) => waiting.push(start));
  try {
    return await work();
  } finally {
    const next = waiting.shift();
    if (next) next();
    else running--;
  }
}

async function run(
  [command = "", ...args]: readonly string[],
  cwd: string,
  input: Buffer,
  { signal, timeout }: FindContext,
  fail: Fail,
): Promise<{ stdout: Buffer; stderr: Buffer }> {
  const [{ default: spawn }, { stopTree }] = await Promise.all([
    import("cross-spawn"),
    import("../../exec/process-tree.js"),
  ]);
  throwIfInterrupted(signal);
  const child = spawn(command, args, { cwd, env: withLocalBins(cwd), windowsHide: true });
  const chunks: Buffer[] = [];
  let room = OUTPUT_ALLOWANCE + 4 * input.length;
  let stderr = Buffer.alloc(0);

  return new Promise((resolve, reject) => {
    const release = (): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", interrupt);
    };
    let stopping: Promise<void> | undefined;
    const stop = (error: RepomendError): void => {
      release();
      // Something that the child started may hold the pipes open for as long as it lives.
      for (const stream of [child.stdin, child.stdout, child.stderr]) stream?.destroy();
      stopping ??= stopTree(child).then(() =>
        // Ctrl-C reaches the child too, whose end may be the first news of it.
        reject(signal?.aborted ? new RepomendError("interrupted", "interrupted") : error),
      );
    };
    const interrupt = (): void => stop(new RepomendError("interrupted", "interrupted"));
    const limit = Math.min(timeout * TIMEOUT_FACTOR, 2 ** 31 - 1);
    const timer = setTimeout(() => {
      const hint = `A command has ${TIMEOUT_FACTOR} times ruleTimeout. Raise that, or exclude the file.`;
      stop(fail(`ran for more than ${limit / 1000} s`, hint, stderr));
    }, limit);
    signal?.addEventListener("abort", interrupt);

    child.on("error", (error) => stop(startFailure(error, command, fail)));
    child.on("close", (status, killedBy) => {
      if (status === 0 && !stopping) {
        release();
        return resolve({ stdout: Buffer.concat(chunks), stderr });
      }
      const problem = killedBy ? `was killed by ${killedBy}` : `exited with status ${status}`;
      stop(fail(problem, "Fix the command or the file, or exclude the file.", stderr));
    });
    child.stdout?.on("data", (chunk: Buffer) => {
      chunks.push(chunk);
      room -= chunk.length;
      if (room < 0) stop(fail("printed far more than it was given", "Fix the command.", stderr));
    });
    child.stderr?.on("data", (chunk: Buffer) => {
      stderr = Buffer.concat([stderr, chunk]).subarray(-STDERR_BYTES);
    });
    // A child need not read its input. Its exit status says whether it did its job.
    child.stdin?.on("error", () => undefined);
    child.stdin?.end(input);
  });
}

function startFailure(error: Error, command: string, fail: Fail): RepomendError {
  if (errnoOf(error) !== "ENOENT") {
    return fail(`could not start (${messageOf(error)})`, `Check that ${command} is executable.`);
  }
  const hint = /\s/.test(command)
    ? "There is no shell: give the command and each argument as separate items."
    : `Install ${command}, or put it on the PATH.`;
  return fail("was not found", hint);
}
