import type { CodeRule } from "./code-rule.js";

// `color: $A` is also a labelled statement, which nobody searches for.
const DECLARATION = /^(?!default\b)[a-z-]+\s*:(?!\s*(?:for|while|do|switch)\b)[^{}]+$/;
const ELEMENT = /^<[a-z]/;
const JSX_ONLY = /[{}]|<\/?[A-Z>]|\s[a-z]+[A-Z]\w*=/;

/** The languages of a rule that names none. `parsesIn` says whether its pattern is valid in some. */
export function likelyLanguages(
  { code, replace }: CodeRule,
  parsesIn: (language: "script" | "css" | "html") => boolean,
): string[] {
  const pattern = typeof code === "string" ? code : code.pattern;
  const text = typeof pattern === "string" ? pattern.trim() : "";
  // JSX closes every tag.
  if (ELEMENT.test(text) && text.endsWith(">") && !/<\/|\/>/.test(text)) return ["html"];
  const script = parsesIn("script");
  if (DECLARATION.test(text) && parsesIn("css")) return script ? ["ts", "js", "css"] : ["css"];
  if (!script) {
    const markup = text === "" || text.startsWith("<");
    const styles = text === "" || /[{:@]/.test(text);
    if (styles && parsesIn("css")) return ["css"];
    if (markup && parsesIn("html")) return ["html"];
  }
  const fix = typeof replace === "function" ? "{}" : (replace ?? "").trim();
  const plainMarkup = ELEMENT.test(text) && !JSX_ONLY.test(text + fix) && /^(?:[<$]|$)/.test(fix);
  return plainMarkup ? ["ts", "js", "html"] : ["ts", "js"];
}
