// The types that every reader returns: the places in a file that may name another file.
import type { Span } from "../../text/edits.js";

export type LookupKind =
  | "module" // a JavaScript specifier
  | "url" // a full file name, which is relative even without `./`
  | "page" // a link, which may also name a folder or leave out `.md`
  | "style" // a stylesheet, Sass partials included
  | "entry" // a config value that may leave out its extension or `/index`
  | "config" // a tsconfig file
  | "pattern"; // a config value that is a file, a folder, or the folder before a wildcard

/** The condition of `exports` and `imports` that follows from the way a module is loaded. */
export type Loader = "import" | "require";

export interface PathSyntax {
  readonly escapes: "script" | "style" | "markdown" | "html" | "yaml" | "none";
  /** The character that would end the path, or "" if a space or a parenthesis would. */
  readonly quote: string;
  /** True if `%20` means a space, and `?` and `#` end the path. */
  readonly isUrl: boolean;
}

/** A place that may name a file. The span is inside any quotes. */
export interface Reference extends Span {
  readonly raw: string;
  readonly lookup: LookupKind;
  readonly syntax: PathSyntax;
  /** Set if a call decides this, and not the kind of file that it is in. */
  readonly loader?: Loader;
  /** True if the path is relative to the tsconfig's `baseUrl`, when that is set. */
  readonly startsAtBaseUrl?: boolean;
  /** True if the path must stay inside its package. */
  readonly mustStayInPackage?: boolean;
  /** In a package.json: the subpath or command that it is one form of. `main` and `types` have ".". */
  readonly entryPoint?: string;
  /** True if the path is the folder that a wildcard alias maps to. */
  readonly isAliasFolder?: boolean;
  /** True if the text is a path only if it names something in the repository. */
  readonly isOptional?: boolean;
  /** For a Sass `@use` whose namespace is the file's name: where an `as` would go. */
  readonly namespaceOffset?: number;
}

export interface ParsedReferences {
  readonly references: readonly Reference[];
  /** Set when the file could not be parsed, so that the references are a best effort. */
  readonly failure?: {
    readonly start: number;
    readonly message: string;
    /** True if the cause is the file's depth or size, and not its syntax. */
    readonly isPastLimit?: boolean;
  };
}

export function createReference(
  text: string,
  { start, end }: Span,
  lookup: LookupKind,
  syntax: PathSyntax,
): Reference {
  return { start, end, raw: text.slice(start, end), lookup, syntax };
}

/** Creates the reference inside a JavaScript or JSON string. `span` includes the quotes. */
export function createStringReference(
  text: string,
  span: Span,
  lookup: LookupKind,
  isUrl = false,
): Reference {
  const syntax: PathSyntax = { escapes: "script", quote: text.charAt(span.start), isUrl };
  return createReference(text, { start: span.start + 1, end: span.end - 1 }, lookup, syntax);
}

export function sliceReference(reference: Reference, from: number, to: number): Reference {
  const { start, raw } = reference;
  return { ...reference, start: start + from, end: start + to, raw: raw.slice(from, to) };
}

/** Returns the span of the first of these groups that matched. The pattern needs the `d` flag. */
export function groupSpan(match: RegExpMatchArray, ...groups: number[]): Span | undefined {
  const range = groups.map((group) => match.indices?.[group]).find(Boolean);
  return range && { start: range[0], end: range[1] };
}

export function shiftReference(reference: Reference, offset: number): Reference {
  const { start, end } = reference;
  const namespaceOffset = reference.namespaceOffset && reference.namespaceOffset + offset;
  return { ...reference, start: start + offset, end: end + offset, namespaceOffset };
}
