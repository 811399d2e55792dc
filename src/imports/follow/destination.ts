import { baseName, folderOf, foldersAbove, inFolder, isWithin } from "../../base/paths.js";
import { isRelative, nearestByPath } from "../../base/relative-paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { across } from "../../project/resolve/probe.js";
import type { Link } from "../find/locate.js";
import type { FolderMove, Moves, Relocation } from "./moves.js";

/** Where a reference must lead afterwards, and the relocations that take its target there. */
export interface Destination {
  readonly path: string;
  readonly by: readonly Relocation[];
}

/** Modules that SvelteKit and React Router generate beside each route, wherever it is. */
const ROUTE_TYPES = /^\.\/(?:\$types|\+types\/)/;

/** Nothing for a reference that is to stay as it is written. */
export function destinationOf(
  before: ProjectModel,
  moves: Moves,
  importer: Relocation,
  link: Link,
): Destination | undefined {
  const { kind, path } = link.target;
  const isConfig = before.texts.has(importer.from);
  const isOwn = isConfig && isWithin(folderOf(importer.from), path);
  // A copied config is a template: what was not copied with it is still meant beside it.
  const stays = importer.copy && isOwn ? undefined : { path, by: [] };
  const pick = <T extends Relocation>(copies?: readonly T[], move?: T): T | undefined =>
    (importer.copy ? nearestByPath(copies ?? [], importer.to, ({ to }) => to) : undefined) ?? move;
  const fileMove = (file: string): Relocation | undefined =>
    pick(moves.copied.get(file), moves.moved.get(file));
  const folderMove = (folder: string): FolderMove | undefined => {
    const move = pick(moves.copiedFolders.get(folder), moves.movedFolders.get(folder));
    return move && (!move.merges || isWithin(folder, importer.from)) ? move : undefined;
  };
  const along = (from: string, to: string, by: readonly Relocation[]): Destination => ({
    path: across(path, from, to) ?? path,
    by,
  });

  if (kind === "file") {
    const move = fileMove(path);
    return move ? { path: move.to, by: [move] } : stays;
  }
  const firmMove = (folder: string): FolderMove | undefined => {
    const move = folderMove(folder);
    // That a folder's only file has moved is too little reason to turn an alias elsewhere.
    const isFirm = !link.reference.aliased || move?.files.length !== 1;
    return isFirm || folderMove(folderOf(folder)) ? move : undefined;
  };
  if (kind === "folder") {
    const move = firmMove(path);
    if (move) return { path: move.to, by: move.files };
  } else if (ROUTE_TYPES.test(link.specifier) || isRelativeToOutput(importer.from, link)) {
    return undefined;
  } else if (isConfig) {
    // A folder that the build writes follows the folder that it is built from.
    for (const { shown, actual } of foldersAbove(path).flatMap(
      (f) => before.outputs.get(f) ?? [],
    )) {
      const source = across(path, shown, actual);
      const move = source === undefined || folderMove(actual) ? undefined : firmMove(source);
      const built = move && across(move.to, actual, shown);
      if (move && built !== undefined) return { path: built, by: move.files };
    }
  }

  // What a build writes or installs will next be written where its package or config is.
  const anchors = isOwn ? foldersAbove(`${path}/`).filter((f) => isWithin(f, importer.from)) : [];
  for (const folder of anchors) {
    const move = folderMove(folder);
    if (move) return along(move.from, move.to, []);
  }
  const home = packagesAround(before.packages, `${path}/`)[0]?.folder;
  const manifest = home === undefined ? undefined : fileMove(inFolder(home, "package.json"));
  const isRehomed = manifest && baseName(manifest.to) === "package.json";
  if (!isRehomed || (kind === "folder" && path !== home)) return stays;
  if (kind === "folder" && !manifest.copy && moves.tree.folders.has(path)) return stays;
  return along(folderOf(manifest.from), folderOf(manifest.to), [manifest]);
}

/** A `url()` in Sass or Less, or a bare path in an HTML template, starts wherever it is served. */
function isRelativeToOutput(importer: string, { reference, specifier }: Link): boolean {
  if (/\.html?$/i.test(importer)) return !isRelative(specifier);
  if (reference.lookup !== "url") return false;
  return /\.(?:s[ac]ss|less)$/.test(importer);
}
