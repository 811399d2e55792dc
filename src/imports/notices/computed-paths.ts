import { addToGroup } from "../../base/multimap.js";
import { stripFolder, folderOf, foldersAbove } from "../../base/paths.js";
import { isRelativeSpecifier, joinPath, withoutExtension } from "../../base/relative-paths.js";
import { createImporter } from "../../project/importer.js";
import type { ProjectModel } from "../../project/project-model.js";
import { fillWildcard, findAlias, matchWildcard } from "../../project/resolve/alias-table.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { findAliasTables } from "../../project/resolve/resolve.js";
import type { ComputedPath } from "../../syntax/reference/reference.js";
import { locationsAfter, type MoveContext, type Relocation } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "./notice.js";

/** A script with a computed path that is worth a notice holds one of these. */
export const COMPUTED_PATH_LITERALS = [
  "import(",
  "import (",
  "require(",
  "require.",
  "import.meta",
  "__dirname",
];

const LOAD_CALL = String.raw`(?:import|require|(?:require|meta)\.resolve|URL)\s*\(\s*(?:/\*[^*]*\*/\s*)*`;
const OWN_FOLDER = String.raw`(?:__dirname|import\.meta\.dirname)`;

/**
 * Matches every script that may compute a path with a known start. Nearly all CommonJS files hold one
 * of the literals above, so parsing only those that match halves the time to move a file of eslint.
 */
export const MAY_COMPUTE_PATH = new RegExp(
  [
    String.raw`${LOAD_CALL}\x60[^\x60$]*/[^\x60$]*\$\{`,
    String.raw`${LOAD_CALL}(?:"[^"\n]*"|'[^'\n]*')\s*\+`,
    String.raw`${LOAD_CALL}[^)]{0,40}${OWN_FOLDER}`,
    String.raw`(?:join|resolve)\s*\(\s*${OWN_FOLDER}\s*,\s*["'\x60]`,
    String.raw`import\.meta\.(?:glob|webpackContext)|require\.context`,
  ].join("|"),
);

/** Stands for the unknown parts of a path while the rest is resolved. No real path holds it. */
const UNKNOWN = "\0";

export function createComputedPathCheck(
  context: MoveContext,
): (path: string, text: string, computed: readonly ComputedPath[]) => MoveNotice[] {
  const { before, after, moves } = context;
  const movesByFolder = new Map<string, Relocation[]>();
  for (const move of moves.moved.values()) {
    for (const folder of [...foldersAbove(move.from), ""]) addToGroup(movesByFolder, folder, move);
  }

  const findRisk = (path: string, parts: readonly string[]): string | undefined => {
    const pattern = parts.join(UNKNOWN);
    const locations = locationsAfter(moves, path);
    const oldTarget = resolvePattern(before, path, pattern);
    if (oldTarget === undefined) {
      const mayBeRelative =
        parts[0] === "" &&
        locations.some(({ to }) => folderInPackage(after, to) !== folderInPackage(before, path));
      return mayBeRelative ? "this file changes folder" : undefined;
    }
    const isExact = parts.length === 1;
    const folder = isExact ? oldTarget : folderOf(oldTarget.split(UNKNOWN)[0] ?? "");
    const candidates = movesByFolder.get(isExact ? folderOf(oldTarget) : folder) ?? [];
    const movedMatches = candidates.filter(({ from }) => matchesPattern(oldTarget, from));
    for (const location of locations) {
      const newTarget = resolvePattern(after, location.to, pattern) ?? "";
      if (isExact && before.folders.has(oldTarget)) {
        const followed = location.copy
          ? moves.copiedFolders.get(oldTarget)
          : [moves.movedFolders.get(oldTarget)];
        if (followed?.some((move) => move?.to === newTarget)) continue;
        if (!after.folders.has(oldTarget)) return `${oldTarget} moves`;
        if (newTarget !== oldTarget) return "this file changes folder";
        continue;
      }
      // A file that moves together with the importer keeps the same path as seen from there.
      const newFolderLength = folder.length + newTarget.length - oldTarget.length;
      const keepsName = ({ from, to }: Relocation): boolean =>
        from.slice(folder.length) === to.slice(newFolderLength) && matchesPattern(newTarget, to);
      const broken = movedMatches.find((move) => !keepsName(move));
      if (broken) return `${broken.from} moves`;
      const isCopied =
        location.copy && (moves.copiedFolders.has(folder) || moves.copied.has(oldTarget));
      const doTargetsFollow = movedMatches.length > 0 || isCopied;
      if (newTarget !== oldTarget && !doTargetsFollow) return "this file changes folder";
    }
    return undefined;
  };

  return (path, text, computed) =>
    computed.flatMap(({ start, parts }) => {
      const reason = findRisk(path, parts);
      if (reason === undefined) return [];
      const shown = parts.join("") === "" ? "a path" : `the path "${parts.join("*")}"`;
      const message = `computes ${shown}, which was left as it is although ${reason}`;
      return noticeAt("computed", path, text, start, message);
    });
}

/** Returns a file's folder within its package, which stays the same when the whole package moves. */
function folderInPackage(model: ProjectModel, path: string): string {
  return folderOf(stripFolder(packagesAround(model.packages, path)[0]?.folder ?? "", path));
}

/** Returns the pattern as a path from the root, or undefined if it does not start in the repository. */
function resolvePattern(
  model: ProjectModel,
  importer: string,
  pattern: string,
): string | undefined {
  if (isRelativeSpecifier(pattern)) return joinPath(folderOf(importer), pattern);
  if (pattern.startsWith(UNKNOWN)) return undefined;
  for (const table of findAliasTables(createImporter(model, importer), pattern, "module").tables) {
    const alias = findAlias(table, pattern);
    const target = alias?.targets[0];
    if (alias && target) return fillWildcard(target, matchWildcard(alias.key, pattern) ?? "");
  }
  return undefined;
}

function matchesPattern(pattern: string, file: string): boolean {
  const [head = "", ...rest] = pattern.split(UNKNOWN);
  const tail = rest.at(-1);
  const names = [file, withoutExtension(file), `${withoutExtension(file)}.js`];
  if (tail === undefined) return names.includes(head);
  return file.startsWith(head) && names.some((name) => name.endsWith(tail));
}
