import { unquotePath } from "./quoting.js";

/** Lines of the old text, counted from 1. A `count` of 0 means the place after line `start`. */
export interface OldLines {
  readonly start: number;
  readonly count: number;
}

export interface PatchSection {
  /** The new path, if the file was renamed. */
  path: string;
  /** The start of the old blob's id. Absent if only the name or the mode changes. */
  oldId?: string | undefined;
  /** The lines that each hunk needs to find, context included. None for a binary file. */
  readonly hunks: OldLines[];
  /** The added lines, numbered as in the new text. `text` has one character for each byte. */
  readonly added: { readonly line: number; readonly text: string }[];
}

const HEADER = "diff --git ";
const RENAME = "rename to ";

/** `prefixed` says that paths start with a folder such as `a/`, which is then dropped. */
export function readPatch(patch: Buffer, { prefixed }: { prefixed: boolean }): PatchSection[] {
  const sections: PatchSection[] = [];
  let nextLine: number | undefined;
  for (const row of patch.toString("latin1").split("\n")) {
    const section = sections.at(-1);
    if (row.startsWith(HEADER)) {
      // Unless a rename follows, the two names are equally long, so the second is the latter half.
      const names = row.slice(HEADER.length);
      const path = unquotePath(names.slice((names.length + 1) / 2));
      sections.push({ path: prefixed ? path.replace(/^[^/]*\//, "") : path, hunks: [], added: [] });
      nextLine = undefined;
    } else if (!section) continue;
    else if (row.startsWith("@@ ")) {
      const [, start, count = "1", newStart] = /^@@ -(\d+)(?:,(\d+))? \+(\d+)/.exec(row) ?? [];
      section.hunks.push({ start: Number(start), count: Number(count) });
      nextLine = Number(newStart);
    } else if (nextLine === undefined) {
      section.oldId ??= /^index ([0-9a-f]+)\.\./.exec(row)?.[1];
      if (row.startsWith(RENAME)) section.path = unquotePath(row.slice(RENAME.length));
    } else if (row.startsWith("+")) section.added.push({ line: nextLine++, text: row.slice(1) });
    // Under diff.suppressBlankEmpty, an empty line of context has no space before it.
    else if (row.startsWith(" ") || row === "") nextLine++;
  }
  return sections;
}
