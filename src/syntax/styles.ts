// Finds the references in CSS, Sass, Less and Stylus.
import { blankOut, maskUnclosed } from "./markup/masking.js";
import { groupSpan, createReference, type Reference } from "./reference/reference.js";

const STRING = String.raw`"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\\\n]*(?:\\.[^'\\\n]*)*'`;
const BARE_URL = String.raw`\burl\(\s*((?:[^\s"'()\\]|\\.){1,2000})\s*\)`;
const COMMENT = String.raw`/\*[\s\S]*?\*/`;
const ESCAPED_QUOTE = String.raw`\\["']`;
const TOKEN = new RegExp(`(${STRING})|${BARE_URL}|${ESCAPED_QUOTE}`, "dgi");
const HAS_VARIABLE = /[#@]\{|^url\(\s*[$@][\w-]+\s*\)/i;

const AFTER_URL = /\burl\(\s*$/i;
const IN_IMAGE_SET = /image-set\([^;{}]*(?<!type\()$/i;
const AFTER_IMPORT =
  /(?:@(?:import|use|forward|reference)(?:\s*\([\w\s,]*\))?|load-css\(|\sfrom)\s*$/;
const AFTER_TAILWIND = /@(?:config|plugin)\s*$/;

/** Finds `@import`, `@use`, `@forward`, `composes … from`, `url()` and `image-set()`. */
export function findReferencesInStyle(text: string, language: string): Reference[] {
  const hasLineComments = /^(?:s[ac]ss|less|styl)/.test(language);
  // Strings and URLs are matched too, so that a `/*` or `//` in one starts no comment.
  const commentOrString = new RegExp(
    `${STRING}|${BARE_URL}|${ESCAPED_QUOTE}|${COMMENT}${hasLineComments ? "|//.*" : ""}`,
    "gi",
  );
  const code = maskUnclosed(text, /\/\*/g, /\*\//g).replace(commentOrString, (token) =>
    token.startsWith("/") ? blankOut(token) : token,
  );
  const references: Reference[] = [];
  let lastImportEnd = -1;
  for (const token of code.matchAll(TOKEN)) {
    const span = groupSpan(token, 1, 2);
    if (!span || HAS_VARIABLE.test(token[0])) continue;
    const quote = token[1]?.charAt(0) ?? "";
    const unquoted = { start: span.start + quote.length, end: span.end - quote.length };
    const before = code.slice(Math.max(0, token.index - 200), token.index);
    const isUrl = quote === "" || AFTER_URL.test(before) || IN_IMAGE_SET.test(before);
    const isImport =
      AFTER_IMPORT.test(before.replace(AFTER_URL, "")) ||
      (lastImportEnd >= 0 && /^\s*,\s*$/.test(code.slice(lastImportEnd, token.index)));
    lastImportEnd = isImport ? span.end : -1;
    const lookup = isImport ? "style" : isUrl ? "url" : AFTER_TAILWIND.test(before) && "module";
    if (!lookup) continue;
    const reference = createReference(text, unquoted, lookup, { escapes: "style", quote, isUrl });
    const hasImplicitNamespace =
      /@use\s*$/.test(before) && !/^\s*as\s/.test(code.slice(span.end, span.end + 80));
    references.push(hasImplicitNamespace ? { ...reference, namespaceOffset: span.end } : reference);
  }
  return references;
}
