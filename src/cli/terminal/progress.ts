import type { Progress } from "../../base/concurrency.js";

const DELAY_SECONDS = 1;
const BAR_WIDTH = 24;
let isDrawn = false;

/** Draws a bar on stderr, on a terminal only, once the run has taken a second. */
export function showProgress({ phase, done, total }: Progress): void {
  if (process.uptime() < DELAY_SECONDS || !process.stderr.isTTY || process.env.TERM === "dumb")
    return;
  const filled = Math.round((BAR_WIDTH * done) / total);
  const line = `${phase} [${"#".repeat(filled)}${"-".repeat(BAR_WIDTH - filled)}] ${done}/${total}`;
  process.stderr.write(`\r${line.slice(0, (process.stderr.columns || 80) - 1)}\x1b[K`);
  isDrawn = true;
}

export function clearProgress(): void {
  if (isDrawn) process.stderr.write("\r\x1b[K");
  isDrawn = false;
}
