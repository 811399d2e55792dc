import type { TextEdit } from "../../text/edits.js";
import type { Reference, PathSyntax } from "./reference.js";

const SCRIPT_ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\r\n|.))/gs;
const LETTER_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

/** The path that a raw text stands for. */
export function decodePath(raw: string, syntax: PathSyntax): string {
  if (!/[\\%&]/.test(raw)) return raw;
  const text = unescape(raw, syntax);
  if (!syntax.url) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (run) =>
    Buffer.from(run.replaceAll("%", ""), "hex").toString(),
  );
}

function unescape(raw: string, { escapes }: PathSyntax): string {
  switch (escapes) {
    case "script":
      return raw.replace(SCRIPT_ESCAPE, (_, a?: string, b?: string, c?: string, other?: string) => {
        if (other === undefined) return character(a ?? b ?? c ?? "");
        return /[\r\n]/.test(other) ? "" : (LETTER_ESCAPES[other] ?? other);
      });
    case "style":
      return raw.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gi, (_, hex: string, other?: string) =>
        other === undefined ? character(hex) : other,
      );
    case "markdown":
      return raw.replace(/\\([!-/:-@[-`{-~])/g, "$1").replaceAll("&amp;", "&");
    case "html":
      return raw.replaceAll("&amp;", "&");
    case "none":
      return raw;
  }
}

function character(hex: string): string {
  return String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff));
}

/**
 * The edit that makes a reference spell `path`. It covers whole names, and only those that differ;
 * a name that stays keeps its escapes, and a new one is escaped as its neighbours are.
 */
export function rewritePath(reference: Reference, path: string): TextEdit {
  const { raw, syntax } = reference;
  const slash = syntax.escapes === "script" && raw.includes("\\/") ? "\\/" : "/";
  const old = raw.split(slash);
  const written = new Map(old.map((name) => [decodePath(name, syntax), name]));
  const names = path.split("/").map((name) => written.get(name) ?? encodeName(name, reference));
  const limit = Math.min(old.length, names.length) - 1;
  let head = 0;
  while (head < limit && old[head] === names[head]) head++;
  let tail = 0;
  while (head + tail < limit && old.at(-1 - tail) === names.at(-1 - tail)) tail++;
  const lengthOf = (kept: string[]): number => kept.join("").length + kept.length * slash.length;
  return {
    start: reference.start + lengthOf(old.slice(0, head)),
    end: reference.end - lengthOf(old.slice(old.length - tail)),
    text: names.slice(head, names.length - tail).join(slash),
  };
}

function encodeName(name: string, { raw, syntax }: Reference): string {
  const { escapes, quote, url } = syntax;
  let text = name;
  if (url) {
    text = text.replace(/[%#?\\<>"\t\r\n]/g, percentEncode);
    if (quote === "") text = text.replace(/[ ()']/g, percentEncode);
    else if (raw.includes("%20")) text = text.replaceAll(" ", "%20");
    if (quote === "'") text = text.replaceAll("'", "%27");
    if (/%[c-f][\da-f]/i.test(raw)) text = text.replace(/[^\p{ASCII}]+/gu, percentEncode);
    return text;
  }
  if (escapes !== "script" && escapes !== "style") return text;
  text = text.replace(/[\\"'`]|\$\{/g, (found) =>
    found === "\\" || found === quote || (found === "${" && quote === "`") ? `\\${found}` : found,
  );
  if (escapes === "style") return text;
  const hidden = raw.includes("\\u") ? /[^ -~]/g : /(?=\p{ASCII})\p{Cc}|\p{Cs}/gu;
  return text.replace(hidden, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}
