import { readFileSync } from "node:fs";

/** Reads a file that only gives a hint. Returns "" if it is missing or cannot be read. */
export function readOptionalFile(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}
