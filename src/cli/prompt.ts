import { createInterface } from "node:readline";
import { RepomendError } from "../base/errors.js";
import type { Review } from "../plan/types/review.js";
import { formatInContext } from "../report/terminal-patch.js";
import { supervision } from "./interrupt.js";
import { notify, wantsColor } from "./output.js";

export type Answer = "yes" | "no" | "all" | "quit";

const ANSWERS: readonly Answer[] = ["yes", "no", "all", "quit"];

/** Asks on the terminal. The end of input counts as quit. */
export function terminalPrompt(): (question: string) => Promise<Answer> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw new RepomendError("usage", "--interactive needs a terminal", {
      hint: "Run it in one, or drop --interactive and read the preview first.",
    });
  }
  return async (question) => {
    // The terminal stays in its own line mode, so Ctrl-C is a signal and a child can prompt too.
    const lines = createInterface({
      input: process.stdin,
      terminal: false,
      signal: supervision.signal,
    });
    const ask = (): boolean => process.stderr.write(`${question} [y]es, [n]o, [a]ll, [q]uit: `);
    try {
      ask();
      for await (const line of lines) {
        const typed = line.trim().toLowerCase();
        const answer = typed && ANSWERS.find((word) => word.startsWith(typed));
        if (answer) return answer;
        notify("y: this one. n: not this one. a: this and all the rest. q: none of the rest.");
        ask();
      }
      notify("");
      return "quit";
    } finally {
      lines.close();
    }
  };
}

function sayUnchanged(): void {
  notify("");
  notify("Interrupted. Nothing was changed.");
}

/** Shows each change in its context. Quit keeps what was accepted so far. */
export function terminalReview(): Review {
  const ask = terminalPrompt();
  let standing: Answer | undefined;
  return async ({ rule, path, message, context }) => {
    if (standing) return standing === "all";
    notify("");
    notify(`${path}  ${rule}  ${message}`);
    if (context)
      process.stderr.write(
        formatInContext(context.before, context.after, context.line, wantsColor(process.stderr)),
      );
    supervision.signal.addEventListener("abort", sayUnchanged);
    const answer = await ask("Make this change?");
    supervision.signal.removeEventListener("abort", sayUnchanged);
    if (answer === "all" || answer === "quit") standing = answer;
    return answer === "yes" || answer === "all";
  };
}
