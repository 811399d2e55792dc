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
import type { FileContents } from "../../syntax/computed/find-computed.js";
import { mayComputePath } from "../../syntax/computed/signs.js";
import { findReferencesInFrontMatter } from "../../syntax/front-matter.js";
import { findReferencesInMarkup } from "../../syntax/html.js";
import { findReferencesInMarkdown } from "../../syntax/markdown.js";
import { ParseLimitError } from "../../syntax/markup/markdown-spans.js";
import type { CodeBlock } from "../../syntax/modules/scopes.js";
import { shiftReference, type Reference } from "../../syntax/reference/reference.js";
import { findReferencesInScript } from "../../syntax/script/imports.js";
import { findReferencesInStyle } from "../../syntax/styles.js";
import { byStart } from "../../text/edits.js";
import { findInManifest, findInSettings, findInTsconfig } from "./config-references.js";
import { settleSettings } from "./settings.js";

/** How a file is read. It is part of the result, so that the file can be read so again after a rename. */
export interface FileReader {
  readonly kind: FileKind;
  /** The path whose name gives the language. */
  readonly name: string;
  readonly isToolConfig: boolean;
  /** A load of something wholly unknown matters only if the file itself moves or is copied. */
  readonly isRelocated?: boolean;
}

export interface FileReferences extends Omit<FileContents, "references"> {
  readonly reader?: FileReader;
  /** The references that lead into the repository, in order. */
  readonly resolved: ResolvedReference[];
  /** The references that lead out of the repository, or nowhere. */
  readonly unresolved: Reference[];
}

export interface ResolvedFile extends FileReferences {
  readonly path: string;
  readonly text: string;
}

export function readerFor(
  model: ProjectModel,
  path: string,
  text: string,
  isRelocated = false,
): FileReader | undefined {
  const kind = fileKindIn(model, path) ?? (commandLanguage(path, text) && "script");
  return kind && { kind, name: path, isToolConfig: model.toolConfigs.has(path), isRelocated };
}

export async function resolveFileReferences(
  model: ProjectModel,
  path: string,
  text: string,
  reader: FileReader | undefined = readerFor(model, path, text),
): Promise<ResolvedFile> {
  const file: ResolvedFile = { path, text, reader, resolved: [], unresolved: [] };
  if (!reader) return file;
  const { references, ...rest } = await readFileReferences(model, path, text, reader);
  const importer = createImporter(model, path);
  let previousEnd = 0;
  for (const reference of references.toSorted(byStart)) {
    // Two readers may report the same place.
    if (reference.start < previousEnd || reference.raw === "") continue;
    previousEnd = reference.end;
    const resolved = resolveReference(adjustImporter(model, importer, reference), reference);
    if (reference.isOptional && (resolved?.target.kind ?? "missing") === "missing") continue;
    if (resolved) file.resolved.push(resolved);
    else file.unresolved.push(reference);
  }
  return { ...rest, ...file };
}

/** Reads a file's references without resolving them. */
export async function readFileReferences(
  model: ProjectModel,
  path: string,
  text: string,
  reader: FileReader,
): Promise<FileContents> {
  const contents = await findWithinLimits(reader, text);
  return { ...contents, computed: settleSettings(model, path, contents.computed ?? []) };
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

async function findWithinLimits(reader: FileReader, text: string): Promise<FileContents> {
  const pastLimit = (message: string): FileContents => {
    return { references: [], failure: { start: 0, message, isPastLimit: true } };
  };
  const shortage =
    reader.kind !== "script" && (await findMemoryShortage(estimateParseMemory(text, PER_TOKEN)));
  if (shortage) return pastLimit(`it would take ${shortage}`);
  try {
    return await findByKind(reader, text);
  } catch (thrown) {
    if (thrown instanceof ParseLimitError) return pastLimit(thrown.message);
    if (!isStackOverflow(thrown)) throw thrown;
    return pastLimit("a part of it is too long or too deep");
  }
}

async function findByKind(reader: FileReader, text: string): Promise<FileContents> {
  const { kind, name } = reader;
  switch (kind) {
    case "script": {
      const language = commandLanguage(name, text) ?? scriptLanguageOf(name);
      return findInCode(text, [{ start: 0, end: text.length, language }], reader);
    }
    case "astro":
    case "component": {
      const blocks = kind === "astro" ? findAstroScripts(text) : findScriptBlocks(text);
      const code = await findInCode(text, blocks, reader);
      return { ...code, references: [...code.references, ...findReferencesInMarkup(text, true)] };
    }
    case "html":
      return { references: findReferencesInMarkup(text, false) };
    case "markdown": {
      const inBody = findReferencesInMarkdown(text, name.endsWith(".mdx"));
      return { references: [...(await findReferencesInFrontMatter(text)), ...inBody] };
    }
    case "style":
      return { references: findReferencesInStyle(text, extensionOf(name).slice(1)) };
    case "manifest":
      return findInManifest(text);
    case "tsconfig":
      return { references: findInTsconfig(text) };
    case "settings":
      return findInSettings(name, text);
  }
}

async function findInCode(
  text: string,
  blocks: readonly CodeBlock[],
  { kind, isToolConfig, isRelocated }: FileReader,
): Promise<FileContents> {
  const parts: FileContents[] = [];
  let mayCompute = isToolConfig || mayComputePath(text, isRelocated);
  for (const { start, end, language } of blocks) {
    const { references, failure, loadsComputed } = await findReferencesInScript(
      text.slice(start, end),
      // Vue's build takes JSX in a plain script block.
      language === "js" ? "jsx" : language,
    );
    parts.push({
      references: start === 0 ? references : references.map((one) => shiftReference(one, start)),
      failure: failure && { ...failure, start: start + failure.start },
    });
    mayCompute ||= !!loadsComputed && !!isRelocated;
  }
  if (mayCompute && blocks.length > 0 && !parts.some(({ failure }) => failure)) {
    const { findComputedPaths } = await import("../../syntax/computed/find-computed.js");
    // Each script of an Astro component is a module of its own.
    for (const module of kind === "astro" ? blocks.map((block) => [block]) : [blocks]) {
      parts.push(await findComputedPaths(text, module, isToolConfig));
    }
  }
  return {
    references: parts.flatMap(({ references }) => references),
    computed: parts.flatMap(({ computed = [] }) => computed),
    failure: parts.find(({ failure }) => failure)?.failure,
  };
}
