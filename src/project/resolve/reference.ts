import { decodePath } from "../../syntax/reference/escapes.js";
import { sliceReference, type Reference } from "../../syntax/reference/reference.js";
import { prefersTypeScript } from "../file-kind/file-kind.js";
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
  const readings = [whole];
  if (whole.lookup === "module" && /%[\da-f]{2}/i.test(whole.raw)) {
    const asUrl = { ...whole, syntax: { ...whole.syntax, isUrl: true } };
    readings.splice(isUrlSpecifier(importer, whole, whole.raw) ? 0 : 1, 0, asUrl);
  }
  for (const reference of readings.flatMap(possiblePathsIn)) {
    const decoded = decodePath(reference.raw, reference.syntax);
    const specifier = /^\.\.?\\/.test(decoded) ? decoded.replaceAll("\\", "/") : decoded;
    const target = resolveToPath(importer, specifier, reference.lookup);
    resolved = target && { reference, specifier, target };
    if (target?.kind === "file") break;
  }
  return resolved;
}

/** True for an import that Node or a browser loads as it is written, and so reads as a URL. */
export function isUrlSpecifier(
  importer: Importer,
  reference: Reference,
  specifier: string,
): boolean {
  const isImport =
    reference.lookup === "module" && (reference.loader ?? importer.loader) === "import";
  return (
    isImport &&
    !prefersTypeScript(importer.path) &&
    /\.(?:[cm]?js|json|wasm)(?:$|[?#])/.test(specifier)
  );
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
