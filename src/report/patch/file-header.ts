import type { Change, FileContent, Plan } from "../../plan/types/plan.js";

/** Puts deletions first. After a rename to the same path, git would delete the renamed file instead. */
export function sortForPatch({ changes }: Plan): Change[] {
  return changes.toSorted((a, b) => Number(b.kind === "delete") - Number(a.kind === "delete"));
}

export function buildFileHeader(
  change: Change,
  quote: (path: string) => string,
): { lines: string[]; sides: [string, string] } {
  const to = "to" in change ? change.to : change.path;
  // A file that is too large to load is copied unchanged, so the patch names its source instead.
  const isNewFile = change.kind === "copy" && change.content.bytes !== undefined;
  const [a, b] = [quote(`a/${isNewFile ? to : change.path}`), quote(`b/${to}`)];
  const lines = [`diff --git ${a} ${b}`];
  if (isNewFile) lines.push(`new file mode ${gitModeOf(change.content)}`);
  else if (change.kind === "delete") lines.push(`deleted file mode ${gitModeOf(change.content)}`);
  else if (change.kind !== "edit")
    lines.push(`${change.kind} from ${quote(change.path)}`, `${change.kind} to ${quote(to)}`);
  return {
    lines,
    sides: [isNewFile ? "/dev/null" : a, change.kind === "delete" ? "/dev/null" : b],
  };
}

function gitModeOf({ symlink, mode }: FileContent): string {
  return symlink ? "120000" : mode & 0o100 ? "100755" : "100644";
}
