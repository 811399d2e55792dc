import type { ProjectView } from "../files/sources/project-view.js";
import { mayHaveReferences } from "../project/file-kind/file-kind.js";
import { fileKindIn, loadProjectModel } from "../project/project-model.js";
import type { ResolvedReference } from "../project/resolve/reference.js";
import type { Span } from "../text/edits.js";
import { resolveFileReferences } from "./find/file-references.js";

/**
 * In each of `files`, finds the sorted spans that hold the path of a project file or folder: the whole
 * of a relative reference that resolves, and of any other, the part that an alias's `*` matches.
 * A file with no such span has no entry.
 */
export async function findPathSpans(
  project: ProjectView,
  files: readonly string[],
): Promise<Map<string, Span[]>> {
  const spansByFile = new Map<string, Span[]>();
  if (files.length === 0) return spansByFile;
  const model = await loadProjectModel(project);
  const readable = files.filter((path) => fileKindIn(model, path) ?? mayHaveReferences(path));
  const read = await project.open(readable);
  for (const path of readable) {
    const { resolved } = await resolveFileReferences(model, path, read(path) ?? "");
    const spans = resolved.flatMap(pathSpanOf);
    if (spans.length > 0) spansByFile.set(path, spans);
  }
  return spansByFile;
}

function pathSpanOf({ reference, target }: ResolvedReference): Span[] {
  const { start, end, raw } = reference;
  const [prefix = "", suffix] = (target.alias?.key ?? "*").split("*");
  if (target.kind === "missing" || target.isGuess || suffix === undefined) return [];
  // If the alias itself is written with escapes, its length is unknown, so the whole is the safe answer.
  if (!raw.startsWith(prefix) || !raw.endsWith(suffix)) return [{ start, end }];
  return [{ start: start + prefix.length, end: end - suffix.length }];
}
