// Notices about what a move changes in the way Python finds modules, which no edit can mend.
import { baseName, folderOf, isWithin } from "../../../base/paths.js";
import { namesOf } from "../../../syntax/python/outline.js";
import type { MoveIndex } from "../../moves/move-index.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import { isPythonFile, moduleBaseOf } from "./module-index.js";
import { formatName, type ModuleNamer } from "./new-names.js";
import type { PythonFiles } from "./python-files.js";

const describeFolder = (folder: string): string => folder || "the repository's root";

/** Names the first import that needs another folder on the path, and each that a moved file captures. */
export function checkSearchPath(
  files: PythonFiles,
  namer: ModuleNamer,
  moves: MoveIndex,
  paths: readonly string[],
): MoveNotice[] {
  const notices = new Map<string, MoveNotice>();
  for (const path of paths) {
    const newPath = namer.pathAfter(path);
    for (const { statement, item, reference } of files.itemsOf(path)) {
      const note = (key: string, message: string): unknown =>
        notices.has(key) ||
        notices.set(key, noticeAt("name", path, files.read(path) ?? "", item.start, message));
      if (statement.from?.level) continue;
      if (!reference) {
        const names = namesOf([...(statement.from?.name ?? []), ...item.name]);
        const found = namer.after.resolve(newPath, names, statement.from?.name.length);
        const file = found?.modules[0]?.file;
        const isCaptured =
          file && isWithin(found.root, newPath) && (moves.byNewPath.has(file) || path !== newPath);
        if (isCaptured)
          note(`${path}:${statement.start}`, `imports ${names[0]}, which may now mean ${file}`);
        continue;
      }
      const root = namer.findName(reference)?.root;
      if (root === undefined || !reference.isSure) continue;
      const wasBeside = folderOf(path) === reference.root;
      const isBeside = folderOf(newPath) === root;
      const needs = `imports ${formatName(reference)}, which will need ${describeFolder(root)} on Python's path`;
      const movesWithProject = ["pyproject.toml", "setup.py", "manage.py"].some((name) =>
        [reference.root, folderOf(reference.root)].some((folder) =>
          moves.moved.has(folder ? `${folder}/${name}` : name),
        ),
      );
      if (wasBeside && !isBeside && folderOf(path) !== folderOf(newPath)) {
        const isScript =
          namer.after.topPackageOf(folderOf(newPath)) === undefined ||
          files.read(path)?.includes("__main__");
        if (isScript) note(path, `${needs} if ${newPath} is run as a script`);
      } else if (root !== reference.root && !isBeside && !movesWithProject)
        note(`${reference.root}\0${root}`, `${needs}, and not ${describeFolder(reference.root)}`);
    }
  }
  return [...notices.values()];
}

/** A type checker finds a stub only beside its module. */
export function checkStubs(
  files: ReadonlySet<string>,
  namer: ModuleNamer,
  moves: MoveIndex,
): MoveNotice[] {
  return [...moves.moved.values()].flatMap(({ from, to }) => {
    const other = from.endsWith(".pyi") ? from.slice(0, -1) : `${from}i`;
    if (!isPythonFile(from) || !isPythonFile(other) || !files.has(other)) return [];
    if (moduleBaseOf(namer.pathAfter(other)) === moduleBaseOf(to)) return [];
    return noticeAt(
      "name",
      other,
      "",
      0,
      `goes with ${baseName(from)}, which moves to ${to} without it`,
    );
  });
}
