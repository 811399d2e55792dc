import { RepomendError } from "../../errors.js";
import type { Span, TextEdit } from "../../text/edits.js";
import { countUpTo, placeOf } from "../../text/lines.js";
import type { TextFile } from "../matcher.js";
import { type Coverage, scriptsIn } from "./languages.js";
import { faultsOf, type SyntaxFault } from "./syntax/errors.js";

async function faultsIn(coverage: Coverage, file: TextFile): Promise<SyntaxFault[]> {
  const lists = await Promise.all(
    scriptsIn(coverage, file).map(async (script) =>
      (await faultsOf(script)).map((fault) => ({
        ...fault,
        start: fault.start + script.offset,
        end: fault.end + script.offset,
      })),
    ),
  );
  return lists.flat();
}

/** Throws when edits gave a file a syntax error that it did not have. */
export async function verifySyntax(
  id: string,
  coverage: Coverage,
  [before, after]: readonly [TextFile, TextFile],
  edits: readonly TextEdit[],
): Promise<void> {
  const faults = await faultsIn(coverage, after);
  if (faults.length === 0) return;
  const old = await faultsIn(coverage, before);

  let growth = 0;
  const newStarts = edits.map((edit) => {
    const start = edit.start + growth;
    growth += edit.text.length - (edit.end - edit.start);
    return start;
  });
  const editBefore = (offset: number): number => countUpTo(newStarts, offset) - 1;
  const formerly = (offset: number): number => {
    const index = editBefore(offset);
    const edit = edits[index];
    if (!edit) return offset;
    const past = offset - (newStarts[index] ?? 0) - edit.text.length;
    return past < 0 ? edit.start : edit.end + past;
  };

  const unmatched = new Map<string, number>();
  for (const { signature } of old) unmatched.set(signature, (unmatched.get(signature) ?? 0) + 1);
  const fresh = faults.find(({ signature, start, end }) => {
    const left = unmatched.get(signature) ?? 0;
    unmatched.set(signature, left - 1);
    if (left > 0) return false;
    // An old error reads differently once a fix inside it is made, but there are no more errors.
    const place: Span = { start: formerly(start), end: formerly(end) };
    const inOld = old.some((fault) => fault.start <= place.end && place.start <= fault.end);
    return !inOld || faults.length > old.length;
  });
  if (!fresh) return;

  const first = editBefore(fresh.start);
  const touches = (newStarts[first] ?? -1) + (edits[first]?.text.length ?? 0) >= fresh.start;
  const blamed = Math.max(
    0,
    !touches && (newStarts[first + 1] ?? Infinity) <= fresh.end ? first + 1 : first,
  );
  const at = newStarts[blamed] ?? fresh.start;
  const from = Math.max(after.text.lastIndexOf("\n", at - 1) + 1, at - 60);
  const [line = ""] = after.text.slice(from, at + 100).split(/\r?\n/);
  const place = placeOf(before.path, before.text, edits[blamed]?.start ?? 0);
  throw new RepomendError("rule", `rule "${id}" would leave a syntax error at ${place}`, {
    details: [line.trim()],
    hint: "Correct its replace, or narrow the rule with where, language or exclude.",
  });
}
