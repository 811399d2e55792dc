import type { Progress } from "../base/concurrency.js";

const QUIET_SECONDS = 1;
const WIDTH = 24;
let drawn = false;

/** Draws a bar on stderr, on a terminal only, once the run has taken a second. */
export function showProgress({ phase, done, total }: Progress): void {
  if (process.uptime() < QUIET_SECONDS || !process.stderr.isTTY || process.env.TERM === "dumb")
    return;
  const filled = Math.round((WIDTH * done) / total);
  const line = `${phase} [${"#".repeat(filled)}${"-".repeat(WIDTH - filled)}] ${done}/${total}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  drawn = true;
}

export function clearProgress(): void {
  if (drawn) process.stderr.write("\r\x1b[K");
  drawn = false;
}
