import { inert } from "../text/inert.js";

/** A line of results. */
export function print(text: string): void {
  process.stdout.write(`${inert(text, "\t")}\n`);
}

/** A line of progress, advice or warning. */
export function notify(text: string): void {
  process.stderr.write(`${inert(text, "\t")}\n`);
}
