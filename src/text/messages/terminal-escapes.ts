import { once } from "../../base/memoize.js";

// Control characters, the marks that reorder a line, and bytes of an unknown encoding.
const UNSAFE = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

function escape(character: string): string {
  if (character === "\n") return "\\n";
  if (character === "\r") return "\\r";
  if (character === "\t") return "\\t";
  const code = character.charCodeAt(0);
  return code < 0x100 || code >> 8 === 0xdc
    ? `\\x${(code & 255).toString(16).padStart(2, "0")}`
    : `\\u${code.toString(16)}`;
}

/**
 * Makes a text into one line with no terminal control characters and no CI runner's `##` command.
 * Characters in `keep` are not escaped. Appending to a text never changes how its start is escaped.
 */
export function escapeControls(text: string, keep: string = ""): string {
  const visible = text.replace(UNSAFE, (char) => (keep.includes(char) ? char : escape(char)));
  return escapeRunnerCommands(visible, "\\x5b");
}

// Runners written in .NET may compare text by culture, which ignores invisible characters.
const INVISIBLE = String.raw`\p{Default_Ignorable_Code_Point}`;
/** A regex for `word` that allows invisible characters after each of its own. */
const loosely = (word: string): string => [...word, ""].join(`${INVISIBLE}*`);

const COMMAND_PREFIX = `${loosely("##")}(?:${loosely("vso")}|${loosely("teamcity")})?`;
const bracketCommand = once(() => new RegExp(String.raw`\[(?<=${COMMAND_PREFIX}\[)`, "giu"));
const colonCommand = once(
  () => new RegExp(String.raw`^([\s${INVISIBLE}]*):(?=${INVISIBLE}*:)`, "u"),
);

/**
 * Replaces the bracket of `##[`, `##vso[` and `##teamcity[`. GitHub Actions, Azure Pipelines and
 * TeamCity obey these wherever they stand in a line of a job's output.
 */
export function escapeRunnerCommands(text: string, escapedBracket: string): string {
  return text.includes("#") ? text.replace(bracketCommand(), escapedBracket) : text;
}

/** Replaces the first colon of a line that opens with `::`, which GitHub Actions would obey. */
export function escapeLeadingColons(line: string, escapedColon: string): string {
  return line.replace(colonCommand(), (_, indent: string) => indent + escapedColon);
}

/** `escapeControls` for the start of a line. A leading `::` is part of a path, so it gets a `./`. */
export function escapeLine(text: string, keep: string = ""): string {
  return escapeLeadingColons(escapeControls(text, keep), "./:");
}
