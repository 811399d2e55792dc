import { resolve, type Origin, type Resolution } from "../../project/resolve/resolve.js";
import { decodePath } from "../../syntax/reference/escapes.js";
import { sliceReference, type Reference } from "../../syntax/reference/reference.js";

/** A reference, cut down to the part that is a path, with where that leads. */
export interface Link {
  readonly reference: Reference;
  readonly specifier: string;
  readonly target: Resolution;
}

/** Resolves a reference, less any query, hash, `loader!` or `~` that is not part of a file's name. */
export function locate(origin: Origin, whole: Reference): Link | undefined {
  let link: Link | undefined;
  for (const reference of readingsOf(whole)) {
    const specifier = decodePath(reference.raw, reference.syntax);
    const target = resolve(origin, specifier, reference.lookup);
    link = target && { reference, specifier, target };
    if (target?.kind === "file") break;
  }
  return link;
}

function readingsOf(reference: Reference): Reference[] {
  const { raw, lookup, syntax } = reference;
  if (!/[?#!~]|^pkg:/.test(raw) || /^(?:entry|pattern|config)$/.test(lookup)) return [reference];
  const cut = (from: number): Reference => {
    const suffix = raw.slice(from).search(syntax.url ? /[?#]/ : /\?|(?<=.)#/);
    return sliceReference(reference, from, suffix === -1 ? raw.length : from + suffix);
  };
  const prefix = lookup === "module" ? /^.*!|^~(?!\/)/ : /^(?:~(?!\/)|pkg:)/;
  return [...(syntax.url ? [] : [reference]), cut(0), cut(prefix.exec(raw)?.[0].length ?? 0)];
}
