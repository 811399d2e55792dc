import type { Hash } from "node:crypto";

/** Loads node:crypto on first use, as it is slow to load and many runs hash nothing. */
export function createHash(algorithm: string): Hash {
  return process.getBuiltinModule("node:crypto").createHash(algorithm);
}
