// Finds the uses of a name that scope analysis cannot see: in markup, in JSDoc types, and by JSX.
import { memoizeWeakly } from "../../base/memoize.js";
import { listCodeInMarkup } from "./markup-code.js";
import type { AnalysedScript } from "./scopes.js";

const COMMON_ELEMENT = /^(?:button|input|select|form|table|dialog|label|link|menu|option|header)$/;
const WORD = /[\p{ID_Continue}$]+/gu;

function markupOf({ text, blocks }: AnalysedScript): string {
  const gaps = [...blocks, { start: text.length }].map(({ start }, index) =>
    text.slice(blocks[index - 1]?.end ?? 0, start),
  );
  return gaps.join(" ").replace(/<!--[^]*?-->|<\/?script\b/g, " ");
}

function listNames(markup: string): string[] {
  // Vue finds `MyButton` for `<my-button>` and `vFocus` for `v-focus`, and Svelte `store` for `$store`.
  const camelCased = (markup.match(/(?<=[<:])[a-z]\w*-[\w-]+|\bv-[\w-]+/g) ?? []).flatMap(
    (name) => {
      const camel = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
      return [camel, camel.charAt(0).toUpperCase() + camel.slice(1)];
    },
  );
  const words = markup.match(WORD) ?? [];
  return [...words, ...words.map((word) => word.replace(/^\$/, "")), ...camelCased];
}

/** The names that a component may use outside its scripts' references: in markup, or as a `$store`. */
export const namesInMarkupCode = memoizeWeakly((script: AnalysedScript): Set<string> => {
  const names = new Set(listNames(listCodeInMarkup(markupOf(script)).join(" ")));
  if (script.blocks[0]?.start !== 0)
    for (const { name } of script.freeNames) if (name.startsWith("$")) names.add(name.slice(1));
  return names;
});

/** The names that a file may need, although no reference in its scripts shows it. */
export const namesUsedUnseen = memoizeWeakly((script: AnalysedScript): Set<string> => {
  const { comments, nodes } = script;
  const names = new Set(namesInMarkupCode(script));
  const inComments = (pattern: RegExp): string[] =>
    comments.flatMap(({ value }) => [...value.matchAll(pattern)].map(([, part = ""]) => part));
  for (const type of inComments(/@\w+\s*(\{.*\})/g))
    for (const word of type.match(WORD) ?? []) names.add(word);
  if (nodes.some(({ type }) => type === "JSXElement" || type === "JSXFragment"))
    for (const name of ["React", ...inComments(/@jsx(?:Frag)?\s+([\w$]+)/g)]) names.add(name);
  // In Vue, `<button>` means an imported `Button` only if it is no HTML element.
  for (const [, first = "", rest] of markupOf(script).matchAll(/<([a-z])(\w*)/g))
    if (!COMMON_ELEMENT.test(first + rest)) names.add(first.toUpperCase() + rest);
  return names;
});
