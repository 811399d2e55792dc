import { findMemoryShortage, type MemoryEstimate } from "../../base/limits/memory.js";
import { estimateParseMemory } from "../../base/limits/parse-cost.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import { extensionOf } from "../../base/relative-paths.js";
import { scriptLanguageOf, type FileKind } from "../../project/file-kind/file-kind.js";
import { commandLanguage } from "../../project/file-kind/shebang.js";
import { createImporter } from "../../project/importer.js";
import { fileKindIn, type ProjectModel } from "../../project/project-model.js";
import { resolveReference, type ResolvedReference } from "../../project/resolve/reference.js";
import type { Importer } from "../../project/resolve/resolve.js";
import { findAstroScripts, findScriptBlocks } from "../../syntax/components.js";
import { findReferencesInMarkup } from "../../syntax/html.js";
import { findReferencesInMarkdown } from "../../syntax/markdown.js";
import { ParseLimitError } from "../../syntax/markup/markdown-spans.js";
import {
  shiftReference,
  type ComputedPath,
  type ParsedReferences,
  type Reference,
} from "../../syntax/reference/reference.js";
import { findReferencesInScript } from "../../syntax/script/imports.js";
import { findReferencesInStyle } from "../../syntax/styles.js";
import { byStart } from "../../text/edits.js";
import { findInManifest, findInTsconfig } from "./config-references.js";

export interface FileReferences extends Omit<ParsedReferences, "references"> {
  /** The references that lead into the repository, in order. */
  readonly resolved: ResolvedReference[];
  /** The references that lead out of the repository, or nowhere. */
  readonly unresolved: Reference[];
}

export async function resolveFileReferences(
  model: ProjectModel,
  path: string,
  text: string,
): Promise<FileReferences> {
  const file: FileReferences = { resolved: [], unresolved: [] };
  const kind = fileKindIn(model, path) ?? (commandLanguage(path, text) && "script");
  if (!kind) return file;
  const { references, ...rest } = await findWithinLimits(path, text, kind);
  const importer = createImporter(model, path);
  let previousEnd = 0;
  for (const reference of references.toSorted(byStart)) {
    // Two readers may report the same place.
    if (reference.start < previousEnd || reference.raw === "") continue;
    previousEnd = reference.end;
    const resolved = resolveReference(adjustImporter(model, importer, reference), reference);
    if (resolved) file.resolved.push(resolved);
    else file.unresolved.push(reference);
  }
  return { ...rest, ...file };
}

export function adjustImporter(
  model: ProjectModel,
  importer: Importer,
  reference: Reference,
): Importer {
  if (reference.loader) return { ...importer, loader: reference.loader };
  const config = reference.startsAtBaseUrl ? model.tsconfigs.byPath.get(importer.path) : undefined;
  return config?.baseUrl === undefined ? importer : { ...importer, folder: config.baseUrl };
}

/** The memory for reading a file that is not a script. Scripts have their own limit. */
const PER_TOKEN: MemoryEstimate = { heap: 60, total: 80 };

async function findWithinLimits(
  path: string,
  text: string,
  kind: FileKind,
): Promise<ParsedReferences> {
  const pastLimit = (message: string): ParsedReferences => {
    return { references: [], failure: { start: 0, message, isPastLimit: true } };
  };
  const shortage =
    kind !== "script" && (await findMemoryShortage(estimateParseMemory(text, PER_TOKEN)));
  if (shortage) return pastLimit(`it would take ${shortage}`);
  try {
    return await findByKind(path, text, kind);
  } catch (thrown) {
    if (thrown instanceof ParseLimitError) return pastLimit(thrown.message);
    if (!isStackOverflow(thrown)) throw thrown;
    return pastLimit("a part of it is too long or too deep");
  }
}

async function findByKind(path: string, text: string, kind: FileKind): Promise<ParsedReferences> {
  switch (kind) {
    case "script":
      return findReferencesInScript(text, commandLanguage(path, text) ?? scriptLanguageOf(path));
    case "astro":
    case "component":
      return findInComponent(text, kind === "astro");
    case "html":
      return { references: findReferencesInMarkup(text, false) };
    case "markdown":
      return { references: findReferencesInMarkdown(text, path.endsWith(".mdx")) };
    case "style":
      return { references: findReferencesInStyle(text, extensionOf(path).slice(1)) };
    case "manifest":
      return { references: findInManifest(text) };
    case "tsconfig":
      return { references: findInTsconfig(text) };
  }
}

async function findInComponent(text: string, isAstro: boolean): Promise<ParsedReferences> {
  const blocks = isAstro ? findAstroScripts(text) : findScriptBlocks(text);
  const references: Reference[] = [];
  const computed: ComputedPath[] = [];
  let failure: ParsedReferences["failure"];
  for (const { start, end, language } of blocks) {
    const script = await findReferencesInScript(text.slice(start, end), language);
    for (const reference of script.references) references.push(shiftReference(reference, start));
    for (const path of script.computed ?? [])
      computed.push({ ...path, start: start + path.start, end: start + path.end });
    failure ??= script.failure && { ...script.failure, start: start + script.failure.start };
  }
  return { references: references.concat(findReferencesInMarkup(text, true)), computed, failure };
}
