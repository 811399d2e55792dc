import type { Command } from "commander";
import { nameToBytes } from "../../base/paths.js";
import { escapeControls } from "../../text/messages/terminal-escapes.js";
import { addExamples, setAction } from "../options/command.js";
import { type SelectionFlags, withSelectionFlags } from "../options/flags.js";
import { decideExitCode } from "../steps/print-results.js";
import { print, printRaw } from "../terminal/output.js";

interface ListFlags extends SelectionFlags {
  readonly null?: boolean;
  readonly count?: boolean;
  readonly template?: string;
}

export function addList(program: Command): void {
  const command = program
    .command("list")
    .description("print the selected files")
    .argument("[paths...]")
    .option("-0, --null", "end each with a NUL, not a line feed")
    .option("--count", "print only how many")
    .option("--template <template>", "print each through a path template");
  addExamples(command, "list --containing TODO --lacking FIXED", "list --since main -0");
  setAction(withSelectionFlags(command), runList);
}

async function runList(flags: ListFlags, paths: readonly string[]): Promise<number> {
  const { parseTemplate } = await import("../../text/templates/path-template.js");
  const { listSelectedFiles } = await import("../steps/select-files.js");
  const template = parseTemplate(flags.template ?? "{path}");
  const { files, skipped } = await listSelectedFiles(flags, paths);
  const rows = files.map((path, index) => {
    const row = template.render({ path, n: index + 1 });
    return (process.stdout.isTTY ? escapeControls(row, "\t") : row) + (flags.null ? "\0" : "\n");
  });
  if (flags.count) print(String(files.length));
  else printRaw(nameToBytes(rows.join("")));
  return decideExitCode(flags, skipped);
}
