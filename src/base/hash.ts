import type { Hash } from "node:crypto";

/** node:crypto is slow to load, which a run that hashes nothing is spared. */
export function createHash(algorithm: string): Hash {
  return process.getBuiltinModule("node:crypto").createHash(algorithm);
}
