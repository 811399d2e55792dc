import type { Source } from "./source.js";

const nothing = (): undefined => undefined;

/** A source in which every file has this text, and whose disk is empty. */
export function createMemorySource(text: string): Source {
  return {
    kind: "memory",
    repository: undefined,
    workingTree: {
      typeAt: nothing,
      list: () => [],
      symlinkAbove: nothing,
      listedPath: nothing,
      sameFileFinder: (paths) => (path) => (new Set(paths).has(path) ? path : undefined),
      digest: nothing,
      blobId: nothing,
    },
    open: () => Promise.resolve(() => Buffer.from(text)),
    attributes: () => Promise.resolve(new Map()),
    entryType: () => ({ kind: "file", mode: 0o644 }),
    isOutsideCheckout: () => false,
    whyAbsent: nothing,
    readLink: () => Promise.resolve(Buffer.alloc(0)),
  };
}
