// Follows Python's imports where it is sure, and names each place where it is not.
import { shortcutsEnabled } from "../../../base/debug.js";
import { once } from "../../../base/memoize.js";
import { baseName, folderOf, foldersAbove, isInNodeModules } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { anyLiteralRegex } from "../../find/candidates.js";
import { locationsAfter, type MoveContext, type MoveIndex } from "../../moves/move-index.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { findModuleBindings, type ModuleBinding } from "./bindings.js";
import type { PythonMove } from "./import-edits.js";
import { isPythonFile, moduleBaseOf, ModuleIndex, type PythonModule } from "./module-index.js";
import { checkModuleNames, checkRelativeNames } from "./module-strings.js";
import { formatName, ModuleNamer } from "./new-names.js";
import { PythonFiles } from "./python-files.js";
import { rewriteFile } from "./rewrite-file.js";
import { checkSearchPath, checkStubs } from "./search-path.js";

/** Configs, scripts and documents, and files without an extension. */
const MAY_NAME_MODULES =
  /(?:\.(?:toml|cfg|ini|conf|ya?ml|json|env|service|sh|bat|mk|spec|ipynb|pxd|md|rst|txt|html)|(?:^|\/)(?:\.?[\w-]+|Dockerfile\.\w+))$/;
const DOCUMENT = /\.(?:md|rst|txt)$/;
const CHANGELOG = /(?:^|\/)(?:change(?:log|s)|history|news)(?:\.\w+)?$/i;

export async function followPython(
  project: ProjectView,
  { before, moves }: MoveContext,
): Promise<FileUpdate[]> {
  const indexOf = (paths: ReadonlySet<string>): ModuleIndex =>
    new ModuleIndex(paths, baseName(project.root));
  const index = indexOf(before.files);
  const namer = new ModuleNamer(index, indexOf(moves.treeAfter.files), moves);
  const words = listChangedWords(moves);
  const paths = project.paths.filter(
    (path) => !isInNodeModules(path) && locationsAfter(moves, path).length > 0,
  );
  const others = paths.filter((path) => MAY_NAME_MODULES.test(path) && !CHANGELOG.test(path));
  const mentioning = shortcutsEnabled()
    ? await project.filterByLiterals(others, [...words])
    : others;
  const read = await project.open([...project.paths.filter(isPythonFile), ...mentioning]);
  const files = new PythonFiles(index, read);

  const anyWord = shortcutsEnabled() ? anyLiteralRegex(words) : undefined;
  const leftPackages = new Set(
    [...moves.moved.keys()].filter((path) => baseName(path).startsWith("__init__.")).map(folderOf),
  );
  const mayMatter = (path: string): boolean =>
    moves.moved.has(path) ||
    [...foldersAbove(path), ""].some((folder) => leftPackages.has(folder)) ||
    (anyWord?.test(read(path) ?? "") ?? true);
  const isScript = (path: string): boolean => /^#!.*python/.test(read(path) ?? "");
  const sources = [...paths.filter(isPythonFile).filter(mayMatter), ...mentioning.filter(isScript)];
  const bindings = new Map(sources.map((path) => [path, findModuleBindings(files, path)]));
  for (const { reference } of sources.flatMap(files.itemsOf))
    if (reference?.isSure && reference.level === 0) namer.notePackages(reference);

  const move: PythonMove = {
    files,
    namer,
    isPassedOn: createPassedOnTest(files, bindings),
    becomesHidden: (module) => becomesHidden(files, namer, moves, module),
  };
  const inStrings = sources.flatMap((path) => {
    const { strings } = files.outlineOf(path);
    const isProse = ({ text }: { text: string }): boolean => text.includes("\n");
    return [
      ...checkModuleNames(
        files,
        namer,
        path,
        strings.filter((string) => !isProse(string)),
      ),
      ...checkModuleNames(files, namer, path, strings.filter(isProse)).slice(0, 1),
      ...checkRelativeNames(files, namer, path),
    ];
  });
  const inOthers = mentioning.flatMap((path) => {
    const whole = { start: 0, end: bindings.has(path) ? 0 : (read(path)?.length ?? 0) };
    return checkModuleNames(files, namer, path, [whole]).slice(
      0,
      DOCUMENT.test(path) ? 1 : undefined,
    );
  });
  const notices = [
    ...inStrings,
    ...inOthers,
    ...checkSearchPath(files, namer, moves, sources),
    ...checkStubs(before.files, namer, moves),
    ...checkCopies(files, namer.after, moves),
  ];
  return [
    ...[...bindings].map(([path, own]) => rewriteFile(move, path, own)),
    { edits: [], notices },
  ];
}

