// Finds the uses of a name that scope analysis cannot see: in markup, in JSDoc types, and by JSX.
import { memoizeWeakly } from "../../base/memoize.js";
import type { AnalysedScript } from "./scopes.js";

const WORD = /[\p{ID_Continue}$]+/gu;

/** Every name that the markup around a component's scripts may refer to. */
export const namesInMarkup = memoizeWeakly(({ text, blocks }: AnalysedScript): Set<string> => {
  const gaps = [...blocks, { start: text.length }].map(({ start }, index) =>
    text.slice(blocks[index - 1]?.end ?? 0, start),
  );
  const markup = gaps
    .join(" ")
    .replace(/<!--[^]*?-->|<\/?(?:script|style)\b(?: lang="\w+")?/g, " ");
  // Vue finds `MyButton` for `<my-button>` and `vFocus` for `v-focus`, and Svelte `store` for `$store`.
  const camelCased = (markup.match(/(?<=<)[a-z][\w-]*|\bv-[\w-]+/g) ?? []).flatMap((name) => {
    const camel = name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase());
    return name.includes("-") ? [camel, camel.charAt(0).toUpperCase() + camel.slice(1)] : [];
  });
  const words = markup.match(WORD) ?? [];
  return new Set([...words, ...words.map((word) => word.replace(/^\$/, "")), ...camelCased]);
});

/** The names that a file needs, although no reference in its scripts shows it. */
export const namesUsedUnseen = memoizeWeakly((script: AnalysedScript): Set<string> => {
  const { comments, nodes, freeNames, blocks } = script;
  const names = new Set(namesInMarkup(script));
  const inComments = (pattern: RegExp): string[] =>
    comments.flatMap(({ value }) => [...value.matchAll(pattern)].map(([, part = ""]) => part));
  for (const type of inComments(/@\w+\s*(\{.*\})/g))
    for (const word of type.match(WORD) ?? []) names.add(word);
  if (nodes.some(({ type }) => type === "JSXElement" || type === "JSXFragment"))
    for (const name of ["React", ...inComments(/@jsx(?:Frag)?\s+([\w$]+)/g)]) names.add(name);
  if (blocks[0]?.start !== 0) for (const { name } of freeNames) names.add(name.replace(/^\$/, ""));
  return names;
});
