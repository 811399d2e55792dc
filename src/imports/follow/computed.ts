import { addTo } from "../../base/multimap.js";
import { stripFolder, folderOf, foldersAbove } from "../../base/paths.js";
import { isRelative, joinPath, withoutExtension } from "../../base/relative-paths.js";
import { originOf, type ProjectModel } from "../../project/project-model.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { tablesFor } from "../../project/resolve/resolve.js";
import { bestRoute, starOf, withStar } from "../../project/resolve/routes.js";
import type { ComputedPath } from "../../syntax/reference/reference.js";
import type { Change } from "./file-edits.js";
import { placesOf, type Relocation } from "./moves.js";
import { lineAt, type Notice } from "./notices.js";

/** A script with a computed path that is worth a notice holds one of these. */
export const COMPUTED_LITERALS = [
  "import(",
  "import (",
  "require(",
  "require.",
  "import.meta",
  "__dirname",
];

const LOADING = String.raw`(?:import|require|(?:require|meta)\.resolve|URL)\s*\(\s*(?:/\*[^*]*\*/\s*)*`;
const OWN_FOLDER = String.raw`(?:__dirname|import\.meta\.dirname)`;

/** Tells cheaply that a script may compute a path from a known start. */
export const MAY_COMPUTE = new RegExp(
  [
    String.raw`${LOADING}\x60[^\x60$]*/[^\x60$]*\$\{`,
    String.raw`${LOADING}(?:"[^"\n]*"|'[^'\n]*')\s*\+`,
    String.raw`${LOADING}[^)]{0,40}${OWN_FOLDER}`,
    String.raw`(?:join|resolve)\s*\(\s*${OWN_FOLDER}\s*,\s*["'\x60]`,
    String.raw`import\.meta\.(?:glob|webpackContext)|require\.context`,
  ].join("|"),
);

/** No path holds it, so it can stand for the unknown parts while the rest is resolved. */
const ANYTHING = "\0";

/** Gives the notices for those of a file's computed paths that the moves may affect. */
export function computedPathCheck(
  change: Change,
): (path: string, text: string, computed: readonly ComputedPath[]) => Notice[] {
  const { before, after, moves } = change;
  const leaving = new Map<string, Relocation[]>();
  for (const move of moves.moved.values()) {
    for (const folder of [...foldersAbove(move.from), ""]) addTo(leaving, folder, move);
  }

  const reasonFor = (path: string, parts: readonly string[]): string | undefined => {
    const pattern = parts.join(ANYTHING);
    const places = placesOf(moves, path);
    const old = targetOf(before, path, pattern);
    if (old === undefined) {
      const mayBeRelative =
        parts[0] === "" &&
        places.some(({ to }) => inPackage(after, to) !== inPackage(before, path));
      return mayBeRelative ? "this file changes folder" : undefined;
    }
    const isExact = parts.length === 1;
    const folder = isExact ? old : folderOf(old.split(ANYTHING)[0] ?? "");
    const candidates = leaving.get(isExact ? folderOf(old) : folder) ?? [];
    const lost = candidates.filter(({ from }) => fits(old, from));
    for (const place of places) {
      const now = targetOf(after, place.to, pattern) ?? "";
      if (isExact && before.folders.has(old)) {
        const followed = place.copy ? moves.copiedFolders.get(old) : [moves.movedFolders.get(old)];
        if (followed?.some((move) => move?.to === now)) continue;
        if (!after.folders.has(old)) return `${old} moves`;
        if (now !== old) return "this file changes folder";
        continue;
      }
      // Files that travel together keep their names from the importer's point of view.
      const keepsName = ({ from, to }: Relocation): boolean =>
        from.slice(folder.length) === to.slice(folder.length + now.length - old.length) &&
        fits(now, to);
      const broken = lost.find((move) => !keepsName(move));
      if (broken) return `${broken.from} moves`;
      const isCopied = place.copy && (moves.copiedFolders.has(folder) || moves.copied.has(old));
      const isAlong = lost.length > 0 || isCopied;
      if (now !== old && !isAlong) return "this file changes folder";
    }
    return undefined;
  };

  return (path, text, computed) =>
    computed.flatMap(({ start, parts }) => {
      const reason = reasonFor(path, parts);
      if (reason === undefined) return [];
      const shown = parts.join("") === "" ? "a path" : `the path "${parts.join("*")}"`;
      const says = `computes ${shown}, which was left as it is although ${reason}`;
      return [{ topic: "computed", path, line: lineAt(text, start), says }];
    });
}

/** A file's folder as seen from its package, which stays the same when the whole package moves. */
function inPackage(layout: ProjectModel, path: string): string {
  return folderOf(stripFolder(packagesAround(layout.packages, path)[0]?.folder ?? "", path));
}

/** The pattern as a path from the root; nothing if it does not start in the repository. */
function targetOf(layout: ProjectModel, importer: string, pattern: string): string | undefined {
  if (isRelative(pattern)) return joinPath(folderOf(importer), pattern);
  if (pattern.startsWith(ANYTHING)) return undefined;
  for (const table of tablesFor(originOf(layout, importer), pattern, "module")) {
    const route = bestRoute(table, pattern);
    const target = route?.targets[0];
    if (route && target) return withStar(target, starOf(route.key, pattern) ?? "");
  }
  return undefined;
}

function fits(pattern: string, file: string): boolean {
  const [head = "", ...rest] = pattern.split(ANYTHING);
  const tail = rest.at(-1);
  const names = [file, withoutExtension(file), `${withoutExtension(file)}.js`];
  if (tail === undefined) return names.includes(head);
  return file.startsWith(head) && names.some((name) => name.endsWith(tail));
}
