import { countAtMost } from "../text/lines.js";
import {
  blank,
  groupSpan,
  sliceReference,
  referenceAt,
  shiftReferences,
  stringReference,
  withoutUnclosed,
  type LookupKind,
  type Reference,
} from "./reference/reference.js";
import { findInStyle } from "./styles.js";

const INSIDE_TAG = String.raw`[^"'<>]*(?:(?:"[^"]*"|'[^']*')[^"'<>]*)*`;
const RAW_TEXT = new RegExp(
  String.raw`<!--[\s\S]*?-->|(<(script|style)(?=[\s>])${INSIDE_TAG}(?<!/)>)([\s\S]*?)(?=</\2)`,
  "gi",
);
const TAG = new RegExp(String.raw`<([a-z][\w.:-]*)\s${INSIDE_TAG}>`, "gi");
const ATTRIBUTE = /(?<=[\s"'])([^\s="']+)\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s"'>]+))/dg;
const LOADING = /(?<![\w$.])(?:import|require)\(\s*((["'`])(?:(?!\$\{)[^"'`\\\n])+\2)\s*[,)]/dg;
const TEMPLATED = /[{}]|<[%?]/;

/**
 * Finds the paths in tags and in style blocks. In a component, a link is a route rather than a
 * file, and a block's `src` is imported.
 */
export function findInMarkup(text: string, isComponent: boolean): Reference[] {
  const references: Reference[] = [];
  let closed = withoutUnclosed(text, /<!--/g, /-->/g);
  closed = withoutUnclosed(closed, /<script(?=[\s>])/gi, /<\/script/gi);
  closed = withoutUnclosed(closed, /<style(?=[\s>])/gi, /<\/style/gi);
  const markup = closed.replace(
    RAW_TEXT,
    (whole, tag: string | undefined, name: string, body: string, at: number) => {
      if (tag === undefined) return blank(whole);
      if (name.toLowerCase() === "style") {
        const language = /\slang\s*=\s*["']?(\w+)/.exec(tag)?.[1] ?? "css";
        const found = { references: findInStyle(body, language) };
        for (const reference of shiftReferences(found, at + tag.length).references) {
          references.push(reference);
        }
      }
      return tag + blank(body);
    },
  );
  const tags = [...markup.matchAll(TAG)];
  for (const tag of tags) {
    const found = { references: findInTag(tag[0], tag[1]?.toLowerCase() ?? "", isComponent) };
    for (const reference of shiftReferences(found, tag.index).references)
      references.push(reference);
  }
  return isComponent ? [...references, ...findInExpressions(markup, tags)] : references;
}

/** `import()` and `require()` in a tag or in braces. Elsewhere they are words on the page. */
function findInExpressions(markup: string, tags: readonly RegExpExecArray[]): Reference[] {
  const calls = [...markup.matchAll(LOADING)];
  const braces = calls.length > 0 ? Array.from(markup.matchAll(/[{}]/g), ({ index }) => index) : [];
  return calls.flatMap((call) => {
    const at = call.index;
    const tag = tags[countAtMost(tags, at, ({ index }) => index) - 1];
    const isCode =
      markup[braces[countAtMost(braces, at) - 1] ?? -1] === "{" ||
      (tag !== undefined && at < tag.index + tag[0].length);
    const span = groupSpan(call, 1);
    return isCode && span ? [stringReference(markup, span, "module")] : [];
  });
}

function findInTag(tag: string, element: string, isComponent: boolean): Reference[] {
  return [...tag.matchAll(ATTRIBUTE)].flatMap((attribute) => {
    const name = attribute[1]?.toLowerCase() ?? "";
    const span = groupSpan(attribute, 2, 3, 4);
    if (!span || TEMPLATED.test(attribute[0])) return [];
    if (name === "style" && !isComponent) {
      const references = findInStyle(tag.slice(span.start, span.end), "css");
      return shiftReferences({ references }, span.start).references;
    }
    const lookup = lookupOf(element, name, isComponent);
    if (!lookup) return [];
    const quote = attribute[4] === undefined ? tag.charAt(span.end) : "";
    const syntax = { escapes: "html", quote, url: lookup !== "module" } as const;
    const whole = referenceAt(tag, span, lookup, syntax);
    if (name !== "srcset") return [whole];
    const item = { ...whole, syntax: { ...syntax, quote: "" } };
    return [...whole.raw.matchAll(/([^\s,]\S*?)(?:,+(?:\s|$)|\s[^,]*|$)/dg)].flatMap((source) => {
      const url = groupSpan(source, 1);
      return url ? [sliceReference(item, url.start, url.end)] : [];
    });
  });
}

function lookupOf(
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
