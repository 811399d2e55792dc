import type { Span } from "../text/edits.js";
import { blockLanguageOf } from "./components.js";
import { findExpressions } from "./markup/expressions.js";
import { attributeOf, type StartTag, type TagAttribute, visitTags } from "./markup/html-tags.js";
import {
  createReference,
  shiftReference,
  sliceReference,
  type LookupKind,
  type Reference,
} from "./reference/reference.js";
import { scanForReferences } from "./script/imports-in-tokens.js";
import { findReferencesInStyle } from "./styles.js";

const TEMPLATED = /[{}]|<[%?]/;
/** An `import()` or `require()` of a string, wherever it is: even in the `${}` of a template. */
const IMPORT_CALL = /(?<![\w$.])(?:import|require)\((?:\s|\/\*[^*]*\*\/)*(["'`])[^"'`]*\1\s*[,)]/g;
const SRCSET_ITEM = /([^\s,]\S*?)(?:,+(?:\s|$)|\s[^,]*|$)/g;

/**
 * Finds the paths in tags and in style blocks, and in scripts unless the text is a component. In a
 * component, a link is a route rather than a file, and `src` is imported like a module.
 */
export function findReferencesInMarkup(
  text: string,
  isComponent: boolean,
  hasExpressions: boolean = isComponent,
): Reference[] {
  const groups: Reference[][] = [];
  const addImportCalls = ({ start, end }: Span): void => {
    for (const call of text.slice(start, end).matchAll(IMPORT_CALL))
      groups.push(scanForReferences(call[0], start + call.index));
  };
  visitTags(text, hasExpressions, (tag) => {
    for (const attribute of tag.attributes) {
      if (isComponent) addImportCalls(attribute);
      groups.push(findInAttribute(text, tag.name.toLowerCase(), attribute, isComponent));
    }
    if (!tag.rawText) return;
    const { start, end } = tag.rawText;
    const references = findInRawText(text.slice(start, end), tag, isComponent);
    groups.push(references.map((reference) => shiftReference(reference, start)));
  });
  // The front matter, which starts with no brace, is parsed as a script.
  for (const span of isComponent ? findExpressions(text) : [])
    if (text[span.start] === "{") addImportCalls(span);
  return groups.flat();
}

function findInRawText(content: string, tag: StartTag, isComponent: boolean): Reference[] {
  if (tag.name === "style")
    return findReferencesInStyle(content, attributeOf(tag, "lang") ?? "css");
  // Pug, and the Markdown of Vue's `<docs>`, may hold tags of their own.
  if (tag.name === "template" || tag.name === "docs")
    return findReferencesInMarkup(content, isComponent);
  // A page's scripts may be server templates, so they are scanned and not parsed.
  return !isComponent && blockLanguageOf(tag) ? scanForReferences(content) : [];
}

function findInAttribute(
  text: string,
  element: string,
  attribute: TagAttribute,
  isComponent: boolean,
): Reference[] {
  const { name, value, quote, start } = attribute;
  if (TEMPLATED.test(value)) return [];
  if (name === "style" && !isComponent) {
    // The padding keeps the offsets of what stands between the quotes.
    const css = value.replace(
      /(&quot;|&#0?39;)(.*?)\1/g,
      (_, mark: string, inner: string) =>
        `${'"'.padStart(mark.length)}${inner}${'"'.padEnd(mark.length)}`,
    );
    return findReferencesInStyle(css, "css").map((reference) => shiftReference(reference, start));
  }
  const lookup = lookupKindOf(element, name, isComponent);
  if (!lookup) return [];
  // A space ends a path in `srcset`, as it does outside quotes.
  const syntax = {
    escapes: "html",
    quote: name === "srcset" ? "" : quote,
    isUrl: !isComponent,
  } as const;
  const reference = createReference(text, attribute, lookup, syntax);
  if (name !== "srcset") return [reference];
  return Array.from(value.matchAll(SRCSET_ITEM), ({ index, 1: path = "" }) =>
    sliceReference(reference, index, index + path.length),
  );
}

function lookupKindOf(
  element: string,
  attribute: string,
  isComponent: boolean,
): LookupKind | undefined {
  const isLink = attribute === "href" && (element === "a" || element === "area");
  if (isLink) return isComponent ? undefined : "page";
  const isAsset =
    /^(?:src|srcset|poster|xlink:href)$/.test(attribute) ||
    (attribute === "href" && /^(?:link|use|image)$/.test(element)) ||
    (attribute === "data" && element === "object");
  if (!isAsset) return undefined;
  return isComponent ? "module" : "url";
}
