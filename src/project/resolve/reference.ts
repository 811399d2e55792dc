import { decodePath } from "../../syntax/reference/escapes.js";
import { sliceReference, type Reference } from "../../syntax/reference/reference.js";
import { resolveToPath, type Importer, type ResolvedPath } from "./resolve.js";

export interface ResolvedReference {
  readonly reference: Reference;
  /** That path, with its escapes decoded. */
  readonly specifier: string;
  readonly target: ResolvedPath;
}

/** Resolves a reference, without any query, hash, `loader!` or `~` that is not part of a file's name. */
export function resolveReference(
  importer: Importer,
  whole: Reference,
): ResolvedReference | undefined {
  let resolved: ResolvedReference | undefined;
  for (const reference of possiblePathsIn(whole)) {
    const decoded = decodePath(reference.raw, reference.syntax);
    const specifier = /^\.\.?\\/.test(decoded) ? decoded.replaceAll("\\", "/") : decoded;
    const target = resolveToPath(importer, specifier, reference.lookup);
    resolved = target && { reference, specifier, target };
    if (target?.kind === "file") break;
  }
  return resolved;
}

function possiblePathsIn(reference: Reference): Reference[] {
  const { raw, lookup, syntax } = reference;
  if (!/[?#!~]|^pkg:/.test(raw) || /^(?:entry|pattern|config)$/.test(lookup)) return [reference];
  const upToSuffix = (from: number): Reference => {
    const suffix = raw.slice(from).search(syntax.isUrl ? /\?|(?<!&)#/ : /\?|(?<=.)#/);
    return sliceReference(reference, from, suffix === -1 ? raw.length : from + suffix);
  };
  const prefix = lookup === "module" ? /^.*!|^~(?!\/)/ : /^(?:~(?!\/)|pkg:)/;
  const prefixLength = prefix.exec(raw)?.[0].length ?? 0;
  return [...(syntax.isUrl ? [] : [reference]), upToSuffix(0), upToSuffix(prefixLength)];
}
