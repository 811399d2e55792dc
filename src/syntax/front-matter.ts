// Finds the paths in the YAML or TOML at the top of a Markdown file.
import { createReference, type PathSyntax, type Reference } from "./reference/reference.js";

const FRONT_MATTER = /^(---|\+\+\+)[ \t]*\r?\n([^]*?)^\1[ \t]*$/my;
/** A relative path, or any other that ends in an extension. A plain word could name a page by chance. */
const PATH = /^\.\.?\/.|^[^\s:]+\.[a-z][a-z\d]{1,4}$/i;
/** The values of these are text, or addresses that must stay when the file moves. */
const OTHER_KEY =
  /title|label|name$|^(?:description|id|slug|url|permalink|canonical\w*|alias(?:es)?|redirect\w*|tags)$/i;

/** The text between the fences, if the file has front matter. */
export function frontMatterOf(text: string): string | undefined {
  return new RegExp(FRONT_MATTER).exec(text)?.[2];
}

export async function findReferencesInFrontMatter(text: string): Promise<Reference[]> {
  const content = frontMatterOf(text);
  if (content === undefined || !/\.[a-z/]/i.test(content)) return [];
  const offset = text.indexOf("\n") + 1;
  const values = text.startsWith("+") ? listTomlStrings(content) : await listYamlStrings(content);
  return values.flatMap(({ key, start, end }) => {
    const quote = /["']/.exec(content.charAt(start))?.[0] ?? "";
    const span = { start: offset + start + quote.length, end: offset + end - quote.length };
    const syntax: PathSyntax = {
      escapes: quote === '"' ? "script" : quote ? "none" : "yaml",
      quote,
      isUrl: false,
    };
    const reference = createReference(text, span, "page", syntax);
    if (OTHER_KEY.test(key) || !PATH.test(reference.raw) || reference.raw.includes("\n")) return [];
    const hasExtension = /[^./]\.\w+$/.test(reference.raw);
    const isOptional = !hasExtension || !reference.raw.startsWith(".");
    return { ...reference, lookup: hasExtension ? "url" : "page", isOptional };
  });
}

/** A string with its quotes, and the nearest key. */
type KeyedString = { readonly key: string; readonly start: number; readonly end: number };

async function listYamlStrings(yaml: string): Promise<KeyedString[]> {
  const { isPair, isScalar, parseDocument, visit } = await import("yaml");
  const strings: KeyedString[] = [];
  visit(parseDocument(yaml, { uniqueKeys: false }), {
    Scalar(role, { range, value }, parents) {
      const key = parents.findLast(isPair)?.key;
      if (role === "key" || !range || typeof value !== "string") return;
      strings.push({ key: isScalar(key) ? String(key.value) : "", start: range[0], end: range[1] });
    },
  });
  return strings;
}

function listTomlStrings(toml: string): KeyedString[] {
  let key = "";
  return [...toml.matchAll(/#.*|([\w-]+)\s*=|("(?:[^"\\\n]|\\.)*"|'[^'\n]*')/g)].flatMap(
    (token) => {
      key = token[1] ?? key;
      return token[2] ? { key, start: token.index, end: token.index + token[2].length } : [];
    },
  );
}
