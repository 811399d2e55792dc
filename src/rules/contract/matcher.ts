import type { ProgressOptions } from "../../base/concurrency.js";
import type { RequiredLiterals } from "../../files/search/literal-scan.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { Span, TextEdit } from "../../text/edits.js";
import type { NoticeGroup } from "../../text/messages/notices.js";

export type { RequiredLiterals };

/**
 * One state of one file. Each edit makes a new object, so parsed trees can be cached by it.
 * The text has no BOM and keeps its line endings. Bytes of an unknown encoding appear in it as lone
 * surrogates, so copy text by slicing it, never from a parser's copy.
 */
export interface TextFile {
  /** Relative to the repository root, with `/`. */
  readonly path: string;
  readonly text: string;
  /** The file before any rule changed it, if that is known. */
  readonly original?: TextFile;
}

/** One match of a rule. */
export interface Finding extends Span {
  /**
   * The fix: sorted edits that overlap no other finding's. Absent for a ban or a declined fix.
   * Empty when this match is nested in another, whose edits fix both.
   */
  readonly edits?: readonly TextEdit[];
  /** The new text of the match, to show beside it. */
  readonly replacement?: string;
  /** Why a rule that has a fix cannot safely make it here. */
  readonly declined?: string;
}

export interface FindContext {
  /** The absolute path of the repository. */
  readonly root: string;
  /** Milliseconds for one pattern on one file. */
  readonly timeout: number;
  readonly signal: AbortSignal | undefined;
  /** False for a match that is suppressed or out of scope: leave it out, and leave it unfixed. */
  shouldReport(span: Span): boolean;
  /** Says that the file, or a part of it, could not be examined. */
  skip(reason: string): void;
}

export interface ProjectRequest {
  /** The folder that the rule's paths are relative to: "" or a path from the root. */
  readonly base: string;
  /** The files that are about to be searched. */
  readonly paths: readonly string[];
  openProject(): Promise<ProjectView>;
  notice(text: string): void;
}

/** Works on one file at a time. Several files may be under way at once. */
export interface ContentMatcher {
  readonly requiredLiterals: RequiredLiterals;
  /** The pattern holds non-ASCII text, which cannot be found in a file of unknown encoding. */
  readonly hasNonAsciiPattern?: boolean;
  /** Narrows the rule's files by name, for a kind that reads only some languages. */
  supportsPath?(path: string): boolean;
  /** The findings, sorted by start. */
  find(file: TextFile, context: FindContext): Finding[] | Promise<Finding[]>;
  /**
   * For a rule whose fixes share other edits, such as an import: returns all the sorted edits for the
   * findings that are to be fixed. Their own edits are then only shown.
   */
  combine?(file: TextFile, fixed: readonly Finding[]): Promise<TextEdit[]>;
  /** For a rule whose matches depend on other files: reads those, and returns the `find` to use. */
  forProject?(request: ProjectRequest): Promise<ContentMatcher["find"]>;
  /** Throws when `edits`, which made `after` out of `before`, broke the file. */
  verify?(before: TextFile, after: TextFile, edits: readonly TextEdit[]): Promise<void>;
}

/** Every match of a project-wide rule, and the one fix that covers them all. */
export interface ProjectFindings {
  readonly matches: readonly (Span & { readonly path: string })[];
  /** Sorted edits by path, made together or not at all. Absent for a ban. */
  readonly edits?: ReadonlyMap<string, readonly TextEdit[]>;
  /** What the user should look at by hand, a sentence each. */
  readonly notices: readonly NoticeGroup[];
  /** Why each file that may hold more matches was not searched, by path. */
  readonly skipped?: ReadonlyMap<string, string>;
}

/** Works on the whole repository at once. It runs only when a file in scope has its literals. */
export interface ProjectMatcher {
  readonly requiredLiterals: RequiredLiterals;
  /**
   * `base` is the folder that the rule's paths are relative to: "" or a path from the root. It may
   * return no matches if it can tell that none is in the files of `scope`.
   */
  find(
    project: ProjectView,
    base: string,
    scope?: readonly string[],
    progress?: ProgressOptions,
  ): Promise<ProjectFindings>;
}

export type ConflictPolicy = "error" | "skip" | "suffix" | "overwrite";

/** A file that a path rule selects, relative to the rule's folder. */
export interface PathMatch {
  readonly path: string;
  /** The destination of this file, or of one that goes with it. `n` counts from 1. Absent for a ban or a deletion. */
  readonly target?: (path: string, n: number) => string;
}

export interface PathContext {
  readonly timeout: number;
  /** Whether a file or a folder is now at a path, relative to the rule's folder. */
  exists(path: string): boolean;
}

/** Works on names. */
export interface PathMatcher {
  readonly action: "rename" | "copy" | "delete" | "ban";
  readonly onConflict: ConflictPolicy;
  readonly updateImports: boolean;
  /** Rewrites the contents of copies. */
  readonly substitute?: (text: string) => TextEdit[];
  select(paths: readonly string[], context: PathContext): PathMatch[];
}

/** What a rule does. With both `paths` and `content`, names change first. */
export interface Matchers {
  /** The message of a violation, unless the rule has its own or the finding shows its fix. */
  readonly summary: string;
  readonly content?: ContentMatcher;
  readonly project?: ProjectMatcher;
  readonly paths?: PathMatcher;
  /** The kind runs only as a migration, whatever the rule says. */
  readonly once?: boolean;
}
