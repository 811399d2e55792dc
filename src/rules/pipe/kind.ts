import { isUtf8 } from "node:buffer";
import { join, relative } from "node:path";
import * as v from "valibot";
import { RepomendError } from "../../base/errors.js";
import { toForwardSlashes } from "../../base/paths.js";
import { changedSpan, computeLineEdits } from "../../text/diff/line-edits.js";
import { withDescription } from "../contract/keys.js";
import { defineKind, type CompileContext } from "../contract/kind.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";
import { type FilterCommand, runFilter } from "./run-filter.js";

const STDERR_LINES = 10;

// In a file of unknown encoding, the lone surrogate U+DCxx stands for the raw byte xx.
const RAW_BYTES = /([\udc00-\udcff]+)/u;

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
        find: (file, context) => pipeFile(createCommand(pipe, rule, file, context), file, context),
      },
    };
  },
});

function createCommand(
  template: readonly string[],
  rule: CompileContext,
  file: TextFile,
  { root }: FindContext,
): FilterCommand {
  const path = toForwardSlashes(relative(rule.dir, join(root, file.path)));
  // Commands read a leading - or + as an option, and a leading @ as a file of options.
  const safePath = /^[-+@]/.test(path) ? `./${path}` : path;
  const argv = template.map((part) => part.replaceAll("{path}", (_, at) => (at ? path : safePath)));
  const createError: FilterCommand["createError"] = (problem, hint, stderr = "") => {
    const lines = String(stderr).split(/\r?\n/);
    const details = [
      `$ ${argv.join(" ")}`,
      ...lines.filter((line) => line.trim()).slice(-STDERR_LINES),
    ];
    const message = `the command of rule "${rule.id}" ${problem} on ${file.path}`;
    return new RepomendError("rule", message, { details, hint });
  };
  return { argv, cwd: rule.dir, createError };
}

async function pipeFile(
  command: FilterCommand,
  { text }: TextFile,
  context: FindContext,
): Promise<Finding[]> {
  // Latin-1 writes the low 8 bits of each character, which for these surrogates is the raw byte.
  const chunks = text
    .split(RAW_BYTES)
    .map((run, at) => Buffer.from(run, at % 2 ? "latin1" : "utf8"));
  const hasRawBytes = chunks.length > 1;
  const { stdout, stderr } = await runFilter(command, Buffer.concat(chunks), context);

  if (stdout.length === 0 && text.trim() !== "") {
    const hint = "It must print the new content: drop any in-place flag, such as -i or --write.";
    throw command.createError("printed nothing", hint, stderr);
  }
  if (!hasRawBytes && !isUtf8(stdout)) {
    const hint = "Make it print UTF-8, as it is given.";
    throw command.createError("printed text that is not UTF-8", hint, stderr);
  }
  // A raw byte below 0x80 comes back as ASCII, which must not count as a change.
  const before = text.replace(/[\udc00-\udc7f]/gu, (byte) => shiftCharCode(byte, -0xdc00));
  const after = hasRawBytes
    ? stdout.toString("latin1").replace(/[\x80-\xff]/g, (byte) => shiftCharCode(byte, 0xdc00))
    : withoutAddedBom(stdout.toString(), before);
  return (await computeLineEdits(before, after))
    .map((edit) => ({ ...changedSpan(before, edit), edits: [edit] }))
    .filter((finding) => context.shouldReport(finding));
}

function shiftCharCode(character: string, by: number): string {
  return String.fromCharCode(character.charCodeAt(0) + by);
}

/** Whether the file has a BOM is not for the command to change. */
function withoutAddedBom(after: string, before: string): string {
  return after.startsWith("\ufeff") && !before.startsWith("\ufeff") ? after.slice(1) : after;
}
