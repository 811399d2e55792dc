import * as v from "valibot";
import { messageOf } from "../../base/errors.js";
import { WORD_CHARACTER } from "../../text/words/word-edges.js";
import { withDescription, nonEmpty } from "../contract/keys.js";
import { parseKey, type CompileContext } from "../contract/kind.js";
import { explainCompileError } from "./foreign-syntax.js";
import { refusePosixClasses, translateRegex, findWordEdgeWarning } from "./translate.js";

export function regexSchema(description: string): v.GenericSchema<string | RegExp> {
  return withDescription(v.union([nonEmpty, v.instance(RegExp)]), description);
}

interface RegexOptions {
  readonly ignoreCase?: boolean | undefined;
  readonly dotAll?: boolean | undefined;
  readonly multiline?: boolean;
}

export function formatRegex(pattern: string | RegExp): string {
  if (typeof pattern !== "string") return `/${pattern.source}/`;
  const regex = tryCompile(pattern, "");
  return `/${regex instanceof RegExp ? regex.source : pattern}/`;
}

/** Compiles a global regex, in Unicode mode if it can. Foreign syntax is translated or refused. */
export function compileRegex(
  key: string,
  pattern: string | RegExp,
  options: RegexOptions,
  context: CompileContext,
): RegExp {
  const [source, ownFlags] =
    typeof pattern === "string" ? [pattern, ""] : [pattern.source, pattern.flags];
  if (source.includes("\b")) {
    const hint = "In YAML put the regex in single quotes. In JSON or JavaScript write \\\\b.";
    context.fail(key, "holds a backspace character, where \\b was probably meant", hint);
  }
  const [inlineFlags = ""] = /^(?:\(\?[ims]+\))+(?!$)/.exec(source) ?? [];
  const requestedFlags = ownFlags + inlineFlags;
  const flags = [
    "g",
    options.multiline ? "m" : "",
    options.ignoreCase || requestedFlags.includes("i") ? "i" : "",
    options.dotAll || requestedFlags.includes("s") ? "s" : "",
  ].join("");
  if (ownFlags.includes("v")) {
    parseKey(context, key, () => refusePosixClasses(source));
    return new RegExp(source, `${flags}v`);
  }
  const translated = parseKey(context, key, () => translateRegex(source.slice(inlineFlags.length)));
  const warning = findWordEdgeWarning(source);
  if (warning) context.notice(warning);
  const unicode = tryCompile(translated, `${flags}u`);
  // Only the legacy mode, without `u`, can repeat a lookahead or match half of a surrogate pair. A
  // regex that needs it gets it, unless it has a `\p{` or `\u{`, which that mode reads as letters.
  const needsLegacyMode =
    typeof unicode === "string" ||
    (/\\ud[89a-f]/i.test(source) && typeof tryCompile(source, "u") === "string");
  const legacy =
    needsLegacyMode && !/\\[pPu]\{/.test(translated) ? tryCompile(translated, flags) : undefined;
  const regex = legacy instanceof RegExp ? legacy : unicode;
  if (regex instanceof RegExp) return regex;
  return context.fail(key, `is not a valid regex: ${regex}`, explainCompileError(source, regex));
}

function tryCompile(source: string, flags: string): RegExp | string {
  try {
    return new RegExp(source, flags);
  } catch (error) {
    return messageOf(error).split(": ").at(-1) ?? "";
  }
}

export function restrictToWholeWords(regex: RegExp): RegExp {
  const character = /[uv]/.test(regex.flags)
    ? WORD_CHARACTER
    : String.raw`[\w\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\u1fff\u3040-\ud7ff\udc00-\udcff]`;
  const edge = `(?!(?<=${character})${character})`;
  return new RegExp(`${edge}(?:${regex.source})${edge}`, regex.flags);
}
