import { deflateSync } from "node:zlib";
import { RepomendError } from "../base/errors.js";
import { findEncoding, isWideEncoding, UTF8 } from "../files/encodings/encoding.js";
import { emptyIdents } from "../files/sources/stored-form.js";
import { blobId } from "../git/blobs.js";
import { quotePath } from "../git/quoting.js";
import {
  asBuffer,
  type Change,
  type FileContent,
  type Plan,
  type Rewrite,
} from "../plan/types/plan.js";
import { splitLines } from "../text/lines.js";
import { decodeRewrite, type Hunk, hunksOf, wholeFileHunks } from "./hunks.js";

// In this file a string holds one character for each byte.

/** The plan as a patch that `git apply` accepts, byte for byte. */
export function formatPatch(plan: Plan): Buffer {
  if (plan.reportOnly) {
    throw new RepomendError("usage", "a plan made with reportOnly has no patch", {
      hint: "Plan again without it.",
    });
  }
  return Buffer.concat(
    inPatchOrder(plan).map((change) => Buffer.from(sectionOf(plan, change), "latin1")),
  );
}

/** Git takes a deletion that follows a rename to its path for a deletion of the renamed file. */
export function inPatchOrder({ changes }: Plan): Change[] {
  return changes.toSorted((a, b) => Number(b.kind === "delete") - Number(a.kind === "delete"));
}

/** The lines that say which file a section is about, and what becomes of it. */
export function headerOf(
  change: Change,
  name: (path: string) => string,
): { lines: string[]; sides: [string, string] } {
  const to = "to" in change ? change.to : change.path;
  // A file too large to hold is copied as it is, so the patch can name its source in place of its bytes.
  const fromNothing = change.kind === "copy" && change.content.bytes !== undefined;
  const [a, b] = [name(`a/${fromNothing ? to : change.path}`), name(`b/${to}`)];
  const first = `diff --git ${a} ${b}`;
  switch (change.kind) {
    case "edit":
      return { lines: [first], sides: [a, b] };
    case "rename":
      return {
        lines: [first, `rename from ${name(change.path)}`, `rename to ${name(to)}`],
        sides: [a, b],
      };
    case "copy":
      if (!fromNothing)
        return {
          lines: [first, `copy from ${name(change.path)}`, `copy to ${name(to)}`],
          sides: [a, b],
        };
      return { lines: [first, `new file mode ${modeOf(change.content)}`], sides: ["/dev/null", b] };
    case "delete":
      return {
        lines: [first, `deleted file mode ${modeOf(change.content)}`],
        sides: [a, "/dev/null"],
      };
  }
}

function modeOf({ symlink, mode }: FileContent): string {
  return symlink ? "120000" : mode & 0o100 ? "100755" : "100644";
}

/** Git cannot part the two names of a header at a folder that ends in a space, unless they are quoted. */
function patchName(path: string): string {
  const name = quotePath(path);
  return name === path && path.includes(" /") ? `"${path}"` : name;
}

function sectionOf(plan: Plan, change: Change): string {
  const { lines, sides } = headerOf(change, patchName);
  const header = `${lines.join("\n")}\n`;
  if (change.kind === "edit" || change.kind === "rename") {
    return header + (change.rewrite ? rewritten(plan, sides, change.rewrite) : "");
  }
  const { oid, stored: bytes = change.content.bytes } = change.content;
  const made = change.kind === "copy";
  if (!bytes) {
    if (made) return header;
    // With no id, it is a tracked file that is already gone from the disk.
    if (!oid) return "";
    return `${header}index ${oid}..${"0".repeat(oid.length)}\nBinary files ${sides.join(" and ")} differ\n`;
  }
  if (bytes.includes(0))
    return header + (made ? binary(plan, undefined, bytes) : binary(plan, bytes, undefined));
  const own = linesOf(bytes);
  return header + textual(sides, made ? wholeFileHunks([], own) : wholeFileHunks(own, []));
}

function rewritten(plan: Plan, sides: readonly string[], rewrite: Rewrite): string {
  const { convertedByGit } = rewrite;
  if (!convertedByGit && isWideEncoding(findEncoding(rewrite.encoding) ?? UTF8))
    return binary(plan, rewrite.before, rewrite.after);
  const { before, after, changes } = decodeRewrite(rewrite, !convertedByGit);
  const [old, fresh] = convertedByGit
    ? [Buffer.from(before), Buffer.from(after)]
    : [rewrite.before, rewrite.after];
  const storedLines = (bytes: Uint8Array): string[] =>
    linesOf(rewrite.expandsIdent ? emptyIdents(asBuffer(bytes)) : bytes);
  return textual(sides, hunksOf(storedLines(old), storedLines(fresh), changes));
}

function linesOf(bytes: Uint8Array): string[] {
  return splitLines(asBuffer(bytes).toString("latin1"));
}

function textual([a = "", b = ""]: readonly string[], hunks: readonly Hunk[]): string {
  if (hunks.length === 0) return "";
  const marked = (sign: string, lines: readonly string[]): string =>
    lines
      .map(
        (line) => sign + (line.endsWith("\n") ? line : `${line}\n\\ No newline at end of file\n`),
      )
      .join("");
  // A tab tells where a name with a space in it ends.
  const ended = (name: string): string => (name.includes(" ") ? `${name}\t` : name);
  const body = hunks.flatMap(({ header, blocks }) => [
    `${header}\n`,
    ...blocks.map((block) =>
      "kept" in block
        ? marked(" ", block.kept)
        : marked("-", block.removed) + marked("+", block.added),
    ),
  ]);
  return `--- ${ended(a)}\n+++ ${ended(b)}\n${body.join("")}`;
}

function binary(
  { objectFormat }: Plan,
  before: Uint8Array | undefined,
  after: Uint8Array | undefined,
): string {
  const nothing = new Uint8Array();
  const id = (bytes: Uint8Array | undefined): string =>
    bytes ? blobId(objectFormat, bytes) : blobId(objectFormat, nothing).replace(/./g, "0");
  return `index ${id(before)}..${id(after)}\nGIT binary patch\n${literal(after ?? nothing)}${literal(before ?? nothing)}`;
}

const BASE85 =
  "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz!#$%&()*+-;<=>?@^_`{|}~";

/** Deflated, in base 85, 52 bytes a line, each line opening with a letter for its length. */
function literal(bytes: Uint8Array): string {
  const packed = deflateSync(bytes);
  const padded = Buffer.concat([packed, Buffer.alloc(3)]);
  const lines = [`literal ${bytes.length}`];
  for (let start = 0; start < packed.length; start += 52) {
    const length = Math.min(52, packed.length - start);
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
