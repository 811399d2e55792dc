// Names each statement that leads to a file by its path before a move, and no longer does after it.
import { once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import { baseName, folderOf } from "../../../base/paths.js";
import {
  findNearestByPath,
  joinPath,
  nameBeforeDots,
  relativePath,
} from "../../../base/relative-paths.js";
import type { MoveNotice } from "../../notices/notice.js";
import { type MovedSources, noticeIn } from "./moved-sources.js";
import { PATH_SYNTAXES, type PathSyntax } from "./path-syntaxes.js";

/** `base` is the folder that the statement's path starts from. */
interface Found {
  readonly path: string;
  readonly base: string;
  readonly isSearched: boolean;
}

type FilesByName = () => ReadonlyMap<string, readonly string[]>;

/** These stand for their folder, whose name is all that a statement may hold. */
const FOLDER_ENTRY = /^(?:mod|init|index|default)$/;

export async function checkPathImports(sources: MovedSources): Promise<MoveNotice[]> {
  const filesByName = once(() => groupBy(sources.before.files, baseName));
  const notices: MoveNotice[] = [];
  for (const syntax of PATH_SYNTAXES) {
    const targets = sources.listMoves(syntax.targets ?? syntax.importers);
    const movedImporters = sources.listMoves(syntax.importers).map(({ from }) => from);
    if (targets.length + movedImporters.length === 0) continue;
    const words = targets.map(({ from }) => {
      const stem = nameBeforeDots(from).replace(/^_/, "");
      return FOLDER_ENTRY.test(stem) ? "" : stem;
    });
    const importers = targets.length > 0 ? sources.listFiles(syntax.importers) : movedImporters;
    const folderNames = [...sources.moves.movedFolders.keys()].map(baseName);
    for (const file of await sources.read(
      importers,
      words.includes("") ? undefined : [...words, ...folderNames],
    )) {
      for (const { index, 0: whole, 1: written = "" } of file.text.matchAll(syntax.statement)) {
        const problem = explainBreak(sources, syntax, file.path, written, filesByName);
        if (problem)
          notices.push(
            noticeIn(file, index + whole.lastIndexOf(written), `refers to ${written}, ${problem}`),
          );
      }
    }
  }
  return notices;
}

function explainBreak(
  sources: MovedSources,
  syntax: PathSyntax,
  importer: string,
  written: string,
  filesByName: FilesByName,
): string | undefined {
  const formsIn = (path: string): string[] => syntax.forms?.(written, path) ?? [written];
  const newImporter = sources.pathAfter(importer);
  const found = findFile(sources, syntax, importer, formsIn(importer), filesByName);
  if (!found) {
    // What a build generates is not tracked, but a path that leaves the folder still shows where it is.
    const [form = ""] = formsIn(importer);
    const [old, next] = [importer, newImporter].map((path) =>
      joinPath(folderOf(path), form.replace(/(?<=^(?:\.\.\/)+)(?!\.\.\/).*/, "")),
    );
    const isLost =
      form.startsWith("../") && old !== next && sources.folderAfter(old ?? "") !== next;
    return isLost ? `which leads elsewhere from ${newImporter}` : undefined;
  }
  if (syntax.targets && !syntax.targets.test(found.path) && importer === newImporter)
    return undefined;
  const { path, base, isSearched } = found;
  const target = sources.before.files.has(path)
    ? sources.pathAfter(path)
    : sources.folderAfter(path);
  if (importer === newImporter && target === path) return undefined;
  // A folder of the search path is taken to move with the importer if they keep their distance.
  const keptDistance = joinPath(folderOf(newImporter), relativePath(folderOf(importer), base));
  const movesAlong =
    base === ""
      ? newImporter === joinPath(keptDistance, importer)
      : keptDistance === sources.folderAfter(base);
  const bases = [
    ...(syntax.isOnlySearched ? [] : [folderOf(newImporter)]),
    ...(isSearched || (base === "" && syntax.searchedIn) ? [base] : []),
    ...(movesAlong && keptDistance !== base ? [keptDistance] : []),
  ];
  if (
    bases.some((folder) => formsIn(newImporter).some((form) => joinPath(folder, form) === target))
  )
    return undefined;
  return target === path
    ? `which may not reach ${path} from ${newImporter}`
    : `but ${path} moves to ${target}`;
}

function findFile(
  { before }: MovedSources,
  { searchedIn, isOnlySearched, targets }: PathSyntax,
  importer: string,
  forms: readonly string[],
  filesByName: FilesByName,
): Found | undefined {
  const folder = folderOf(importer);
  const beside = isOnlySearched ? [] : forms.map((form) => joinPath(folder, form));
  const own =
    beside.find((path) => before.files.has(path)) ??
    (targets && beside.find((path) => before.folders.has(path)));
  if (own) return { path: own, base: folder, isSearched: false };
  // A path with a folder in it is hardly a namesake, wherever it starts.
  const isSpecific = /\w\/\w/.test(forms[0] ?? "");
  for (const form of searchedIn ? forms.map((one) => one.replace(/^\.\//, "")) : []) {
    const matches = (filesByName().get(baseName(form)) ?? []).flatMap((path) => {
      const base = path.slice(0, Math.max(0, path.length - form.length - 1));
      return joinPath(base, form) === path && (isSpecific || searchedIn?.test(base))
        ? { path, base, isSearched: true }
        : [];
    });
    const nearest = findNearestByPath(matches, importer, ({ base }) => base);
    if (nearest) return nearest;
  }
  return undefined;
}
