import { deflateSync } from "node:zlib";
import { RepomendError } from "../../base/errors.js";
import { findEncoding, isWideEncoding, UTF8 } from "../../files/encodings/encoding.js";
import { emptyIdents } from "../../files/sources/stored-form.js";
import { computeBlobId } from "../../git/blobs.js";
import { quotePath } from "../../git/patch/quoting.js";
import { asBuffer, type Change, type Plan, type Rewrite } from "../../plan/types/plan.js";
import { splitLines } from "../../text/lines.js";
import { buildFileHeader, sortForPatch } from "./file-header.js";
import { decodeRewrite, type Hunk, buildHunks } from "./hunks.js";

// The patch is built in latin1 strings, which hold one character for each byte.

/** Formats the plan as a patch. `git apply` makes exactly the same bytes from it as the plan would. */
export function formatPatch(plan: Plan): Buffer {
  if (plan.reportOnly) {
    throw new RepomendError("usage", "a plan made with reportOnly has no patch", {
      hint: "Plan again without it.",
    });
  }
  const sections = sortForPatch(plan).map((change) => formatSection(plan, change));
  return Buffer.concat(sections.map((section) => Buffer.from(section, "latin1")));
}

/** If a folder's name ends in a space, git can tell a header's two paths apart only by their quotes. */
function quotePatchPath(path: string): string {
  const name = quotePath(path);
  return name === path && path.includes(" /") ? `"${path}"` : name;
}

function formatSection(plan: Plan, change: Change): string {
  const { lines, sides } = buildFileHeader(change, quotePatchPath);
  const header = `${lines.join("\n")}\n`;
  if (change.kind === "edit" || change.kind === "rename")
    return header + (change.rewrite ? formatRewrite(plan, sides, change.rewrite) : "");
  const { oid, stored: bytes = change.content.bytes } = change.content;
  const isCreated = change.kind === "copy";
  if (!bytes) {
    if (isCreated) return header;
    // With no id, it is a tracked file that is already gone from the disk.
    if (!oid) return "";
    return `${header}index ${oid}..${"0".repeat(oid.length)}\nBinary files ${sides.join(" and ")} differ\n`;
  }
  const [before, after] = isCreated ? [undefined, bytes] : [bytes, undefined];
  if (bytes.includes(0)) return header + formatBinaryDiff(plan, before, after);
  return header + formatTextDiff(sides, buildHunks(splitByteLines(before), splitByteLines(after)));
}

function formatRewrite(plan: Plan, sides: readonly string[], rewrite: Rewrite): string {
  const { convertedByGit } = rewrite;
  if (!convertedByGit && isWideEncoding(findEncoding(rewrite.encoding) ?? UTF8))
    return formatBinaryDiff(plan, rewrite.before, rewrite.after);
  const { before, after, changes } = decodeRewrite(rewrite, !convertedByGit);
  const [oldBytes, newBytes] = convertedByGit
    ? [Buffer.from(before), Buffer.from(after)]
    : [rewrite.before, rewrite.after];
  const storedLines = (bytes: Uint8Array): string[] =>
    splitByteLines(rewrite.expandsIdent ? emptyIdents(asBuffer(bytes)) : bytes);
  return formatTextDiff(sides, buildHunks(storedLines(oldBytes), storedLines(newBytes), changes));
}

function splitByteLines(bytes: Uint8Array | undefined): string[] {
  return bytes ? splitLines(asBuffer(bytes).toString("latin1")) : [];
}

function formatTextDiff([a = "", b = ""]: readonly string[], hunks: readonly Hunk[]): string {
  if (hunks.length === 0) return "";
  const terminateLine = (line: string): string =>
    line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`;
  const prefixLines = (sign: string, lines: readonly string[]): string =>
    lines.map((line) => sign + terminateLine(line)).join("");
  // A tab tells where a name with a space in it ends.
  const terminateName = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  const body = hunks.flatMap(({ header, blocks }) => [
    `${header}\n`,
    ...blocks.map((block) =>
      "kept" in block
        ? prefixLines(" ", block.kept)
        : prefixLines("-", block.removed) + prefixLines("+", block.added),
    ),
  ]);
  return `--- ${terminateName(a)}\n+++ ${terminateName(b)}\n${body.join("")}`;
}

function formatBinaryDiff(plan: Plan, before?: Uint8Array, after?: Uint8Array): string {
  const nullId = computeBlobId(plan.objectFormat, new Uint8Array()).replace(/./g, "0");
  const ids = [before, after].map((bytes) =>
    bytes ? computeBlobId(plan.objectFormat, bytes) : nullId,
  );
  return `index ${ids.join("..")}\nGIT binary patch\n${formatBinaryHunk(after)}${formatBinaryHunk(before)}`;
}

const BASE85 =
  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";

/** Deflates the bytes and writes them in base 85, 52 to a line. Each line starts with its length. */
function formatBinaryHunk(bytes: Uint8Array = new Uint8Array()): string {
  const deflated = deflateSync(bytes);
  const padded = Buffer.concat([deflated, Buffer.alloc(3)]);
  const lines = [`literal ${bytes.length}`];
  for (let start = 0; start < deflated.length; start += 52) {
    const length = Math.min(52, deflated.length - start);
    const digits = [BASE85.charCodeAt(9 + length)];
    for (let at = start; at < start + length; at += 4) {
      const word = padded.readUInt32BE(at);
      for (let power = 4; power >= 0; power--)
        digits.push(BASE85.charCodeAt(Math.floor(word / 85 ** power) % 85));
    }
    lines.push(String.fromCharCode(...digits));
  }
  return `${lines.join("\n")}\n\n`;
}
