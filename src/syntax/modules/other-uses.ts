// Finds the uses of a name that scope analysis cannot see: in markup, in JSDoc types, and by JSX.
import { memoizeWeakly } from "../../base/memoize.js";
import type { AnalysedScript } from "./scopes.js";

const COMMON_ELEMENT = /^(?:button|input|select|form|table|dialog|label|link|menu|option|header)$/;
const WORD = /[\p{ID_Continue}$]+/gu;

/** A tag's name, what is in braces, a directive with its value, and a style's `v-bind()`. */
const CODE_IN_MARKUP =
  /<[\w$.-]+|\{[^{}]*|\}[^{}<]*(?=\})|\s(?:v-|[:@#]|\w+:|generic=)(?:"[^"]*"|'[^']*'|[^\s>])*|v-bind\([^)]*/g;

function markupOf({ text, blocks }: AnalysedScript): string {
  const gaps = [...blocks, { start: text.length }].map(({ start }, index) =>
    text.slice(blocks[index - 1]?.end ?? 0, start),
  );
  return gaps.join(" ").replace(/<!--[^]*?-->|<\/?script\b/g, " ");
}

function listNames(markup: string): string[] {
  // Vue finds `MyButton` for `<my-button>` and `vFocus` for `v-focus`, and Svelte `store` for `$store`.
  const camelCased = (markup.match(/(?<=<)[a-z]\w*-[\w-]+|\bv-[\w-]+/g) ?? []).flatMap((name) => {
    const camel = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    return [camel, camel.charAt(0).toUpperCase() + camel.slice(1)];
  });
  const words = markup.match(WORD) ?? [];
  return [...words, ...words.map((word) => word.replace(/^\$/, "")), ...camelCased];
}

/** The names that the markup around a component's scripts is likely to refer to. Prose is left out. */
export const namesInMarkupCode = memoizeWeakly((script: AnalysedScript): Set<string> => {
  const markup = markupOf(script).replace(/<style\b[^]*?<\/style>/g, (css) =>
    css.replace(/[{}:]/g, " "),
  );
  return new Set(listNames((markup.match(CODE_IN_MARKUP) ?? []).join(" ")));
});

/** The names that a file may need, although no reference in its scripts shows it. */
export const namesUsedUnseen = memoizeWeakly((script: AnalysedScript): Set<string> => {
  const { comments, nodes, freeNames, blocks } = script;
  const names = new Set(listNames(markupOf(script)));
  const inComments = (pattern: RegExp): string[] =>
    comments.flatMap(({ value }) => [...value.matchAll(pattern)].map(([, part = ""]) => part));
  for (const type of inComments(/@\w+\s*(\{.*\})/g))
    for (const word of type.match(WORD) ?? []) names.add(word);
  if (nodes.some(({ type }) => type === "JSXElement" || type === "JSXFragment"))
    for (const name of ["React", ...inComments(/@jsx(?:Frag)?\s+([\w$]+)/g)]) names.add(name);
  // In Vue, `<button>` means an imported `Button` only if it is no HTML element.
  for (const [, first = "", rest] of markupOf(script).matchAll(/<([a-z])(\w*)/g))
    if (!COMMON_ELEMENT.test(first + rest)) names.add(first.toUpperCase() + rest);
  if (blocks[0]?.start !== 0) for (const { name } of freeNames) names.add(name.replace(/^\$/, ""));
  return names;
});
