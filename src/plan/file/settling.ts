// Rules run again and again until they change nothing. These are the limits on that.
import { RepomendError } from "../../base/errors.js";
import type { Finding } from "../../rules/contract/matcher.js";
import { truncateList } from "../../text/messages/wording.js";
import type { FileState } from "./file-state.js";

const MAX_PASSES = 10;

/** A file that a rule changed in the latest pass. */
export interface UnsettledFile {
  readonly path: string;
  readonly ruleId: string;
}

/** Repeats a pass, numbered from 1, until it returns no file. */
export async function repeatUntilSettled(
  runPass: (pass: number) => Promise<readonly UnsettledFile[]>,
): Promise<void> {
  for (let pass = 1; ; pass++) {
    const unsettled = await runPass(pass);
    if (unsettled.length === 0) return;
    if (pass === MAX_PASSES) throw notSettling(unsettled, `after ${MAX_PASSES} passes`);
  }
}

/** A rule that multiplies its own matches would run out of memory before it ran out of passes. */
export function refuseRunawayGrowth(
  ruleId: string,
  pass: number,
  { text, original }: FileState,
  findings: readonly Finding[],
): void {
  if (pass <= 2 || text.length <= original.text.length) return;
  const fixes = findings.filter(({ edits }) => edits).length;
  if (fixes > 50_000 || (fixes > 0 && text.length > 2 ** 27))
    throw notSettling([{ path: original.path, ruleId }], "and the file keeps growing");
}

function notSettling(files: readonly UnsettledFile[], when: string): RepomendError {
  const ids = [...new Set(files.map(({ ruleId }) => `"${ruleId}"`))];
  const subject = ids.length === 1 ? `rule ${ids.join()} does` : `rules ${ids.join(", ")} do`;
  return new RepomendError("rule", `${subject} not settle: there is still more to change ${when}`, {
    details: truncateList(files.map(({ path }) => path)),
    hint: "Its result matches it again, or another rule undoes it. Narrow the pattern, or set once: true for a one-pass migration.",
  });
}
