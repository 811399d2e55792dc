import { uptime } from "node:os";

/** True if the machine has restarted since `time`, which is in milliseconds since 1970. */
export function isBeforeBoot(time: number): boolean {
  return time < Date.now() - (uptime() + 1) * 1000;
}
