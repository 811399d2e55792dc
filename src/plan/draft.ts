import { canCheckOut } from "../files/encodings/checkout-encoding.js";
import type { Encoding } from "../files/encodings/encoding.js";
import type { LoadedText } from "../files/sources/texts.js";
import type { TextFile } from "../rules/contract/matcher.js";
import { applyEdits, trimEdit, type Span, type TextEdit } from "../text/edits.js";
import { lineStarts } from "../text/lines.js";
import { type ChangedRange, composeRanges, mapSpanToOriginal } from "../text/ranges.js";

/** A file's text as rules have left it, with the way back to the text as it was. */
export class Draft {
  readonly original: LoadedText;
  ranges: readonly ChangedRange[] = [];
  #current: TextFile;
  #starts: number[] = [0];
  #startsReach = 0;

  constructor(path: string, original: LoadedText) {
    this.original = original;
    this.#current = { path, text: original.text };
  }

  get text(): string {
    return this.#current.text;
  }

  get encoding(): Encoding {
    return this.original.encoding;
  }

  /** The same object until the text or the path changes, so that parsed trees can be shared. */
  at(path: string): TextFile {
    if (this.#current.path !== path) this.#current = { path, text: this.text };
    return this.#current;
  }

  /** Lets go of the syntax trees and whatever else is remembered for the present text. */
  dropCaches(): void {
    this.#current = { ...this.#current };
  }

  /** Makes sorted edits, and gives the ranges that they alone changed. */
  edit(edits: readonly TextEdit[]): readonly ChangedRange[] {
    const { path, text } = this.#current;
    const narrow = edits.map((edit) => trimEdit(text, edit));
    const own = composeRanges([], narrow);
    this.ranges = this.ranges.length === 0 ? own : composeRanges(this.ranges, narrow);
    this.#current = { path, text: applyEdits(text, narrow) };
    return own;
  }

  spanInOriginal(span: Span): Span {
    return mapSpanToOriginal(this.ranges, span);
  }

  /** The original's line starts, at least as far as `offset`. */
  originalLines(offset: number): readonly number[] {
    if (offset > this.#startsReach) {
      this.#startsReach = offset * 2;
      this.#starts = lineStarts(this.original.text, this.#startsReach);
    }
    return this.#starts;
  }

  canEncode(edits: readonly TextEdit[]): boolean {
    const { checkoutEncoding } = this.original;
    return edits.every(
      ({ text }) =>
        !/\P{ASCII}/u.test(text) ||
        (this.encoding.encode(text) && (!checkoutEncoding || canCheckOut(text, checkoutEncoding))),
    );
  }
}
