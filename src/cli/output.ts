import { escapeLine } from "../text/terminal-escapes.js";
import { clearProgress } from "./progress.js";

/** Results that are already formatted. */
export function write(data: string | Uint8Array): void {
  clearProgress();
  if (data.length > 0) process.stdout.write(data);
}

/** A line of results. */
export function print(text: string): void {
  write(`${escapeLine(text, "\t")}\n`);
}

/** A line of progress, advice or warning. */
export function notify(text: string): void {
  clearProgress();
  const line = `${escapeLine(text, "\t")}\n`;
  // Under `2>&1`, it would land in the middle of results that still wait for a full pipe.
  if (process.stdout.writableLength > 0) process.stdout.write("", () => process.stderr.write(line));
  else process.stderr.write(line);
}

/** Resolves when all output has been handed to the system, or has failed. */
export async function flushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((done) => stream.write("", done));
  }
  // The error of a failed write comes a tick later.
  await new Promise((done) => setImmediate(done));
}

export function wantsColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}