/** A file that does not move, and holds none of these, cannot name a module that does. */
function listChangedWords({ all, moved, movedFolders }: MoveIndex): Set<string> {
  const ends = all.flatMap(({ from, to }) => [from, to]);
  // A name may be computed from its package's, as in "plugins." + name.
  const prefixes = [...moved.keys()].filter(isPythonFile).flatMap((path) => {
    const parent = baseName(folderOf(moduleBaseOf(path)));
    return parent ? ['"', "'", "{", "%"].map((next) => `${parent}.${next}`) : [];
  });
  return new Set(
    [...ends.filter(isPythonFile).map(moduleBaseOf), ...movedFolders.keys(), ...prefixes]
      .map(baseName)
      .filter(Boolean),
  );
}

function createPassedOnTest(
  files: PythonFiles,
  bindings: ReadonlyMap<string, readonly ModuleBinding[]>,
): PythonMove["isPassedOn"] {
  const taken = once(() => {
    const keys = new Set<string>();
    for (const [path, own] of bindings) {
      for (const { reference, item, isMember } of files.itemsOf(path)) {
        const name = isMember ? item.name[0]?.text : undefined;
        const names =
          name === "*" ? files.outlineOf(path).uses.map(([first]) => first?.text) : [name];
        for (const each of names) keys.add(`${reference?.module.file}\0${each}`);
      }
      for (const { module, name, length } of own.flatMap(({ uses }) => uses))
        keys.add(`${module.file}\0${name[length]?.text}`);
      // `mock.patch("shop.views.helpers")` replaces the name in that file.
      for (const { text } of files.outlineOf(path).strings)
        for (const [, stem, name] of text.matchAll(/\b(\w+)\.(?=(\w+))/g))
          keys.add(`${stem}.${name}`);
    }
    return keys;
  });
  return (path, name) =>
    baseName(path).startsWith("__init__.") ||
    taken().has(`${path}\0${name}`) ||
    taken().has(`${baseName(moduleBaseOf(path))}.${name}`);
}

function becomesHidden(
  files: PythonFiles,
  namer: ModuleNamer,
  moves: MoveIndex,
  module: PythonModule,
): boolean {
  const base = namer.moduleAfter(module)?.base ?? module.base;
  const init = namer.after.isPackage(folderOf(base)) && namer.after.moduleAt(folderOf(base))?.file;
  if (!init || base === module.base) return false;
  const oldInit = moves.byNewPath.get(init)?.from ?? init;
  const wasHidden =
    folderOf(oldInit) === folderOf(module.base) && baseName(base) === baseName(module.base);
  return !wasHidden && files.namesIn(oldInit).has(baseName(base));
}

/** Names the relative imports that lead nowhere from a copy. */
function checkCopies(files: PythonFiles, after: ModuleIndex, moves: MoveIndex): MoveNotice[] {
  return moves.all.flatMap(({ from, to, copy }) =>
    (copy && isPythonFile(from) ? files.itemsOf(from) : []).flatMap(({ reference, item }) => {
      if (!reference?.level) return [];
      const start = after.packageAbove(to, reference.level);
      if (start && after.descend(start.base, reference.names).length === reference.names.length)
        return [];
      const message = `imports ${formatName(reference)}, which its copy ${to} will not find`;
      return noticeAt("name", from, files.read(from) ?? "", item.start, message);
    }),
  );
}
