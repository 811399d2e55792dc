import type { Command } from "commander";
import { resolveRealFolder } from "../../files/disk/run-location.js";

export function addExamples(command: Command, ...examples: string[]): Command {
  const lines = examples.map((example) => `  repomend ${example}`);
  return command.addHelpText("after", `\nExamples:\n${lines.join("\n")}`);
}

/** Calls `run` with the command's flags and arguments. What it returns becomes the exit code. */
export function setAction<Flags>(
  command: Command,
  run: (flags: Flags, args: string[]) => Promise<number>,
): Command {
  return command.action(async () => {
    const flags = command.optsWithGlobals<{ cwd?: string }>();
    const cwd = resolveRealFolder(flags.cwd);
    process.exitCode ||= await run({ ...flags, cwd } as Flags, command.args);
  });
}
