// Tells a replacement that is wrong everywhere, which is the rule's fault, from one that only does
// not fit a place.
import { parseWithinLimits } from "../../../syntax/script/parse.js";
import { applyEdits } from "../../../text/edits.js";
import type { ReplacementText } from "../fix/parse/holes.js";
import { FRAME, type Frame, framesOf, parseFragment } from "../syntax/fragments.js";
import { type Grammar, JS_GRAMMARS, oxcOptionsFor } from "../syntax/grammars.js";
import type { SyntaxNode } from "../syntax/node.js";

const MORE_JS_FRAMES: readonly Frame[] = [
  FRAME.expression,
  FRAME.argument,
  ["async function* _() {\n", "\n}"],
  ["if (_) {} ", ""],
  ["import {", "\n} from '_'"],
  ["let _", ""],
  ["type _<", "\n> = _"],
  ["_(", " _)"],
];

/** With more holes than this, the later ones only ever stand for a name. */
const MAX_VARIED_HOLES = 4;

/**
 * True if no frame makes the replacement parse, whatever kind of code is in its holes. That says
 * nothing in a data language, or in JSX and strings, where nearly any text is valid.
 */
export async function isInvalidEverywhere(
  grammar: Grammar,
  { text, holes }: ReplacementText,
  match: SyntaxNode,
): Promise<boolean> {
  if (grammar.family === "data") return isUnbalanced(text);
  if (match.isComment || /^jsx_element$|string/.test(match.parent?.kind ?? "")) return false;
  const fillers = grammar.family === "js" ? ["z", "{}", "z;", "'z'"] : ["z", "z()", "pass", "{}"];
  const varied = Math.min(holes.length, MAX_VARIED_HOLES);
  for (let choice = 0; choice < fillers.length ** varied; choice++) {
    const edits = holes.map((hole, index) => {
      const digit = Math.floor(choice / fillers.length ** index) % fillers.length;
      return { ...hole, text: fillers[digit] ?? "" };
    });
    if (await parsesInSomeFrame(grammar, applyEdits(text, edits))) return false;
  }
  // The frames of other languages do not cover every place that code can have.
  return (grammar.family === "js" && holes.length === varied) || isUnbalanced(text);
}

function isUnbalanced(text: string): boolean {
  return text.split(/[([{]/).length !== text.split(/[)\]}]/).length;
}

async function parsesInSomeFrame(grammar: Grammar, code: string): Promise<boolean> {
  if (grammar.family !== "js") {
    const frames = [...framesOf(grammar), FRAME.expression, FRAME.argument];
    return frames.some((frame) => parseFragment(grammar, frame, code, code).isValid);
  }
  for (const [before, after] of [...framesOf(grammar), ...MORE_JS_FRAMES]) {
    for (const dialect of JS_GRAMMARS) {
      const parsed = await parseWithinLimits(before + code + after, oxcOptionsFor(dialect));
      if ("refused" in parsed || parsed.errors.length === 0) return true;
    }
  }
  return false;
}
