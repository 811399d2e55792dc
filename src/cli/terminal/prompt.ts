import { createInterface } from "node:readline";
import { RepomendError } from "../../base/errors.js";
import type { Review } from "../../plan/types/review.js";
import { formatEditInContext } from "../../report/patch/terminal-patch.js";
import { progressOptions } from "./interrupt.js";
import { notify, shouldUseColor } from "./output.js";

const ANSWERS = ["yes", "no", "all", "quit"] as const;
type PromptAnswer = (typeof ANSWERS)[number];

/** Returns a function that asks a question on the terminal. The end of input counts as quit. */
export function createPrompt(): (question: string) => Promise<PromptAnswer> {
  if (!process.stdin.isTTY || !process.stderr.isTTY) {
    throw new RepomendError("usage", "--interactive needs a terminal", {
      hint: "Run it in one, or drop --interactive and read the preview first.",
    });
  }
  const { signal } = progressOptions;
  return async (question) => {
    // `terminal: false` avoids raw mode, so Ctrl-C stays a signal and a child can prompt too.
    const lines = createInterface({ input: process.stdin, terminal: false, signal });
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

function reportInterrupt(): void {
  notify("");
  notify("Interrupted. Nothing was changed.");
}

/** Shows each change in its context, and asks about it. Quit keeps the changes accepted so far. */
export function createReview(): Review {
  const ask = createPrompt();
  let answerForRest: PromptAnswer | undefined;
  return async ({ rule, path, message, context }) => {
    if (answerForRest) return answerForRest === "all";
    notify("");
    notify(`${path}  ${rule}  ${message}`);
    if (context) {
      const { before, after, line } = context;
      process.stderr.write(
        formatEditInContext(before, after, line, shouldUseColor(process.stderr)),
      );
    }
    progressOptions.signal.addEventListener("abort", reportInterrupt);
    const answer = await ask("Make this change?");
    progressOptions.signal.removeEventListener("abort", reportInterrupt);
    if (answer === "all" || answer === "quit") answerForRest = answer;
    return answer === "yes" || answer === "all";
  };
}
