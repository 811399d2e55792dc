// Reads tags with parse5's tokenizer. Its tree would not do: building one drops misplaced elements,
// such as the `<td>` of a partial template, clones others, and is quadratic in the depth.
import type { Token, TokenHandler, Tokenizer } from "parse5";
import { loadParse5 } from "../../base/install/bundled-parsers.js";
import { memoize } from "../../base/memoize.js";
import type { Span } from "../../text/edits.js";
import { findExpressions } from "./expressions.js";
import { findLastMatch, maskAsWord, maskSpans, maskUnclosed } from "./masking.js";

/** An attribute that has a value. The span is that of the value, inside any quotes. */
export interface TagAttribute extends Span {
  readonly name: string;
  /** As it is written, with its character references. */
  readonly value: string;
  readonly quote: string;
}

export interface StartTag {
  readonly name: string;
  readonly attributes: readonly TagAttribute[];
  readonly isSelfClosing: boolean;
  /** The content, if the element is one whose content is not markup. */
  readonly rawText?: Span;
}

const RAW_TEXT_ELEMENTS = ["script", "style", "textarea", "title", "xmp"];
const VUE_CUSTOM_BLOCKS = ["docs", "i18n"];

/** A tag of a server template, or only the start of a PHP tag that prints markup. */
const TEMPLATE_TAG = /<[%?][^<]*?[%?]>|\{%[^{<]*?%\}|\{\{[^{<]*?\}\}|<\?/g;
/** In prose or in a template, `a <b` must not open a tag that swallows the next one. */
const LESS_THAN_SIGN = /<(?=[a-z][^<>=]*<)/gi;

/** Matches at the end of an attribute's name. */
const ATTRIBUTE = /(?<=([^\s"'/]+))\s*=\s*(?:(["'])([^]*?)\2|([^\s>]+))/y;

/**
 * Calls back for each tag, in order. With `hasExpressions`, the text is a component or MDX: it has
 * code in braces, and names keep their case, since `<Title>` is not `<title>` there.
 */
export function visitTags(
  text: string,
  hasExpressions: boolean,
  onStartTag: (tag: StartTag) => void,
  onEndTag?: (name: string) => void,
): void {
  const code = hasExpressions ? findExpressions(text).filter((span) => !span.holdsMarkup) : [];
  const markup = hasExpressions
    ? maskSpans(text, code, maskAsWord)
    : text.replace(TEMPLATE_TAG, maskAsWord);
  const html = maskUnclosed(markup.replace(LESS_THAN_SIGN, maskAsWord), /<!--/g, /-->/g);
  const findLastEndTag = memoize((name) => findLastMatch(html, endTagPattern(name)));
  // The tokenizer is slow on raw text, so it stops there, and a new one starts at the end tag.
  let resumeAt: number | undefined = 0;
  while (resumeAt !== undefined) {
    const base: number = resumeAt;
    resumeAt = undefined;
    const nameAt = (offset: number, { tagName }: Token.TagToken): string =>
      hasExpressions ? text.slice(base + offset, base + offset + tagName.length) : tagName;
    // The tokenizer drops a repeated attribute, but each may be in its own branch of a template.
    const repeatedNameEnds: number[] = [];
    const tokenizer = createTokenizer({
      onParseError({ code, startOffset }) {
        if ((code as string) === "duplicate-attribute") repeatedNameEnds.push(startOffset);
      },
      onStartTag(token) {
        const tagLocation = token.location as Token.LocationWithAttributes;
        const attributes = Object.entries(tagLocation.attrs ?? {})
          .map(([name, location]) => location.startOffset + name.length)
          .concat(repeatedNameEnds.splice(0))
          .flatMap((nameEnd) => readAttribute(text, html, base + nameEnd));
        const name = nameAt(tagLocation.startOffset + 1, token);
        const tag = { name, attributes, isSelfClosing: token.selfClosing };
        const start = base + tagLocation.endOffset;
        // An element that is never closed must not hide the rest of the file.
        if (!holdsRawText(tag, hasExpressions) || findLastEndTag(name) < start)
          return onStartTag(tag);
        resumeAt = start + html.slice(start).search(endTagPattern(name));
        onStartTag({ ...tag, rawText: { start, end: resumeAt } });
        tokenizer.pause();
      },
      onEndTag: (token) => onEndTag?.(nameAt((token.location?.startOffset ?? 0) + 2, token)),
    });
    tokenizer.write(html.slice(base), true);
  }
}

const endTagPattern = memoize((name) => new RegExp(String.raw`</${name}[\s/>]`, "gi"));

function holdsRawText(tag: StartTag, hasExpressions: boolean): boolean {
  if (tag.isSelfClosing) return false;
  const isPug = tag.name === "template" && (attributeOf(tag, "lang") || "html") !== "html";
  const isVueBlock = hasExpressions && (isPug || VUE_CUSTOM_BLOCKS.includes(tag.name));
  return isVueBlock || RAW_TEXT_ELEMENTS.includes(tag.name);
}

function readAttribute(text: string, masked: string, nameEnd: number): TagAttribute[] {
  ATTRIBUTE.lastIndex = nameEnd;
  const [, name, quote = "", quoted = "", unquoted = quoted] = ATTRIBUTE.exec(masked) ?? [];
  const end = ATTRIBUTE.lastIndex - quote.length;
  const start = end - unquoted.length;
  return name
    ? [{ name: name.toLowerCase(), value: text.slice(start, end), quote, start, end }]
    : [];
}

export function attributeOf(tag: StartTag, name: string): string | undefined {
  return tag.attributes.find((attribute) => attribute.name === name)?.value;
}

export function decodeCharacterReferences(text: string): string {
  return text.replace(/&#?\w+[;=]?/g, (reference) => {
    let value = reference;
    const onStartTag = ({ attrs }: Token.TagToken): void => void (value = attrs[0]?.value ?? "");
    createTokenizer({ onStartTag }).write(`<a b="${reference}">`, true);
    return value;
  });
}

function createTokenizer(handlers: Partial<TokenHandler>): Tokenizer {
  const ignore = (): void => undefined;
  const defaults: TokenHandler = {
    onStartTag: ignore,
    onEndTag: ignore,
    onComment: ignore,
    onDoctype: ignore,
    onCharacter: ignore,
    onNullCharacter: ignore,
    onWhitespaceCharacter: ignore,
    onEof: ignore,
  };
  const { Tokenizer } = loadParse5();
  return new Tokenizer({ sourceCodeLocationInfo: true }, { ...defaults, ...handlers });
}
