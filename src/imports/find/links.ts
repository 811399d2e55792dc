import { commandLanguage } from "../../project/file-kind/shebang.js";
import { formatIn, originFor, originOf, type ProjectModel } from "../../project/project-model.js";
import type { ParsedReferences, Reference } from "../../syntax/reference/reference.js";
import { locate, type Link } from "./locate.js";
import { findReferences } from "./references.js";

export interface FileLinks extends Omit<ParsedReferences, "references"> {
  readonly links: readonly Link[];
  /** The references that lead out of the repository, or nowhere. */
  readonly strays?: readonly Reference[];
}

/** A file's references that lead into the repository, in order. */
export async function linksIn(
  layout: ProjectModel,
  path: string,
  text: string,
): Promise<FileLinks> {
  const format = formatIn(layout, path) ?? (commandLanguage(path, text) && "script");
  if (!format) return { links: [] };
  const { references, ...rest } = await findReferences(path, text, format);
  const origin = originOf(layout, path);
  const links: Link[] = [];
  const strays: Reference[] = [];
  for (const reference of references) {
    const link = locate(originFor(layout, origin, reference), reference);
    if (link) links.push(link);
    else strays.push(reference);
  }
  return { ...rest, links, strays };
}
