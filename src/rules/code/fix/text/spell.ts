// Spells text for a literal. Each spelling is read back, together with the text on both its sides,
// and is only used if all three still have their values.
import {
  JSX_TEXT,
  jsString,
  SOURCE_TEXT,
  type TextSyntax,
  type TextUnit,
  UNKNOWN,
  withStrayBackslashes,
} from "./syntaxes.js";

/** Text, as it is written in some literal. */
export interface WrittenText {
  readonly raw: string;
  readonly syntax: TextSyntax;
}

/** The literal's text on either side of a place in it, as it is written. */
export interface Neighbours {
  readonly before: string;
  readonly after: string;
}

export const NO_NEIGHBOURS: Neighbours = { before: "", after: "" };

const INVISIBLE = /(?![ \n])[\p{Cc}\p{Cf}\p{Z}]/u;

export function valueOf({ raw, syntax }: WrittenText): string {
  return syntax
    .split(raw)
    .map(({ value }) => value)
    .join("");
}

export function readsAs(value: string, text: WrittenText, { before, after }: Neighbours): boolean {
  const read = (raw: string): string => valueOf({ ...text, raw });
  const joined = before + text.raw + after;
  return text.syntax.canHold(joined) && read(joined) === read(before) + value + read(after);
}

/** Returns the spelling that is closest to the old one, or undefined if the literal has none. */
export function respell(
  text: WrittenText,
  syntax: TextSyntax,
  neighbours: Neighbours = NO_NEIGHBOURS,
): string | undefined {
  const value = valueOf(text);
  const fits = (raw: string): boolean => readsAs(value, { raw, syntax }, neighbours);
  if (fits(text.raw)) return text.raw;
  const escape = (unit: TextUnit): string => {
    const [first = "", ...rest] = unit.value;
    if (first === UNKNOWN || first === "") return unit.raw;
    const tail = rest.map((value) => spell({ raw: value, value })).join("");
    return (syntax.escape?.(first) ?? first) + tail;
  };
  const spell = (unit: TextUnit): string => {
    const spellings = INVISIBLE.test(unit.value) ? [unit.raw] : [unit.raw, unit.value];
    const isRight = (raw: string): boolean =>
      !raw.startsWith(UNKNOWN) && readsAs(unit.value, { raw, syntax }, NO_NEIGHBOURS);
    return spellings.find(isRight) ?? escape(unit);
  };
  const units = text.syntax.split(text.raw);
  // Units that are right alone can still join up, as `$` and `{` or `&` and `lt;` do.
  const escapePolicies: ((unit: TextUnit, index: number) => boolean)[] = [
    () => false,
    ({ value }) => /^[$&\\\0]$/.test(value),
    ({ value }, index) => index === 0 || /^[$&\\\0]$/.test(value),
  ];
  for (const mustEscape of escapePolicies) {
    const raw = units.map((unit, at) => (mustEscape(unit, at) ? escape(unit) : spell(unit)));
    if (fits(raw.join(""))) return raw.join("");
  }
  const real = withStrayBackslashes(value) ?? value;
  return real === value
    ? undefined
    : respell({ raw: real, syntax: SOURCE_TEXT }, syntax, neighbours);
}

/** Returns a JavaScript string literal with the text's value. */
export function quoteForJs(text: WrittenText): string | undefined {
  const value = valueOf(text);
  const quote = value.includes('"') && !value.includes("'") ? "'" : '"';
  const raw = respell(text, jsString(quote));
  return raw === undefined ? undefined : quote + raw + quote;
}

export function leadingJsxText(children: string): string {
  return /^[^<{]*/.exec(children)?.[0] ?? "";
}

export function trailingJsxText(children: string): string {
  let start = children.length;
  while (start > 0 && !">}".includes(children.charAt(start - 1))) start--;
  return children.slice(start);
}

export function hasNoTextAtEnds({ head, lastChar }: { head: string; lastChar: string }): boolean {
  return /^[<{]/.test(head) && /[>}]/.test(lastChar);
}

/** Keeps the text at either end of some JSX children from gaining or losing white space. */
export function joinJsxChildren(children: string, { before, after }: Neighbours): string {
  const first = leadingJsxText(children);
  if (first === children) return joinJsxText(children, { before, after });
  const last = trailingJsxText(children);
  return (
    joinJsxText(first, { before, after: "" }) +
    children.slice(first.length, children.length - last.length) +
    joinJsxText(last, { before: "", after })
  );
}

function joinJsxText(raw: string, neighbours: Neighbours): string {
  // The grammar allows a `>` in text. It is no reason to touch that text.
  if (!JSX_TEXT.canHold(neighbours.before + raw + neighbours.after)) return raw;
  // A line break on both sides of a seam would leave a blank line.
  let trimmed = /\n[ \t]*$/.test(neighbours.before)
    ? raw.replace(/^[ \t]*\r?\n[ \t\r\n]*/, "")
    : raw;
  if (/^[ \t]*\r?\n/.test(neighbours.after)) trimmed = trimmed.replace(/\r?\n[ \t]*$/, "");
  const text = { raw, syntax: JSX_TEXT };
  if (readsAs(valueOf(text), { ...text, raw: trimmed }, neighbours)) return trimmed;
  const spelt = respell(text, JSX_TEXT, neighbours);
  if (spelt !== undefined) return spelt;
  const quoted = quoteForJs(text);
  return quoted === undefined ? `{""}${raw}{""}` : `{${quoted}}`;
}
