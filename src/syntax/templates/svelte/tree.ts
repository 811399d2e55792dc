// The tree that `parse` of svelte/compiler gives by default, which Svelte 3, 4 and 5 have in common.
import type { Span } from "../../../text/edits.js";

/** A node of JavaScript. The span of a pattern may lack its type. */
export interface ScriptNode extends Span {
  readonly type: string;
  readonly name?: string;
  readonly typeAnnotation?: Span;
}

/** A tag, a block, an element or an attribute. Each has the fields of its kind. */
export interface SvelteNode extends Span {
  readonly type: string;
  readonly name?: string;
  readonly expression?: ScriptNode | null;
  readonly children?: readonly SvelteNode[];
  readonly attributes?: readonly SvelteNode[];
  /** An attribute's text and tags, or the pattern of `{:then}`. */
  readonly value?: true | readonly SvelteNode[] | ScriptNode | null;
  readonly tag?: string | ScriptNode;
  readonly else?: SvelteNode;
  readonly context?: ScriptNode | null;
  readonly index?: string;
  readonly key?: ScriptNode;
  readonly error?: ScriptNode | null;
  readonly pending?: SvelteNode;
  readonly then?: SvelteNode;
  readonly catch?: SvelteNode;
  readonly identifiers?: readonly ScriptNode[];
  readonly declaration?: ScriptNode;
  readonly parameters?: readonly ScriptNode[];
  readonly typeParams?: string;
}

export interface SvelteCompiler {
  parse(text: string): { readonly html: SvelteNode };
}

export function partsOf({ value }: SvelteNode): readonly SvelteNode[] {
  return Array.isArray(value) ? (value as readonly SvelteNode[]) : [];
}

export function spanWithType({ start, end, typeAnnotation }: ScriptNode): Span {
  return { start, end: Math.max(end, typeAnnotation?.end ?? 0) };
}
