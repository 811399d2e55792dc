import { nameToBytes } from "../base/paths.js";
import { parseTemplate } from "../text/path-template.js";
import { escapeControls } from "../text/terminal-escapes.js";
import type { SelectionFlags } from "./flags.js";
import { print, write } from "./output.js";
import { exitCodeOf } from "./results.js";
import { selectedFiles } from "./selected.js";

interface ListFlags extends SelectionFlags {
  readonly null?: boolean;
  readonly count?: boolean;
  readonly template?: string;
}

export async function runList(paths: readonly string[], flags: ListFlags): Promise<number> {
  const template = parseTemplate(flags.template ?? "{path}");
  const { files, skipped } = await selectedFiles(paths, flags);
  const shown = (text: string): string =>
    process.stdout.isTTY ? escapeControls(text, "\t") : text;
  const rows = files.map(
    (path, at) => shown(template.render({ path, n: at + 1 })) + (flags.null ? "\0" : "\n"),
  );
  if (flags.count) print(String(files.length));
  else write(nameToBytes(rows.join("")));
  return exitCodeOf([], skipped, flags);
}
