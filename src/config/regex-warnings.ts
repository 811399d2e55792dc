/**
 * What in a valid `regex` or `rename` rule reads as another tool's syntax, as sentences. A standing
 * rule is asked on every run, so it hears only of those that are next to never meant.
 */
export function regexWarnings(
  written: Readonly<Record<string, unknown>>,
  oneOff: boolean,
): string[] {
  const pattern = written.regex ?? written.rename;
  const source = pattern instanceof RegExp ? pattern.source : pattern;
  if (typeof source !== "string") return [];
  const replace = typeof written.replace === "string" ? written.replace : "";
  const slips: string[] = [];
  if (!oneOff && !written.part && /^\/.+\/[gimsu]*$/.test(source)) {
    slips.push(
      "the slashes around the regex are matched as text. Drop them, or write \\/ if meant.",
    );
  }
  const usesGroups = /\$[\d&<]/.test(replace);
  const group = /(?<!\\)\\([1-9])/.exec(replace)?.[1];
  if (group && source.includes("(") && !usesGroups) {
    slips.push(`\\${group} in the replacement is plain text. For the group, write $${group}.`);
  }
  if (!oneOff) return slips;
  if (!usesGroups && !source.includes("&") && /&(?<!&&| &(?= ))(?!&|#?\w+[;=])/.test(replace)) {
    slips.push("& in the replacement is plain text. For the whole match, write $&.");
  }
  const escape = /(?<!\\)\\[nt]/.exec(replace)?.[0];
  if (escape && written.regex !== undefined) {
    slips.push(
      `${escape} in the replacement is plain text. For the character, have the shell make it: $'${escape}'.`,
    );
  }
  return slips;
}
