import { baseName, folderOf, inFolder } from "../../base/paths.js";
import { createImporter } from "../../project/importer.js";
import { fileKindIn } from "../../project/project-model.js";
import { beforeWildcard } from "../../project/resolve/alias-table.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { PAGE_ENDINGS } from "../../project/resolve/probe.js";
import { resolveReference } from "../../project/resolve/reference.js";
import { filesOf } from "../../project/resolve/resolve.js";
import { COMPUTED_PATH_LITERALS } from "../../syntax/computed/signs.js";
import { mayHavePathMatching } from "../../syntax/markdown.js";
import type { Reference } from "../../syntax/reference/reference.js";
import {
  anyLiteralRegex,
  filterForPaths,
  isInFilterFolder,
  longestPlainPart,
  createStringSearch,
  type CandidateFilter,
} from "../find/candidates.js";
import type { MoveContext } from "../moves/move-index.js";
import type { MoveGuesser } from "../notices/unresolved.js";

export function filterForMoves({ before, after, moves }: MoveContext): CandidateFilter {
  const filter = filterForPaths(before, [...moves.moved.keys()]);
  // A file's new path can capture references that were meant for another file.
  filterForPaths(after, [...moves.byNewPath.keys()], filter);
  const { literals, folders } = filter;
  if (moves.moved.size > 0) for (const literal of COMPUTED_PATH_LITERALS) literals.add(literal);
  for (const folder of before.folders.keys()) {
    const isMoved = !after.folders.has(folder) || moves.movedFolders.has(folder);
    if (isMoved) literals.add(longestPlainPart(baseName(folder)));
  }
  // A new folder `a` captures the links that reach `a.md` without its extension.
  for (const folder of after.folders.keys()) {
    if (!before.folders.has(folder) && PAGE_ENDINGS.some((end) => before.files.has(folder + end)))
      literals.add(longestPlainPart(baseName(folder)));
  }
  // A config that comes or goes changes what the specifiers of the files around it mean.
  for (const { from, to, copy } of moves.all) {
    for (const tool of [before.toolConfigs.get(from), after.toolConfigs.get(to)])
      if (tool?.aliases.length) folders.add(tool.home);
    if (!before.configTexts.has(from)) continue;
    folders.add(folderOf(to));
    if (copy) continue;
    folders.add(folderOf(from));
    const aliases = before.packages.byFolder.get(folderOf(from))?.exports.aliases ?? [];
    for (const { key } of aliases) literals.add(longestPlainPart(beforeWildcard(key)));
  }
  return filter;
}

/** Creates a test that is false for a script or Markdown file that surely needs no edit. */
export function createAffectedTest(
  context: MoveContext,
  filter: CandidateFilter,
  guessMove: MoveGuesser,
): (path: string, text: string) => boolean {
  const { before, moves } = context;
  const findStrings = createStringSearch(filter);
  const anyLiteral = anyLiteralRegex(filter.literals);
  return (path, text) => {
    if (moves.moved.has(path) || moves.copied.has(path)) return true;
    const kind = fileKindIn(before, path);
    if (kind === "script")
      return anyChangesMeaning(context, guessMove, path, findStrings(path, text));
    if (kind !== "markdown" || path.endsWith(".mdx")) return true;
    return !anyLiteral || isInFilterFolder(filter, path) || mayHavePathMatching(text, anyLiteral);
  };
}

function anyChangesMeaning(
  context: MoveContext,
  guessMove: MoveGuesser,
  path: string,
  strings: Iterable<Reference>,
): boolean {
  const { before, after, moves } = context;
  // A search for strings cannot tell how each is loaded.
  const oldImporter = { ...createImporter(before, path), loader: undefined };
  const newImporter = { ...createImporter(after, path), loader: undefined };
  const changesMeaning = (string: Reference): boolean => {
    const target = resolveReference(oldImporter, string)?.target;
    if (target && target.kind !== "file") return mayMoveAlong(context, target.writtenPath);
    if (!target && guessMove(path, string)) return true;
    const files = filesOf(target).map((file) => file.path);
    if (files.some((file) => moves.moved.has(file))) return true;
    const next = resolveReference(newImporter, string)?.target;
    return next?.path !== target?.path || filesOf(next).some((file, at) => file.path !== files[at]);
  };
  for (const string of strings) if (changesMeaning(string)) return true;
  return false;
}

function mayMoveAlong({ before, moves }: MoveContext, path: string): boolean {
  if (path === "") return false;
  const [home] = packagesAround(before.packages, `${path}/`);
  const isPackageMoved = home && moves.moved.has(inFolder(home.folder, "package.json"));
  return isPackageMoved || moves.movedByStem.has(path) || moves.movedFolders.has(path);
}
