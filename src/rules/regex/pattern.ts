import * as v from "valibot";
import { messageOf } from "../../base/errors.js";
import { WORD_CHARACTER } from "../../text/word-edges.js";
import { withDescription, nonEmpty } from "../contract/keys.js";
import { parseKey, type CompileContext } from "../contract/kind.js";
import { explainCompileError } from "./foreign-syntax.js";
import { refusePosixClasses, translateRegex, warnOfWordEdges } from "./translate.js";

export function regexSource(text: string): v.GenericSchema<string | RegExp> {
  return withDescription(v.union([nonEmpty, v.instance(RegExp)]), text);
}

export interface RegexOptions {
  readonly word?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
  readonly dotAll?: boolean | undefined;
  readonly multiline?: boolean;
}

/** The regex as its author wrote it, for messages. */
export function showRegex(given: string | RegExp): string {
  if (typeof given !== "string") return `/${given.source}/`;
  try {
    return `/${new RegExp(given).source}/`;
  } catch {
    return `/${given}/`;
  }
}

/** A global regex in Unicode mode. Another dialect's syntax is translated or refused. */
export function compileRegex(
  key: string,
  given: string | RegExp,
  options: RegexOptions,
  context: CompileContext,
): RegExp {
  const { source, flags: own } = typeof given === "string" ? { source: given, flags: "" } : given;
  if (source.includes("\b")) {
    context.fail(
      key,
      "holds a backspace character, where \\b was probably meant",
      "In YAML put the regex in single quotes. In JSON or JavaScript write \\\\b.",
    );
  }
  const [inline = ""] = /^(?:\(\?[ims]+\))+(?!$)/.exec(source) ?? [];
  const asked = own + inline;
  const flags = [
    "g",
    options.multiline ? "m" : "",
    options.ignoreCase || asked.includes("i") ? "i" : "",
    options.dotAll || asked.includes("s") ? "s" : "",
  ].join("");
  if (own.includes("v")) {
    parseKey(context, key, () => refusePosixClasses(source));
    return new RegExp(source, `${flags}v`);
  }
  const translated = parseKey(context, key, () => translateRegex(source.slice(inline.length)));
  const warning = warnOfWordEdges(source);
  if (warning) context.notice(warning);
  const unicode = tryRegex(translated, `${flags}u`);
  // Only the older mode can repeat a lookahead, or match half of a surrogate pair. A pattern that is
  // written for that mode keeps it, unless it has an escape that the mode would read as letters.
  const wantsOlderMode =
    typeof unicode === "string" ||
    (/\\ud[89a-f]/i.test(source) && typeof tryRegex(source, "u") === "string");
  const older =
    wantsOlderMode && !/\\[pPu]\{/.test(translated) ? tryRegex(translated, flags) : undefined;
  const regex = older instanceof RegExp ? older : unicode;
  if (regex instanceof RegExp) return regex;
  return context.fail(key, `is not a valid regex: ${regex}`, explainCompileError(source, regex));
}

/** The regex, or why it does not compile. */
function tryRegex(source: string, flags: string): RegExp | string {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    return messageOf(error).split(": ").at(-1) ?? "";
  }
}

/** The regex, kept from starting or ending inside a word. */
export function wholeWords(regex: RegExp): RegExp {
  const character = /[uv]/.test(regex.flags)
    ? WORD_CHARACTER
    : String.raw`[\w\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\ud7ff\udc00-\udcff]`;
  const edge = `(?!(?<=${character})${character})`;
  return new RegExp(`${edge}(?:${regex.source})${edge}`, regex.flags);
}
