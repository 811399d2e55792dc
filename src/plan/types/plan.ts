import { findEncoding, UTF8 } from "../../files/encodings/encoding.js";
import type { Severity } from "../../rules/contract/rule.js";
import type { ChangedRange } from "../../text/diff/changed-ranges.js";
import type { NoticeGroup } from "../../text/messages/notices.js";

/** A place that breaks a rule. Positions count from 1, and are null for a violation by a path. */
export interface Violation {
  readonly rule: string;
  readonly severity: Severity;
  readonly message: string;
  /** From the root, with `/`. */
  readonly path: string;
  readonly line: number | null;
  /** In UTF-16 units. */
  readonly column: number | null;
  readonly endLine: number | null;
  /** Exclusive. */
  readonly endColumn: number | null;
  readonly fixable: boolean;
  /** Its first line, cut short where that is long, and the match's offsets in that. */
  readonly excerpt?: Excerpt | undefined;
}

export interface Excerpt {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** A change to a file's content. Under `reportOnly`, the bytes and the ranges are empty. */
export interface Rewrite {
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** The name of the encoding of both. */
  readonly encoding: string;
  /** Where the decoded texts differ. */
  readonly ranges: readonly ChangedRange[];
  /** Git converts the file to UTF-8 on the way in. */
  readonly convertedByGit: boolean;
  /** Git empties each `$Id: … $` in the file on the way in. */
  readonly expandsIdent?: boolean | undefined;
  /** The file is a symlink, and the bytes are its target. */
  readonly symlink?: boolean | undefined;
  /** @internal Its changes may need each other, as a fix needs its import, however far apart they are. */
  readonly hasImportFixes?: boolean | undefined;
}

/** A file that is made or deleted. */
export interface FileContent {
  readonly symlink: boolean;
  /** The permission bits. */
  readonly mode: number;
  /** A symlink's bytes are its target. Absent for a file over `maxFileSize`, which is never held. */
  readonly bytes: Uint8Array | undefined;
  /** For such a file that is deleted: git's id of its bytes, by which a patch names it. */
  readonly oid?: string | undefined;
  /** The bytes as git stores them, where it converts the file on the way in. A patch holds these. */
  readonly stored?: Uint8Array | undefined;
}

/** All changes happen at once: every `path` is a path from before the plan. */
export type Change =
  | { readonly kind: "edit"; readonly path: string; readonly rewrite: Rewrite }
  | {
      readonly kind: "rename";
      readonly path: string;
      readonly to: string;
      readonly rewrite?: Rewrite;
    }
  | {
      readonly kind: "copy";
      readonly path: string;
      readonly to: string;
      readonly content: FileContent;
    }
  | { readonly kind: "delete"; readonly path: string; readonly content: FileContent };

/** @internal A new file. No rule makes one, so it is in no plan; a command may add it to a write. */
export interface CreateChange {
  readonly kind: "create";
  readonly path: string;
  readonly content: FileContent;
}

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

/** What a set of rules found and would do. It is plain data, and making it changes nothing. */
export interface Plan {
  /** The absolute folder that its paths are relative to. */
  readonly root: string;
  /** The absolute folder of the run. */
  readonly cwd: string;
  /** What was read, and would be written: git's index, the files that git knows, or a plain folder. */
  readonly target: "index" | "worktree" | "folder";
  readonly objectFormat: "sha1" | "sha256";
  /** Its changes carry no contents, so it can be reported but not applied or printed as a patch. */
  readonly reportOnly: boolean;
  /** In the files as they are. */
  readonly violations: readonly Violation[];
  /** What would be left after the changes, in the files as they would then be. */
  readonly remaining: readonly Violation[];
  readonly changes: readonly Change[];
  readonly skipped: readonly Skipped[];
  /** What a person should know or look at, one sentence each. */
  readonly notices: readonly string[];
  /** @internal For each of those sentences that has a place or cuts a list short, all that it stands for. */
  readonly noticeGroups?: readonly NoticeGroup[];
  /** How many files were in scope. */
  readonly files: number;
}

export function rewriteOf(change: Change): Rewrite | undefined {
  return change.kind === "edit" || change.kind === "rename" ? change.rewrite : undefined;
}

/** The texts to which a rewrite's ranges refer. */
export function decodeTexts(rewrite: Rewrite): { before: string; after: string } {
  const encoding = findEncoding(rewrite.encoding) ?? UTF8;
  const decode = (bytes: Uint8Array): string => encoding.decode(asBuffer(bytes)) ?? "";
  return { before: decode(rewrite.before), after: decode(rewrite.after) };
}

/** The same bytes, with Buffer's methods: a plan that was cloned holds plain Uint8Arrays. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
