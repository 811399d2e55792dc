/**
 * Returns a warning for each part of a valid `regex` or `rename` rule that looks like another tool's
 * syntax. A config's rule would be warned of on every run, so it gets only the near-certain ones.
 */
export function findRegexWarnings(
  written: Readonly<Record<string, unknown>>,
  isOneOff: boolean,
): string[] {
  const pattern = written.regex ?? written.rename;
  const source = pattern instanceof RegExp ? pattern.source : pattern;
  if (typeof source !== "string") return [];
  const replace = typeof written.replace === "string" ? written.replace : "";
  const warnings: string[] = [];
  if (!isOneOff && !written.part && /^\/.+\/[gimsu]*$/.test(source))
    warnings.push(
      "the slashes around the regex are matched as text. Drop them, or write \\/ if meant.",
    );
  const usesGroups = /\$[\d&<]/.test(replace);
  const group = /(?<!\\)\\([1-9])/.exec(replace)?.[1];
  if (group && source.includes("(") && !usesGroups)
    warnings.push(`\\${group} in the replacement is plain text. For the group, write $${group}.`);
  if (!isOneOff) return warnings;
  if (!usesGroups && !source.includes("&") && /&(?<!&&| &(?= ))(?!&|#?\w+[;=])/.test(replace))
    warnings.push("& in the replacement is plain text. For the whole match, write $&.");
  const escape = /(?<!\\)\\[nt]/.exec(replace)?.[0];
  if (escape && written.regex !== undefined) {
    warnings.push(
      `${escape} in the replacement is plain text. For the character, have the shell make it: $'${escape}'.`,
    );
  }
  return warnings;
}
