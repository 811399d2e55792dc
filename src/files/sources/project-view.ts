import type { Span } from "../../text/edits.js";

/** Returns undefined for a file that is missing, binary, too large or a link. */
export type TextReader = (path: string) => string | undefined;

/**
 * The whole repository, read-only, as earlier rules have left it: under `--staged`, the index.
 * Paths use `/` and are relative to `root`. Ignored files, such as node_modules, are not part of it.
 */
export interface ProjectView {
  /** The absolute, real path of the repository. */
  readonly root: string;
  /** Every file, whatever the scope of the run, sorted. */
  readonly paths: readonly string[];
  /** Makes files readable. For the index each call is a git process, so open many at once. */
  open(paths: readonly string[]): Promise<TextReader>;
  /** Those of `paths` that may hold one of the literals. It may return too many, but never too few. */
  filterByLiterals(paths: readonly string[], literals: readonly string[]): Promise<string[]>;
  /** Set while a rule renames both files and text: what it will replace in each file, after the move. */
  readonly findComingEdits?:
    ((paths: readonly string[]) => Promise<ReadonlyMap<string, readonly Span[]>>) | undefined;
}
