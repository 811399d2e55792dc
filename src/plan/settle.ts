import { RepomendError } from "../base/errors.js";
import type { Finding } from "../rules/contract/matcher.js";
import { truncateList } from "../text/wording.js";
import type { Draft } from "./draft.js";
import type { OverlayFile } from "./overlay.js";
import type { Turn } from "./run.js";

const MOST_PASSES = 10;

/** Repeats a pass until it changes none of the files. With `repeats` false there is only one. */
export async function settle(
  files: readonly OverlayFile[],
  repeats: boolean,
  onePass: (pass: number) => Promise<void>,
): Promise<void> {
  for (let pass = 1; ; pass++) {
    await onePass(pass);
    const restless = files.filter((file) => file.changed?.pass === pass);
    if (!repeats || restless.length === 0) return;
    if (pass === MOST_PASSES) throw unsettled(restless, `after ${MOST_PASSES} passes`);
  }
}

/** A rule that multiplies its own matches would use up the memory before it used up its passes. */
export function refuseRunaway(
  turn: Turn,
  file: OverlayFile,
  draft: Draft,
  findings: readonly Finding[],
): void {
  if (turn.pass <= 2 || draft.text.length <= draft.original.text.length) return;
  const fixes = findings.filter(({ edits }) => edits).length;
  if (fixes > 50_000 || (fixes > 0 && draft.text.length > 2 ** 27)) {
    throw unsettled([{ ...file, changed: turn }], "and the file keeps growing");
  }
}

function unsettled(files: readonly OverlayFile[], when: string): RepomendError {
  const ids = [...new Set(files.map(({ changed }) => `"${changed?.rule.id}"`))];
  const subject = ids.length === 1 ? `rule ${ids.join()} does` : `rules ${ids.join(", ")} do`;
  return new RepomendError("rule", `${subject} not settle: there is still more to change ${when}`, {
    details: truncateList(files.map(({ firstPath }) => firstPath)),
    hint: "Its result matches it again, or another rule undoes it. Narrow the pattern, or set once: true for a one-pass migration.",
  });
}
