// syntax/templates/ turns a file with a template into TypeScript that means the same, so that the
// compiler can tell what each name in the template refers to. The generated code is never run or shown.
// Its own names start with `__`. helper-types.ts declares the functions that it calls.
import type { Span } from "../../../text/edits.js";

export interface FileSpan extends Span {
  readonly path: string;
}

/**
 * A place that stands for names without spelling them as the generated code does: a kebab-case tag,
 * or a shorthand that is a key and a variable at once.
 */
export interface NameSite extends FileSpan {
  readonly names: readonly string[];
  /** The text of the place for other names. Undefined if the template has no way to write them. */
  spell(names: readonly string[]): string | undefined;
  /** For an attribute of a component: the tag, or "" if the component is chosen at run time. */
  readonly tag?: string;
}

/** A run of generated code that comes from a user's file. */
export interface Segment extends Span {
  readonly path: string;
  readonly sourceStart: number;
  /** Without a site, the run is a copy. With one, it is the site's name at `role`. */
  readonly site?: NameSite;
  readonly role?: number;
}

/** A decision that the framework makes by name, and that a rename must not change. */
export interface NameLookup {
  readonly path: string;
  readonly offset: number;
  /** The names that are looked for. */
  readonly names: readonly string[];
  /** What was found, in words that follow "would mean". */
  readonly meaning: string;
  /** Which of several names was found. */
  readonly found?: string;
}

/** Part of a template that the generated code leaves out. */
export interface UnreadPart extends FileSpan {
  /** A clause, such as "it is written in pug". */
  readonly reason: string;
  /** `markup` has text and tags too. `binding` names inputs or outputs. `elsewhere` is only the mention of a template. */
  readonly kind: "code" | "markup" | "binding" | "elsewhere";
}

export interface Translation {
  readonly text: string;
  /** In the order of `text`. */
  readonly segments: readonly Segment[];
  readonly lookups: readonly NameLookup[];
  readonly unread: readonly UnreadPart[];
  /** The parts of `text` that come from templates. */
  readonly templates: readonly Span[];
}

/** A template that cannot be followed. The message is the reason. */
export class UnreadableTemplate extends Error {}

export const HELPERS_MODULE = "repomend:helpers";
/** Followed by a path from the root, this is a specifier of that file. */
export const FILE_MODULE = "repomend:file/";
