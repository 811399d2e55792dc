// The part of @vue/compiler-dom that is used, as it has been since Vue 3.0.
import type { Span } from "../../../text/edits.js";

interface Location {
  readonly start: { readonly offset: number };
  readonly source: string;
}

export interface VueValue {
  readonly content: string;
  readonly isStatic?: boolean;
  readonly loc: Location;
}

export const ELEMENT = 1;
export const INTERPOLATION = 5;
export const ATTRIBUTE = 6;

/** An attribute, or else a directive, whose name has no `v-`. */
export interface VueProp {
  readonly type: number;
  readonly name: string;
  readonly loc: Location;
  readonly value?: VueValue;
  readonly arg?: VueValue;
  readonly exp?: VueValue;
}

export interface VueElement {
  readonly type: typeof ELEMENT;
  readonly tag: string;
  readonly props: readonly VueProp[];
  readonly children: readonly VueNode[];
  readonly loc: Location;
}

export type VueNode =
  | VueElement
  | { readonly type: typeof INTERPOLATION; readonly content: VueValue }
  | { readonly type: 2 | 3 };

export interface VueCompiler {
  parse(text: string, options: object): { readonly children: readonly VueNode[] };
  readonly parserOptions: { isNativeTag(tag: string): boolean };
}

export function spanOfNode({ loc }: { readonly loc: Location }): Span {
  return { start: loc.start.offset, end: loc.start.offset + loc.source.length };
}

/** The span of an attribute's value, without its quotes. */
export function spanOfValue(value: VueValue): Span {
  const { start, end } = spanOfNode(value);
  return /^["']/.test(value.loc.source) ? { start: start + 1, end: end - 1 } : { start, end };
}

export function findDirective(element: VueElement, ...names: string[]): VueProp | undefined {
  return element.props.find(({ type, name }) => type !== ATTRIBUTE && names.includes(name));
}

export function findAttribute(element: VueElement, ...names: string[]): VueProp | undefined {
  return element.props.find(({ type, name }) => type === ATTRIBUTE && names.includes(name));
}

export function findBinding(element: VueElement, key: string): VueProp | undefined {
  return element.props.find(({ name, arg }) => name === "bind" && arg?.content === key);
}
