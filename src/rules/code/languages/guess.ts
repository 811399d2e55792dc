import { CSS, type Grammar, HTML, JAVASCRIPT, TSX, TYPESCRIPT } from "../syntax/grammars.js";
import type { CodeRule } from "../types/code-rule.js";

// `color: $A` is also a labelled statement, which nobody searches for.
const DECLARATION = /^(?!default\b)[a-z-]+\s*:(?!\s*(?:for|while|do|switch)\b)[^{}]+$/;
const ELEMENT = /^<[a-z]/;
const JSX_ONLY = /[{}]|<\/?[A-Z>]|\s[a-z]+[A-Z]\w*=/;

/** Guesses from its pattern which languages a rule is for. */
export function guessLanguages(
  { code, replace }: CodeRule,
  isValidIn: (grammar: Grammar) => boolean,
): string[] {
  const pattern = typeof code === "string" ? code : code.pattern;
  const text = typeof pattern === "string" ? pattern.trim() : "";
  // JSX closes every tag.
  if (ELEMENT.test(text) && text.endsWith(">") && !/<\/|\/>/.test(text)) return ["html"];
  const isScript = [TYPESCRIPT, TSX, JAVASCRIPT].some(isValidIn);
  if (DECLARATION.test(text) && isValidIn(CSS)) return isScript ? ["ts", "js", "css"] : ["css"];
  if (!isScript && /^$|[{:@]/.test(text) && isValidIn(CSS)) return ["css"];
  if (!isScript && /^$|^</.test(text) && isValidIn(HTML)) return ["html"];
  const fix = typeof replace === "function" ? "{}" : (replace ?? "").trim();
  const mayBeHtml = ELEMENT.test(text) && !JSX_ONLY.test(text + fix) && /^(?:[<$]|$)/.test(fix);
  return mayBeHtml ? ["ts", "js", "html"] : ["ts", "js"];
}
