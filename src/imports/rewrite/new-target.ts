import { baseName, folderOf, foldersAbove, inFolder, isWithin } from "../../base/paths.js";
import {
  isRelativeSpecifier,
  findNearestByPath,
  withoutExtension,
} from "../../base/relative-paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { buildsInto, rebasePath, toOutputPath, toSourcePath } from "../../project/resolve/probe.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import type { FolderMove, MoveContext, Relocation } from "../moves/move-index.js";

/** Where a reference must lead after the moves, and the relocations that take its target there. */
export interface NewTarget {
  readonly path: string;
  readonly movedBy: readonly Relocation[];
}

/** Modules that SvelteKit and React Router generate beside each route, wherever it is. */
const ROUTE_TYPES = /^\.\/(?:\$types|\+types\/)/;

/** Returns undefined for a reference that must stay as it is written. */
export function findNewTarget(
  { before, moves }: MoveContext,
  importer: Relocation,
  resolved: ResolvedReference,
): NewTarget | undefined {
  const { kind, path } = resolved.target;
  const isConfig = before.configTexts.has(importer.from);
  const isInConfigFolder = isConfig && isWithin(folderOf(importer.from), path);
  // A copied config is a template: its paths mean files beside the copy, copied or not.
  const unmoved = importer.copy && isInConfigFolder ? undefined : { path, movedBy: [] };
  const preferCopy = <T extends Relocation>(copies?: readonly T[], move?: T): T | undefined =>
    (importer.copy ? findNearestByPath(copies ?? [], importer.to, ({ to }) => to) : undefined) ??
    move;
  const fileMoveOf = (file: string): Relocation | undefined =>
    preferCopy(moves.copied.get(file), moves.moved.get(file));
  const folderMoveOf = (folder: string): FolderMove | undefined => {
    const move = preferCopy(moves.copiedFolders.get(folder), moves.movedFolders.get(folder));
    return move && (!move.merges || isWithin(folder, importer.from)) ? move : undefined;
  };
  const followedMoveOf = (folder: string): FolderMove | undefined => {
    const move = folderMoveOf(folder);
    // An alias does not follow a folder's only file, unless the parent folder moves too.
    const isSingleFile = resolved.reference.isAliasFolder && move?.files.length === 1;
    return !isSingleFile || folderMoveOf(folderOf(folder)) ? move : undefined;
  };

  if (kind === "file") {
    const move = fileMoveOf(path);
    return move ? { path: move.to, movedBy: [move] } : unmoved;
  }
  // A loader may add an extension that is not known here, such as `.coffee`.
  const isImport = resolved.reference.lookup === "module" || resolved.reference.lookup === "style";
  const namesake = kind === "missing" && isImport ? moves.movedByStem.get(path) : undefined;
  if (namesake) return { path: withoutExtension(namesake.to), movedBy: [namesake] };
  if (kind === "folder") {
    const move = followedMoveOf(path);
    if (move) return { path: move.to, movedBy: move.files };
  } else if (ROUTE_TYPES.test(resolved.specifier) || isRelativeToOutput(importer.from, resolved)) {
    return undefined;
  } else if (isConfig) {
    // A folder that the build writes follows the folder that it is built from.
    for (const mapping of buildsInto(before, path)) {
      const source = toSourcePath(path, mapping);
      if (source === undefined || folderMoveOf(mapping.sourceFolder)) continue;
      const move = followedMoveOf(source);
      const output = move && toOutputPath(move.to, mapping);
      if (move && output !== undefined) return { path: output, movedBy: move.files };
    }
  }

  // What a build or an install writes will next be written where its config or package has moved.
  for (const folder of isInConfigFolder ? foldersAbove(`${path}/`) : []) {
    const move = isWithin(folder, importer.from) && folderMoveOf(folder);
    if (move) return { path: rebasePath(path, move.from, move.to) ?? path, movedBy: [] };
  }
  const home = packagesAround(before.packages, `${path}/`)[0]?.folder;
  const manifest = home === undefined ? undefined : fileMoveOf(inFolder(home, "package.json"));
  const isPackageMoved = manifest && baseName(manifest.to) === "package.json";
  if (!isPackageMoved || (kind === "folder" && path !== home)) return unmoved;
  if (kind === "folder" && !manifest.copy && moves.treeAfter.folders.has(path)) return unmoved;
  const newPath = rebasePath(path, folderOf(manifest.from), folderOf(manifest.to));
  return { path: newPath ?? path, movedBy: [manifest] };
}

/** A `url()` in Sass or Less, or a bare path in an HTML template, is relative to the output. */
function isRelativeToOutput(
  importer: string,
  { reference, specifier }: ResolvedReference,
): boolean {
  if (fileKindOf(importer) === "html") return !isRelativeSpecifier(specifier);
  return reference.lookup === "url" && /\.(?:s[ac]ss|less)$/.test(importer);
}
