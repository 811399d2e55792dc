import { findReferences } from "./find/references.js";
import { formatIn, originFor, originOf } from "./resolve/layout.js";
import type { Layout } from "./resolve/layout.js";
import { locate } from "./resolve/locate.js";
import type { Link } from "./resolve/locate.js";
import type { Findings } from "./reference.js";

export interface FileLinks extends Omit<Findings, "references"> {
  readonly links: readonly Link[];
}

/** A file's references that lead into the repository, in order. */
export async function linksIn(layout: Layout, path: string, text: string): Promise<FileLinks> {
  const format = formatIn(layout, path);
  if (!format) return { links: [] };
  const { references, ...rest } = await findReferences(path, text, format);
  const origin = originOf(layout, path);
  const links = references.flatMap(
    (reference) => locate(originFor(layout, origin, reference), reference) ?? [],
  );
  return { ...rest, links };
}
