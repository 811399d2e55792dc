import { type GitAttributes, readAttributes } from "../../git/attributes.js";
import type { Repository } from "../../git/repository.js";
import type { Source } from "./source.js";

/** Calls `load` with each key only once. The result resolves when all keys so far are loaded. */
export function loadEachOnce(
  load: (keys: string[]) => Promise<void>,
): (keys: readonly string[]) => Promise<void> {
  const requested = new Set<string>();
  let pending = Promise.resolve();
  return (keys) => {
    const fresh = keys.filter((key) => !requested.has(key) && requested.add(key));
    return (pending = pending.then(() => load(fresh)));
  };
}

export function createAttributeCache(repository: Repository | undefined): Source["attributes"] {
  const known = new Map<string, GitAttributes>();
  const load = loadEachOnce(async (paths) => {
    for (const [path, attributes] of repository ? await readAttributes(repository, paths) : [])
      known.set(path, attributes);
  });
  return (files) => load(files.map(({ path }) => path)).then(() => known);
}
