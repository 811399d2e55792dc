import type { ProjectView } from "../files/sources/project-view.js";
import { mayHaveReferences } from "../project/file-kind/file-kind.js";
import { formatIn, loadProjectModel } from "../project/project-model.js";
import type { Span } from "../text/edits.js";
import { linksIn } from "./find/links.js";
import type { Link } from "./find/locate.js";

/**
 * In each of `files`, the sorted spans that spell the path of a project file or folder: the whole
 * of a relative reference that resolves, and the part of any other that an alias's `*` stands for.
 * A file with no such span has no entry.
 */
export async function pathSpans(
  project: ProjectView,
  files: readonly string[],
): Promise<Map<string, Span[]>> {
  const spans = new Map<string, Span[]>();
  if (files.length === 0) return spans;
  const layout = await loadProjectModel(project);
  const known = files.filter((path) => formatIn(layout, path) ?? mayHaveReferences(path));
  const read = await project.open(known);
  for (const path of known) {
    const found = (await linksIn(layout, path, read(path) ?? "")).links.flatMap(spanOf);
    if (found.length > 0) spans.set(path, found);
  }
  return spans;
}

function spanOf({ reference, target }: Link): Span[] {
  const { start, end, raw } = reference;
  if (target.kind === "missing") return [];
  const [prefix = "", suffix] = (target.route?.key ?? "*").split("*");
  if (suffix === undefined) return [];
  // With escapes in the alias itself its length is unknown, and the whole is the safe answer.
  if (!raw.startsWith(prefix) || !raw.endsWith(suffix)) return [{ start, end }];
  return [{ start: start + prefix.length, end: end - suffix.length }];
}
