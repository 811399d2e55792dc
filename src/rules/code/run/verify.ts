import { RepomendError } from "../../../base/errors.js";
import { sumEstimates, whenMemoryAllows } from "../../../base/limits/memory.js";
import { type ChangedRange, composeRanges } from "../../../text/diff/changed-ranges.js";
import type { Span, TextEdit } from "../../../text/edits.js";
import { countAtMost, formatLocation } from "../../../text/lines.js";
import type { TextFile } from "../../contract/matcher.js";
import { findNewErrors } from "../check/new-errors.js";
import { checkedTextsOf } from "../check/safe-fixes.js";
import { type Coverage, findScripts } from "../languages/coverage.js";
import { SearchLimitError } from "../syntax/parser-limits.js";
import { estimateTree, releaseIfLarge } from "../syntax/script.js";

/**
 * Throws if edits gave a file an error that it did not have. `findInFile` has checked its fixes as a
 * whole, so this only parses a script of which some were left out, or that has other edits too.
 */
export async function verifySyntax(
  ruleId: string,
  coverage: Coverage,
  [before, after]: readonly [TextFile, TextFile],
  edits: readonly TextEdit[],
): Promise<void> {
  const [oldScripts, scripts] = [findScripts(coverage, before), findScripts(coverage, after)];
  const isChecked = oldScripts.every(({ offset, text }, index) =>
    [text, checkedTextsOf(before).get(offset)].includes(scripts[index]?.text ?? ""),
  );
  if (isChecked && scripts.length === oldScripts.length) return;
  const changes = composeRanges([], edits);
  const estimate = sumEstimates(...scripts.map(estimateTree));
  const [error] = await whenMemoryAllows(estimate, () =>
    findNewErrors({ path: after.path, before: oldScripts, after: scripts, changes }),
  )
    .catch((thrown: unknown) => {
      if (!(thrown instanceof SearchLimitError)) throw thrown;
      throw new RepomendError("rule", `rule "${ruleId}" cannot check its fix of ${before.path}`, {
        details: [thrown.message],
        hint: "Exclude the file.",
      });
    })
    .finally(() => releaseIfLarge(estimate, before, after));
  if (!error) return;

  const place = error.places.at(-1) ?? { start: 0, end: 0 };
  const { start = 0, newStart = place.start } = findEditToBlame(changes, place) ?? {};
  const excerptStart = Math.max(after.text.lastIndexOf("\n", newStart - 1) + 1, newStart - 60);
  const [line = ""] = after.text.slice(excerptStart, newStart + 100).split(/\r?\n/);
  const location = formatLocation(before.path, before.text, start);
  throw new RepomendError("rule", `rule "${ruleId}" would leave a syntax error at ${location}`, {
    details: [line.trim()],
    hint: "Correct its replace, or narrow the rule with where, language or exclude.",
  });
}

/** Returns the first edit that touches an error, or else the last one before it, or else the first. */
function findEditToBlame(edits: readonly ChangedRange[], error: Span): ChangedRange | undefined {
  const count = countAtMost(edits, error.start, ({ newStart }) => newStart);
  const [previous, next] = [edits[count - 1], edits[count]];
  if (previous && previous.newEnd >= error.start) return previous;
  return next && next.newStart <= error.end ? next : (previous ?? next);
}
