import { uptime } from "node:os";

/** True when the machine has started again since a moment, given in milliseconds since 1970. */
export function isBeforeBoot(moment: number): boolean {
  return moment < Date.now() - (uptime() + 1) * 1000;
}
