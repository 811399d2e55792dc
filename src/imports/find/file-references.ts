import { commandLanguage } from "../../project/file-kind/shebang.js";
import { createImporter } from "../../project/importer.js";
import { fileKindIn, type ProjectModel } from "../../project/project-model.js";
import { resolveReference, type ResolvedReference } from "../../project/resolve/reference.js";
import type { Importer } from "../../project/resolve/resolve.js";
import type { ParsedReferences, Reference } from "../../syntax/reference/reference.js";
import { readReferences } from "./references.js";

export interface FileReferences extends Omit<ParsedReferences, "references"> {
  /** The references that lead into the repository, in order. */
  readonly resolved: ResolvedReference[];
  /** The references that lead out of the repository, or nowhere. */
  readonly unresolved: Reference[];
  /** The likely sources of the bundles that the file imports. Such imports are never rewritten. */
  readonly bundleEntries: string[];
}

export async function resolveFileReferences(
  model: ProjectModel,
  path: string,
  text: string,
): Promise<FileReferences> {
  const file: FileReferences = { resolved: [], unresolved: [], bundleEntries: [] };
  const kind = fileKindIn(model, path) ?? (commandLanguage(path, text) && "script");
  if (!kind) return file;
  const { references, ...rest } = await readReferences(path, text, kind);
  const importer = createImporter(model, path);
  for (const reference of references) {
    const resolved = resolveReference(withBaseUrl(model, importer, reference), reference);
    if (!resolved) file.unresolved.push(reference);
    else if (resolved.target.isBundleEntry) file.bundleEntries.push(resolved.target.path);
    else file.resolved.push(resolved);
  }
  return { ...rest, ...file };
}

/** Adjusts an importer for one reference: the targets of a tsconfig's `paths` start at its `baseUrl`. */
export function withBaseUrl(
  model: ProjectModel,
  importer: Importer,
  reference: Reference,
): Importer {
  const config = reference.startsAtBaseUrl ? model.tsconfigs.byPath.get(importer.path) : undefined;
  return config?.baseUrl === undefined ? importer : { ...importer, folder: config.baseUrl };
}
