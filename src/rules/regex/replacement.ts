import { type LineEnding, withLineEnding } from "../../text/lines.js";
import { parseFilters } from "../../text/template-filters.js";
import { pluralize } from "../../text/wording.js";
import { parseKey, type CompileContext } from "../contract/kind.js";
import { callForString } from "../contract/user-function.js";

/** Called as `String.prototype.replace` calls one: with the match, then each group. */
export type RegexReplacer = (match: string, ...groups: string[]) => string;

/** Gives the new text for a match in the file at `path`. */
export type Replacement = (match: RegExpExecArray, path: string, ending: LineEnding) => string;

export function compileReplacement(
  replace: string | RegexReplacer,
  regex: RegExp,
  context: CompileContext,
): Replacement {
  if (typeof replace === "function") {
    return (match, path, ending) => {
      const more = [match.index, match.input, ...(match.groups ? [match.groups] : [])];
      const call = (): unknown => Reflect.apply(replace, undefined, [...match, ...more]);
      const text = callForString(context.id, path, call);
      return text === match[0] ? text : withLineEnding(text, ending);
    };
  }
  const probe = new RegExp(`|${regex.source}`, regex.flags).exec("");
  const count = (probe?.length ?? 1) - 1;
  const names = Object.keys(probe?.groups ?? {});

  const group = (token: string, name: string): ((match: RegExpExecArray) => string) => {
    if (name === "&") return (match) => match[0];
    if (names.includes(name)) return (match) => match.groups?.[name] ?? "";
    const number = /^\d+$/.test(name) ? Number(name) : 0;
    if (number >= 1 && number <= count) return (match) => match[number] ?? "";
    const has = /^\d+$/.test(name) ? pluralize(count, "group") : "no group of that name";
    return context.fail(
      "replace",
      `uses ${token}, but the regex has ${has}`,
      "Put the part to keep in parentheses. $& is the whole match, and $$ is a dollar sign.",
    );
  };

  const pieces = replace.split(/(\$(?:[$&]|\d\d?|<[^>]*>))/);
  const parts = pieces.map((piece, index): Replacement => {
    if (index % 2 === 0) return (_match, _path, ending) => withLineEnding(piece, ending);
    if (piece === "$$") return () => "$";
    if (piece.startsWith("$<")) {
      const [name = "", ...filters] = piece.slice(2, -1).split("|");
      const value = group(piece, name === "0" ? "&" : name);
      const filter = parseKey(context, "replace", () => parseFilters(filters));
      return (match) => filter(value(match));
    }
    // As in JavaScript, `$10` is group 1 and a zero unless there are ten groups.
    const cut = Number(piece.slice(1)) > count ? 2 : piece.length;
    const value = group(piece, piece.slice(1, cut));
    return (match) => value(match) + piece.slice(cut);
  });
  return (match, path, ending) => parts.map((part) => part(match, path, ending)).join("");
}
