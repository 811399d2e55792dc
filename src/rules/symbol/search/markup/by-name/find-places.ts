import { ts } from "ts-morph";
import { addToGroup } from "../../../../../base/multimap.js";
import { extensionOf } from "../../../../../base/relative-paths.js";
import { findNodes, parseCode } from "../../../../../syntax/templates/code/script-syntax.js";
import { findSegment, sourceOffsetIn } from "../../../../../syntax/templates/code/source-map.js";
import { formatPlace, placeAt, type Place } from "../../../../../text/messages/notices.js";
import { findFilesThatMayUse } from "../../../compiler/find-files.js";
import { placeInFile } from "../../../compiler/locations.js";
import { unlessTooDeep } from "../../../templates/compilers.js";
import { nameStart } from "../../syntax/name-nodes.js";
import type { MarkupSearch } from "../markup-search.js";
import { createAutoImportReader } from "./auto-imported.js";
import { createClassReaders } from "./classes.js";
import { createComponentReader } from "./components.js";
import type { NameReader } from "./reader.js";
import { createStoreReader } from "./stores.js";

/** The places, by reason, at which a framework may reach the symbol. `sources` may spell its name. */
export async function findReadsByName(
  search: MarkupSearch,
  sources: readonly string[],
  isMember: boolean,
): Promise<Record<string, Place[]>> {
  if (search.isLocal) return {};
  const { rule, files } = search.program;
  const readers = [
    await createStoreReader(search),
    createAutoImportReader(search, sources),
    ...(isMember ? [createComponentReader(search), ...(await createClassReaders(search))] : []),
  ].filter((reader) => reader !== undefined);
  if (readers.length === 0) return {};
  // What the compiler resolves is renamed, or belongs to another symbol.
  const resolved = new Set(
    search.uses
      .filter(({ node, declarations }) =>
        declarations.some((each) => isDecisive(search, node, each)),
      )
      .map(({ node }) => formatPlace(placeInFile(files, node.getSourceFile(), nameStart(node)))),
  );
  const places = new Map<string, Place[]>();
  for (const reader of readers) {
    const words = [rule.name, ...(reader.spellings ?? [])];
    for (const path of await findFilesThatMayUse(files, words)) {
      if (!reader.appliesTo(path, files.textOf(path) ?? "")) continue;
      for (const place of unlessTooDeep(() => findInFile(search, reader, path, words)) ?? [])
        if (!resolved.has(formatPlace(place))) addToGroup(places, reader.reason, place);
    }
  }
  return Object.fromEntries(places);
}

/** False for a declaration that says nothing of what a name means at run time. */
function isDecisive({ group }: MarkupSearch, node: ts.Node, declaration: ts.Declaration): boolean {
  if (ts.isShorthandPropertyAssignment(node.parent) && !ts.isObjectLiteralElement(declaration))
    return group.has(declaration);
  if (group.has(declaration)) return true;
  // A key declares itself, and auto-imports.d.ts declares a global for each name.
  return declaration !== node.parent && !declaration.getSourceFile().isDeclarationFile;
}

function findInFile(
  { program: { files } }: MarkupSearch,
  reader: NameReader,
  path: string,
  words: readonly string[],
): Place[] {
  const translation = files.templates.translationOf(path);
  const text = translation?.text ?? files.textOf(path) ?? "";
  const isCandidate = (node: ts.Node): node is ts.Identifier | ts.StringLiteralLike =>
    (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) &&
    words.some((word) => node.text.includes(word));
  return findNodes(parseCode(text, extensionOf(files.fileNameOf(path))), isCandidate)
    .filter((node) => reader.reads(node, path))
    .flatMap((node) => {
      const offset = nameStart(node);
      if (!translation) return placeAt(path, text, offset);
      const segment = findSegment(translation, offset);
      if (!segment) return [];
      return placeAt(
        segment.path,
        files.textOf(segment.path) ?? "",
        sourceOffsetIn(segment, offset),
      );
    });
}
