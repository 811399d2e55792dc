import { createDiskSource } from "./disk-source.js";
import type { Source } from "./source.js";

/** A source in which every file has this text. `root` must not exist, so that its disk is empty. */
export function createMemorySource(root: string, text: string): Source {
  return {
    ...createDiskSource(root, undefined, Infinity),
    kind: "memory",
    disk: undefined,
    open: () => Promise.resolve(() => Buffer.from(text)),
    entryType: () => ({ kind: "file", mode: 0o644 }),
  };
}
