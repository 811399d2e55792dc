// computed/ reads the paths that code puts together, such as `join(__dirname, "a", name)`. It works
// from syntax and scopes alone, and runs nothing. This file has the result's form.
import type { Span } from "../../text/edits.js";
import { decodePath } from "../reference/escapes.js";
import { sliceReference, type Reference } from "../reference/reference.js";

/** Where a computed path starts: `up` folders above its origin. `__dirname` is 1 above `file`. */
export interface PathStart {
  /** With `specifier`, the whole path is resolved as an import is. */
  readonly origin: "file" | "cwd" | "specifier" | ComputedPath;
  readonly up: number;
}

/** How the result is used, where that changes which files it means. */
export type PathUse =
  | "module" // it is loaded, so it may leave out an extension or `/index`
  | "reference" // it is a plain reference too, and is listed only because other paths start at it
  | "setting" // a tool's setting, such as an alias, which does not care what a folder holds
  | "inputs" // a setting that selects the files that the tool works on
  | "exclusion"; // a glob that takes files out again

/** A start, then a fixed part that can be edited, and then perhaps a rest that cannot. */
export interface ComputedPath extends Span {
  readonly from: PathStart;
  /** The fixed part: one string, several arguments in a row, or nothing. */
  readonly literals: readonly Reference[];
  /** The known parts after the fixed part's `/`. Any text may come between two of them. */
  readonly rest?: readonly string[];
  /** The same as a glob, if it is one. */
  readonly glob?: string;
  readonly use?: PathUse;
  /** For a plain string in a tool's config: the key that it is under, or "". */
  readonly key?: string;
  /** Where it starts instead, if it names something from there: the root that its config sets. */
  readonly rootStart?: PathStart | undefined;
  /** For `import.meta.glob`, whose result has keys that start with the fixed part. */
  readonly keys?: GlobKeys;
}

export interface GlobKeys {
  /** The start of each string that the code uses as such a key. */
  readonly prefixes: readonly Reference[];
  /** True if the keys may also be read in some other way. */
  readonly areReadOtherwise: boolean;
}

/** A string that can be edited, a known text that cannot, or undefined for an unknown text. */
export type PathPiece = Reference | string | undefined;

/** A glob's wildcard, or the `$1` of a regex's replacement. */
const WILDCARD = /\*|\{[^}]*,|[@+!?]\(|\$\d/;
const WILDCARDS = /(?:\*\*\/|\*|\?|\{[^}]*\}|\[[^\]]*\]|[@+!]?\([^)]*\)|\$\d)+/;

export function textOfPiece(piece: Reference | string): string {
  return typeof piece === "string" ? piece : decodePath(piece.raw, piece.syntax);
}

export function fixedPartOf({ literals }: Pick<ComputedPath, "literals">): string {
  return literals.map(textOfPiece).join("/");
}

/** Divides a path's pieces into the whole names that are literal, and the rest. */
export function splitPieces(
  pieces: readonly PathPiece[],
): Pick<ComputedPath, "literals" | "rest" | "glob"> {
  const literals: Reference[] = [];
  for (let at = 0; at < pieces.length; at += 2) {
    const piece = pieces[at];
    if (typeof piece !== "object") return { literals, ...describeRest(pieces.slice(at)) };
    const wildcard = piece.raw.search(WILDCARD);
    if (wildcard === -1 && (at + 1 === pieces.length || pieces[at + 1] === "/")) {
      literals.push(piece);
      continue;
    }
    const slash = piece.raw.lastIndexOf("/", wildcard === -1 ? undefined : wildcard);
    // A path that starts at `/` keeps that slash as its fixed part.
    if (slash !== -1) literals.push(sliceReference(piece, 0, slash || 1));
    const remainder = sliceReference(piece, slash + 1, piece.raw.length);
    return { literals, ...describeRest([remainder, ...pieces.slice(at + 1)]) };
  }
  return { literals };
}

function describeRest(pieces: readonly PathPiece[]): Pick<ComputedPath, "rest" | "glob"> {
  const parts = [""];
  for (const piece of pieces)
    parts.push(piece === undefined ? "" : `${parts.pop()}${textOfPiece(piece)}`);
  const rest = parts.flatMap((part) => (WILDCARD.test(part) ? part.split(WILDCARDS) : part));
  const [whole = ""] = parts;
  const isGlob = parts.length === 1 && rest.length > 1 && !/\$\d/.test(whole);
  return isGlob ? { rest, glob: whole } : { rest };
}

/** The path in one string, after any `!` and any prefix of this length. */
export function pathInString(
  string: Reference,
  from: PathStart,
  use: PathUse,
  prefixLength = 0,
): ComputedPath {
  const isNegated = string.raw.startsWith("!");
  const path = sliceReference(string, Number(isNegated) + prefixLength, string.raw.length);
  const span = { start: string.start - 1, end: string.end + 1 };
  return { ...span, from, ...splitPieces([path]), use: isNegated ? "exclusion" : use };
}
