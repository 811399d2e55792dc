import * as v from "valibot";
import { messageOf } from "../../errors.js";
import { described, nonEmpty } from "../keys.js";
import type { CompileContext } from "../kind.js";
import { WORD_CHARACTER } from "../word-edges.js";

export function regexSource(text: string): v.GenericSchema<string | RegExp> {
  return described(v.union([nonEmpty, v.instance(RegExp)]), text);
}

export interface RegexOptions {
  readonly word?: boolean | undefined;
  readonly ignoreCase?: boolean | undefined;
  readonly dotAll?: boolean | undefined;
  readonly multiline?: boolean;
}

/** A global regex, with the `u` flag where it compiles so. */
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
  const flags = [
    "g",
    options.multiline ? "m" : "",
    options.ignoreCase || own.includes("i") ? "i" : "",
    options.dotAll || own.includes("s") ? "s" : "",
  ].join("");
  try {
    return new RegExp(source, flags + (own.includes("v") ? "v" : "u"));
  } catch {
    try {
      return new RegExp(source, flags);
    } catch (error) {
      return context.fail(
        key,
        `is not a valid regex: ${messageOf(error).split(": ").at(-1)}`,
        source.startsWith("*")
          ? "It looks like a glob. As a regex, *.ts is \\.ts$, and any text is .*"
          : "Put a backslash before each of ( ) [ ] { } . * + ? | ^ $ that stands for itself.",
      );
    }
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
