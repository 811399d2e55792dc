import type { Command } from "commander";
import { pluralize, truncateList } from "../../text/messages/wording.js";
import { addExamples, setAction } from "../options/command.js";
import type { GlobalFlags } from "../options/flags.js";
import { progressOptions, withDelayedExit } from "../terminal/interrupt.js";
import { print, timeStep } from "../terminal/output.js";

export function addUndo(program: Command): void {
  const summary = "take back the last write; run it again for the one before";
  setAction(addExamples(program.command("undo").description(summary), "undo"), runUndo);
}

async function runUndo({ cwd }: GlobalFlags): Promise<number> {
  const { undo } = await import("../../apply/undo.js");
  const { reportRecovery } = await import("../steps/write-plan.js");
  const options = { cwd, ...progressOptions };
  const result = await timeStep("undo", () => withDelayedExit(() => undo(options)));
  if (result.kind === "recovered") reportRecovery(result.notices);
  else print(describeUndo(result.rules, result.paths, describeAge(result.time)));
  return 0;
}

function describeUndo(rules: readonly string[], paths: readonly string[], age: string): string {
  if (paths.length === 0)
    return `The write from ${age} was already reverted. Run undo again for the one before.`;
  const subject =
    truncateList(rules, 5).join(", ") || `the write to ${truncateList(paths, 2).join(", ")}`;
  return `Undid ${subject}, from ${age}: ${pluralize(paths.length, "file")} back as before.`;
}

function describeAge(time: string): string {
  const minutes = Math.floor((Date.now() - Date.parse(time)) / 60_000);
  if (minutes < 1) return "a moment ago";
  if (minutes < 120) return `${pluralize(minutes, "minute")} ago`;
  const hours = Math.floor(minutes / 60);
  return `${hours < 48 ? pluralize(hours, "hour") : pluralize(Math.floor(hours / 24), "day")} ago`;
}
