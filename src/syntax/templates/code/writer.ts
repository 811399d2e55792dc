import type { Span } from "../../../text/edits.js";
import type { MappedText } from "./mapped-text.js";
import {
  FILE_MODULE,
  type NameLookup,
  type NameSite,
  type Segment,
  type Translation,
  type UnreadPart,
} from "./translation.js";

/** Generated code, or a function that writes some. */
export type CodePart = string | (() => void);

/** Code that is written in place of a span of a copy. */
export interface CodePatch extends Span {
  readonly parts: readonly CodePart[];
}

/** Builds a translation from left to right. */
export class CodeWriter implements Translation {
  text = "";
  readonly segments: Segment[] = [];
  readonly lookups: NameLookup[] = [];
  readonly unread: UnreadPart[] = [];
  readonly templates: Span[] = [];
  private readonly imports: string[];
  private readonly counter: { next: number };

  /** A writer shares its imports and its fresh names with the one to which it will be appended. */
  constructor(parent?: CodeWriter) {
    this.imports = parent?.imports ?? [];
    this.counter = parent?.counter ?? { next: 1 };
  }

  write(...parts: readonly CodePart[]): void {
    for (const part of parts) {
      if (typeof part === "string") this.text += part;
      else part();
    }
  }

  freshName(): string {
    return `__${this.counter.next++}`;
  }

  /** Returns a name for an export of one of the project's files. */
  importFrom(path: string, exported: string, local: string = this.freshName()): string {
    const clause = local === exported ? local : `${exported} as ${local}`;
    this.imports.push(`import { ${clause} } from ${JSON.stringify(FILE_MODULE + path)};\n`);
    return local;
  }

  writeImports(): void {
    this.write("\n;\n", ...this.imports.splice(0));
  }

  /** Copies a piece. Of patches that overlap, the first counts. */
  copy(piece: MappedText, patches: readonly CodePatch[] = []): void {
    let copied = 0;
    for (const { start, end, parts } of patches.toSorted((a, b) => a.start - b.start)) {
      if (start < copied) continue;
      this.copyRuns(piece, copied, start);
      this.write(...parts);
      copied = end;
    }
    this.copyRuns(piece, copied, piece.text.length);
  }

  name(site: NameSite, role = 0): void {
    const start = this.text.length;
    this.text += site.names[role] ?? "";
    const { path, start: sourceStart } = site;
    this.segments.push({ start, end: this.text.length, path, sourceStart, site, role });
  }

  recordLookup(piece: MappedText, names: readonly string[], meaning: string, found?: string): void {
    this.lookups.push({ path: piece.path, offset: piece.offsetOf(0), names, meaning, found });
  }

  recordUnread(piece: MappedText, reason: string, kind: UnreadPart["kind"] = "code"): void {
    const [start, end] = [piece.offsetOf(0), piece.offsetOf(piece.text.length)];
    this.unread.push({ path: piece.path, start, end, reason, kind });
  }

  appendTemplate(template: CodeWriter): void {
    const shift = this.text.length;
    this.text += template.text;
    this.templates.push({ start: shift, end: this.text.length });
    for (const segment of template.segments)
      this.segments.push({ ...segment, start: segment.start + shift, end: segment.end + shift });
    for (const lookup of template.lookups) this.lookups.push(lookup);
    for (const part of template.unread) this.unread.push(part);
  }

  /** A run ends after each character that the file spells with an escape. */
  private copyRuns(piece: MappedText, from: number, to: number): void {
    const isPlain = piece.offsetOf(to) - piece.offsetOf(from) === to - from;
    for (let index = from; index < to;) {
      const sourceStart = piece.offsetOf(index);
      let end = isPlain ? to : index + 1;
      while (end < to && piece.offsetOf(end) - sourceStart === end - index) end++;
      const start = this.text.length;
      this.text += piece.text.slice(index, end);
      this.segments.push({ start, end: this.text.length, path: piece.path, sourceStart });
      index = end;
    }
  }
}
