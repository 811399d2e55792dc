import type { Progress } from "../../base/concurrency.js";
import { timed } from "../../base/debug.js";
import { escapeLine } from "../../text/messages/terminal-escapes.js";

const BAR_DELAY_SECONDS = 1;
const BAR_WIDTH = 24;
let isBarDrawn = false;

/** Writes results to stdout as they are. The caller must have escaped any control characters. */
export function printRaw(data: string | Uint8Array): void {
  clearProgress();
  if (data.length > 0) process.stdout.write(data);
}

export function print(text: string): void {
  printRaw(`${escapeLine(text, "\t")}\n`);
}

/** Writes a line of status, advice or warning to stderr. */
export function notify(text: string): void {
  clearProgress();
  const line = `${escapeLine(text, "\t")}\n`;
  // Under `2>&1`, the line must wait for results that are still queued, or it would split them.
  if (process.stdout.writableLength > 0) process.stdout.write("", () => process.stderr.write(line));
  else process.stderr.write(line);
}

/** Draws a bar on stderr, on a terminal only, once the run has taken a second. */
export function showProgress({ phase, done, total }: Progress): void {
  if (process.uptime() < BAR_DELAY_SECONDS || !process.stderr.isTTY || process.env.TERM === "dumb")
    return;
  const filled = Math.round((BAR_WIDTH * done) / total);
  const line = `${phase} [${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${done}/${total}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  isBarDrawn = true;
}

export function clearProgress(): void {
  if (isBarDrawn) process.stderr.write("\r\x1b[K");
  isBarDrawn = false;
}

/** Under `REPOMEND_DEBUG=1`, logs how long a step of the command takes. */
export function timeStep<T>(name: string, step: () => T | Promise<T>): Promise<T> {
  return timed(() => name, step);
}

/** Resolves when all output has been handed to the system, or has failed. */
export async function flushOutput(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((done) => stream.write("", done));
  }
  // The error of a failed write comes a tick later.
  await new Promise((done) => setImmediate(done));
}

export function shouldUseColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}
