// Compares what the names mean on the lines that two versions of a script have in common.
import { addToGroup } from "../../base/multimap.js";
import { findKeptLines } from "../../text/diff/line-edits.js";
import { countAtMost, findLineStarts, splitLines, stripEnding } from "../../text/lines.js";
import { importsOf } from "./bindings.js";
import type { AnalysedScript } from "./scopes.js";

const [GLOBAL, LOCAL] = ["global", "local"];

/**
 * Whether a name that is imported or global in `script` means something else in `copy`. On the lines
 * that `script` shares with `other`, which no fix touched, only a variable that hides it counts.
 */
export async function changesMeaning(
  script: AnalysedScript,
  copy: AnalysedScript,
  other: AnalysedScript,
): Promise<boolean> {
  const [inCopy, inOther] = await Promise.all([pairLines(script, copy), pairLines(script, other)]);
  const copyMeanings = readMeanings(copy);
  return [...readMeanings(script)].some(([line, names]) => {
    const counterparts = copyMeanings.get(inCopy.get(line) ?? -1) ?? [];
    return names.some(({ column, meaning }) => {
      const now = counterparts.find((name) => name.column === column)?.meaning ?? meaning;
      return meaning !== LOCAL && now !== meaning && (now === LOCAL || !inOther.has(line));
    });
  });
}

async function pairLines(a: AnalysedScript, b: AnalysedScript): Promise<Map<number, number>> {
  const linesOf = ({ text }: AnalysedScript): string[] => splitLines(text).map(stripEnding);
  return new Map(await findKeptLines(linesOf(a), linesOf(b)));
}

/** Lists the references on each line. */
function readMeanings(script: AnalysedScript): Map<number, { column: number; meaning: string }[]> {
  const starts = findLineStarts(script.text);
  const byLine = new Map<number, { column: number; meaning: string }[]>();
  const add = (offset: number, meaning: string): void => {
    const line = countAtMost(starts, offset, (start) => start) - 1;
    addToGroup(byLine, line, { column: offset - (starts[line] ?? 0), meaning });
  };
  const imported = new Map(
    importsOf(script).bindings.map(({ variable, specifier, path }) => [
      variable,
      JSON.stringify([specifier, ...path]),
    ]),
  );
  for (const { start } of script.freeNames) add(start, GLOBAL);
  for (const variable of script.variables)
    for (const { identifier } of variable.references)
      add(identifier.start, imported.get(variable) ?? LOCAL);
  return byLine;
}
