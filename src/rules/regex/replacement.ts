import { type LineEnding, withLineEnding } from "../../text/lines.js";
import { pluralize } from "../../text/messages/wording.js";
import { parseFilters } from "../../text/templates/filters.js";
import { parseKey, type CompileContext } from "../contract/kind.js";
import { callForString } from "../contract/user-function.js";

/** Called as `String.prototype.replace` calls one: with the match, then each group. */
export type RegexReplacer = (match: string, ...groups: string[]) => string;

/** Returns the new text for a match in the file at `path`. */
type RenderReplacement = (match: RegExpExecArray, path: string, ending: LineEnding) => string;

export function compileReplacement(
  replace: string | RegexReplacer,
  regex: RegExp,
  context: CompileContext,
): RenderReplacement {
  if (typeof replace === "function") {
    return (match, path, ending) => {
      const extraArguments = [match.index, match.input, ...(match.groups ? [match.groups] : [])];
      const call = (): unknown => Reflect.apply(replace, undefined, [...match, ...extraArguments]);
      const text = callForString(context.id, path, call);
      return text === match[0] ? text : withLineEnding(text, ending);
    };
  }
  // An empty alternative always matches, and that match shows which groups the regex has.
  const emptyMatch = new RegExp(`|${regex.source}`, regex.flags).exec("");
  const groupCount = (emptyMatch?.length ?? 1) - 1;
  const names = Object.keys(emptyMatch?.groups ?? {});

  const groupReader = (token: string, name: string): ((match: RegExpExecArray) => string) => {
    if (name === "&") return (match) => match[0];
    if (names.includes(name)) return (match) => match.groups?.[name] ?? "";
    const number = /^\d+$/.test(name) ? Number(name) : 0;
    if (number >= 1 && number <= groupCount) return (match) => match[number] ?? "";
    const available = /^\d+$/.test(name) ? pluralize(groupCount, "group") : "no group of that name";
    const hint =
      "Put the part to keep in parentheses. $& is the whole match, and $$ is a dollar sign.";
    return context.fail("replace", `uses ${token}, but the regex has ${available}`, hint);
  };

  const pieces = replace.split(/(\$(?:[$&]|\d\d?|<[^>]*>))/);
  const parts = pieces.map((piece, index): RenderReplacement => {
    if (index % 2 === 0) return (_match, _path, ending) => withLineEnding(piece, ending);
    if (piece === "$$") return () => "$";
    if (piece.startsWith("$<")) {
      const [name = "", ...filters] = piece.slice(2, -1).split("|");
      const readGroup = groupReader(piece, name === "0" ? "&" : name);
      const filter = parseKey(context, "replace", () => parseFilters(filters));
      return (match) => filter(readGroup(match));
    }
    // As in JavaScript, `$10` is group 1 and a zero unless there are ten groups.
    const nameEnd = Number(piece.slice(1)) > groupCount ? 2 : piece.length;
    const readGroup = groupReader(piece, piece.slice(1, nameEnd));
    return (match) => readGroup(match) + piece.slice(nameEnd);
  });
  return (match, path, ending) => parts.map((part) => part(match, path, ending)).join("");
}
