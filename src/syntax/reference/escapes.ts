import type { TextEdit } from "../../text/edits.js";
import { decodeCharacterReferences } from "../markup/html-tags.js";
import type { Reference, PathSyntax } from "./reference.js";

const SCRIPT_ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(\r\n|.))/gs;
const LETTER_ESCAPES: Readonly<Record<string, string>> = { n: "\n", r: "\r", t: "\t" };

export function decodePath(raw: string, syntax: PathSyntax): string {
  if (!/[\\%&]/.test(raw)) return raw;
  const text = unescape(raw, syntax);
  if (!syntax.isUrl) return text;
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) =>
    Buffer.from(bytes.replaceAll("%", ""), "hex").toString(),
  );
}

function unescape(raw: string, { escapes }: PathSyntax): string {
  switch (escapes) {
    case "script":
      return raw.replace(SCRIPT_ESCAPE, (_, a?: string, b?: string, c?: string, other?: string) => {
        if (other === undefined) return characterOf(a ?? b ?? c ?? "");
        return /[\r\n]/.test(other) ? "" : (LETTER_ESCAPES[other] ?? other);
      });
    case "style":
      return raw.replace(/\\(?:([\da-f]{1,6}) ?|(.))/gi, (_, hex: string, other?: string) =>
        other === undefined ? characterOf(hex) : other,
      );
    case "markdown":
      return raw.replace(
        /\\([!-/:-@[-`{-~])|&#?\w+;/g,
        (escape, punctuation?: string) => punctuation ?? decodeCharacterReferences(escape),
      );
    case "html":
      return decodeCharacterReferences(raw);
    case "yaml":
    case "none":
      return raw;
  }
}

function characterOf(hex: string): string {
  return String.fromCodePoint(Math.min(parseInt(hex, 16), 0x10ffff));
}

/**
 * Returns the edit that makes a reference spell `path`. It replaces whole names, and only those that
 * differ. A name that stays keeps its escapes, and a new one is escaped like the rest of the path.
 */
export function rewritePath(reference: Reference, path: string): TextEdit {
  const { raw, syntax } = reference;
  // Without quotes, YAML would take these for a comment, a key or a list.
  if (syntax.escapes === "yaml" && / #|: |[,[\]{}]|^[@!&*%]/.test(path))
    return { start: reference.start, end: reference.end, text: JSON.stringify(path) };
  const slash = syntax.escapes === "script" && raw.includes("\\/") ? "\\/" : "/";
  const oldNames = raw.split(slash);
  const spellings = new Map(oldNames.map((name) => [decodePath(name, syntax), name]));
  const names = path.split("/").map((name) => spellings.get(name) ?? encodeName(name, reference));
  const limit = Math.min(oldNames.length, names.length) - 1;
  let head = 0;
  while (head < limit && oldNames[head] === names[head]) head++;
  let tail = 0;
  while (head + tail < limit && oldNames.at(-1 - tail) === names.at(-1 - tail)) tail++;
  const lengthOf = (kept: string[]): number => kept.join("").length + kept.length * slash.length;
  return {
    start: reference.start + lengthOf(oldNames.slice(0, head)),
    end: reference.end - lengthOf(oldNames.slice(oldNames.length - tail)),
    text: names.slice(head, names.length - tail).join(slash),
  };
}

/** Escapes one name of a path as the rest of the reference is escaped. */
export function encodeName(name: string, { raw, syntax }: Reference): string {
  const { escapes, quote, isUrl } = syntax;
  // In markup, a name such as `a&copy.png` would be read as holding a character reference.
  const isMarkup = escapes === "html" || escapes === "markdown";
  let text =
    isMarkup && decodeCharacterReferences(name) !== name ? name.replaceAll("&", "&amp;") : name;
  if (isUrl) {
    text = text.replace(/[%#?\\<>"\t\r\n]/g, percentEncode);
    if (quote === "") text = text.replace(/[ ()']/g, percentEncode);
    else if (raw.includes("%20")) text = text.replaceAll(" ", "%20");
    if (quote === "'") text = text.replaceAll("'", "%27");
    if (/%[c-f][\da-f]/i.test(raw)) text = text.replace(/[^\p{ASCII}]+/gu, percentEncode);
    return text;
  }
  if (escapes !== "script" && escapes !== "style") return text;
  text = text.replace(/[\\"'`]|\$\{/g, (mark) =>
    mark === "\\" || mark === quote || (mark === "${" && quote === "`") ? `\\${mark}` : mark,
  );
  if (escapes === "style") return text;
  const mustEscape = raw.includes("\\u") ? /[^ -~]/g : /(?=\p{ASCII})\p{Cc}|\p{Cs}/gu;
  return text.replace(
    mustEscape,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

function percentEncode(text: string): string {
  return Buffer.from(text).toString("hex").toUpperCase().replace(/../g, "%$&");
}
