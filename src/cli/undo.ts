import { undo } from "../apply/undo.js";
import { pluralize, truncateList } from "../text/wording.js";
import type { GlobalFlags } from "./flags.js";
import { supervision, withCleanUp } from "./interrupt.js";
import { print } from "./output.js";
import { reportRecovery } from "./writing.js";

export async function runUndo(_args: readonly string[], { cwd }: GlobalFlags): Promise<number> {
  const result = await withCleanUp(() => undo({ cwd, ...supervision }));
  if (result.kind === "recovered") reportRecovery(result.notices);
  else if (result.paths.length === 0) {
    print(
      `The write from ${ago(result.time)} was already reverted. Run undo again for the one before.`,
    );
  } else {
    const what =
      truncateList(result.rules, 5).join(", ") ||
      `the write to ${truncateList(result.paths, 2).join(", ")}`;
    print(
      `Undid ${what}, from ${ago(result.time)}: ${pluralize(result.paths.length, "file")} back as before.`,
    );
  }
  return 0;
}

function ago(time: string): string {
  const minutes = Math.floor((Date.now() - Date.parse(time)) / 60_000);
  if (minutes < 1) return "a moment ago";
  if (minutes < 120) return `${pluralize(minutes, "minute")} ago`;
  return `${minutes < 2880 ? pluralize(Math.floor(minutes / 60), "hour") : pluralize(Math.floor(minutes / 1440), "day")} ago`;
}
