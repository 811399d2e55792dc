import type { Span } from "../../text/edits.js";

/** The rules by which a reference finds its file. */
export type LookupKind =
  | "module" // a JavaScript specifier
  | "url" // the file's whole name, relative even without `./`
  | "page" // a link, which may also name a folder or leave out `.md`
  | "style" // a stylesheet, Sass partials included
  | "entry" // a config value that is completed like a module
  | "config" // a tsconfig file
  | "pattern"; // a config value that is a file, a folder, or the folder before a wildcard

/** How a path is written down. */
export interface PathSyntax {
  readonly escapes: "script" | "style" | "markdown" | "html" | "none";
  /** The character that would end it; "" where a blank or a parenthesis would. */
  readonly quote: string;
  /** True where `%20` is a blank, and `?` and `#` end the path. */
  readonly url: boolean;
}

/** A place that may name a file. The span is inside any quotes. */
export interface Reference extends Span {
  readonly raw: string;
  readonly lookup: LookupKind;
  readonly syntax: PathSyntax;
  /** It starts at the tsconfig's `baseUrl`, where there is one. */
  readonly fromBaseUrl?: boolean;
  /** It may not lead out of its package. */
  readonly confined?: boolean;
  /** It is the folder behind a wildcard alias. */
  readonly aliased?: boolean;
  /** For a Sass `@use` whose namespace is the file's name: where an `as` would go. */
  readonly namespaceAt?: number;
}

/** A path that is put together at run time. */
export interface ComputedPath extends Span {
  /** The known parts, in order; anything may stand between two of them. */
  readonly parts: readonly string[];
}

export interface ParsedReferences {
  readonly references: readonly Reference[];
  readonly computed?: readonly ComputedPath[];
  /** Set when the file could not be parsed, so that the references are a best effort. */
  readonly failure?: {
    readonly start: number;
    readonly message: string;
    /** The cause is the file's depth or size, and not its syntax. */
    readonly isPastLimit?: boolean;
  };
}

export function referenceAt(
  text: string,
  span: Span,
  lookup: LookupKind,
  syntax: PathSyntax,
): Reference {
  return {
    start: span.start,
    end: span.end,
    raw: text.slice(span.start, span.end),
    lookup,
    syntax,
  };
}

/** The reference inside a JavaScript or JSON string, whose span includes its quotes. */
export function stringReference(
  text: string,
  span: Span,
  lookup: LookupKind,
  url = false,
): Reference {
  const syntax: PathSyntax = { escapes: "script", quote: text.charAt(span.start), url };
  return referenceAt(text, { start: span.start + 1, end: span.end - 1 }, lookup, syntax);
}

/** The part of a reference between two offsets of its raw text. */
export function sliceReference(reference: Reference, from: number, to: number): Reference {
  const { start, raw } = reference;
  return { ...reference, start: start + from, end: start + to, raw: raw.slice(from, to) };
}

/** The span of the first of a match's groups that took part. The pattern needs the `d` flag. */
export function groupSpan(match: RegExpMatchArray, ...groups: number[]): Span | undefined {
  const range = groups.map((group) => match.indices?.[group]).find(Boolean);
  return range && { start: range[0], end: range[1] };
}

/** A text of the same length and lines, with nothing in it. */
export function blank(text: string): string {
  return text.replace(/[^\r\n]+/g, (line) => " ".repeat(line.length));
}

/**
 * Defaces each `opener` that no `closer` follows, and keeps all offsets. A pattern for the pair would
 * otherwise search to the end of the text from every one of them. Both patterns need the `g` flag.
 */
export function withoutUnclosed(text: string, opener: RegExp, closer: RegExp): string {
  let closed = 0;
  for (const { index } of text.matchAll(closer)) closed = index;
  const deface = (found: string): string => `${found.slice(0, -1)}_`;
  return text.slice(0, closed) + text.slice(closed).replace(opener, deface);
}

/** Findings in a part of a text, as seen from the whole. */
export function shiftReferences(
  { references, computed = [], failure }: ParsedReferences,
  by: number,
): ParsedReferences {
  return {
    references: references.map((reference) => ({
      ...reference,
      start: reference.start + by,
      end: reference.end + by,
      namespaceAt: reference.namespaceAt && reference.namespaceAt + by,
    })),
    computed: computed.map((path) => ({ ...path, start: path.start + by, end: path.end + by })),
    failure: failure && { ...failure, start: failure.start + by },
  };
}

export function mergeReferences(all: readonly ParsedReferences[]): ParsedReferences {
  return {
    references: all.flatMap((findings) => findings.references),
    computed: all.flatMap((findings) => findings.computed ?? []),
    failure: all.find((findings) => findings.failure)?.failure,
  };
}
