import { memoizeWeakly } from "../../base/memoize.js";
import { findCheckoutEncoding } from "../../files/encodings/checkout-encoding.js";
import { type Encoding, findEncoding, UTF8 } from "../../files/encodings/encoding.js";
import type { LoadedText } from "../../files/sources/texts.js";
import type { TextFile } from "../../rules/contract/matcher.js";
import { type ChangedRange, composeRanges } from "../../text/diff/changed-ranges.js";
import { applyEdits, type TextEdit, trimEdit } from "../../text/edits.js";

/** A file as it was before any rule ran. Violations are reported at their places in this text. */
export interface OriginalFile extends TextFile, Omit<LoadedText, "encoding"> {
  /** The name of its encoding. */
  readonly encoding: string;
  /** If set, only matches on these lines count. Sorted, from 1. */
  readonly changedLines?: readonly number[] | undefined;
}

/** A file as the rules so far have left it. It is plain data, and each edit makes a new one. */
export interface FileState extends TextFile {
  readonly original: OriginalFile;
  /** Where `text` differs from the original's. */
  readonly ranges: readonly ChangedRange[];
  /** A rule that knows imports has changed it, so that changes far apart may need each other. */
  readonly hasImportFixes?: boolean;
}

export function createFileState(original: OriginalFile, path = original.path): FileState {
  return { path, text: original.text, original, ranges: [] };
}

/** Applies sorted edits. `changed` holds the ranges that these edits alone changed. */
export function editFileState(
  file: FileState,
  edits: readonly TextEdit[],
): { file: FileState; changed: readonly ChangedRange[] } {
  const trimmed = edits.map((edit) => trimEdit(file.text, edit));
  const changed = composeRanges([], trimmed);
  const ranges = file.ranges.length === 0 ? changed : composeRanges(file.ranges, trimmed);
  return { file: { ...file, text: applyEdits(file.text, trimmed), ranges }, changed };
}

export function encodingOf({ original }: FileState): Encoding {
  return findEncoding(original.encoding) ?? UTF8;
}

/** Whether the new text of these edits can be written to the file, and by git to its checkout. */
export function canEncode(file: FileState, edits: readonly TextEdit[]): boolean {
  // A file that was read from disk is in its checkout encoding already.
  const checkoutEncoding = !file.original.convertedByGit && file.original.checkoutEncoding;
  const canHold = (text: string): boolean =>
    !!encodingOf(file).encode(text) &&
    (!checkoutEncoding || !!findCheckoutEncoding(checkoutEncoding)?.encode(text));
  // ASCII is trusted even in a checkout encoding that is not supported.
  return edits.every(({ text }) => !/\P{ASCII}/u.test(text) || canHold(text));
}

const lineIndexOf = memoizeWeakly(({ text }: OriginalFile) => ({
  starts: [0],
  nextBreak: text.indexOf("\n"),
}));

/** The original's line starts, at least as far as `offset`. Most files need only the first few. */
export function originalLineStarts({ original }: FileState, offset: number): readonly number[] {
  const index = lineIndexOf(original);
  while (index.nextBreak !== -1 && index.nextBreak < offset) {
    index.starts.push(index.nextBreak + 1);
    index.nextBreak = original.text.indexOf("\n", index.nextBreak + 1);
  }
  return index.starts;
}
