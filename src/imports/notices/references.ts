// Says what is still wrong with a reference, or is new about it, once it has its new spelling.
import { isDeepStrictEqual } from "node:util";
import { inFolder } from "../../base/paths.js";
import { isRelativeSpecifier, relativePath } from "../../base/relative-paths.js";
import { createImporter } from "../../project/importer.js";
import { dependsOn, findPackage, packageNameIn } from "../../project/resolve/packages.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import {
  filesOf,
  isMirrored,
  resolveToPath,
  type Importer,
  type ResolvedPath,
} from "../../project/resolve/resolve.js";
import { packageOf, usesPackageName, type BoundaryChange } from "../moves/boundaries.js";
import type { MoveContext, MoveIndex, Relocation } from "../moves/move-index.js";

/** Names a file that the import stood for by a guess or under another condition, and no longer does. */
export function explainLostVariant(
  { moved }: MoveIndex,
  importer: Importer,
  old: ResolvedReference,
  specifier: string,
): string | undefined {
  const lost = old.target.variants?.find(({ path, isGuess, aliasTarget, writtenPath }) => {
    const newPath = moved.get(path)?.to ?? path;
    // A bundle with a fixed name keeps it, wherever its source goes.
    if (isGuess ? !aliasTarget?.includes("*") : path === old.target.path) return false;
    if (newPath === path && (isGuess || specifier === old.specifier)) return false;
    const files = filesOf(resolveToPath(importer, specifier, "module"));
    // A guess holds only if the output and its source move together, as in a package that moves.
    const holds = (file: ResolvedPath): boolean =>
      !file.isGuess ||
      isMirrored(file) ||
      relativePath(file.writtenPath, newPath) === relativePath(writtenPath, path);
    return !files.some((file) => file.path === newPath && holds(file));
  });
  if (!lost) return undefined;
  const link = lost.isGuess ? "may be built from" : "under another condition is";
  return `imports "${old.specifier}", which ${link} ${lost.path}, so check it by hand`;
}

/** Describes an import that now reaches into another package, or names one that it must not. */
export function explainCrossing(
  context: MoveContext,
  importer: Relocation,
  old: ResolvedReference,
  next: { readonly specifier: string; readonly path: string; readonly change: BoundaryChange },
): string | undefined {
  const { before, after } = context;
  const { specifier, change } = next;
  const [home, holder] = [packageOf(after, importer.to), packageOf(after, next.path)];
  const { alias } = old.target;
  if (!isRelativeSpecifier(specifier)) {
    const name = packageNameIn(specifier);
    if (
      name !== holder?.name ||
      !usesPackageName(after, createImporter(after, importer.to), specifier)
    )
      return undefined;
    if (change === "enters") return `imports "${specifier}", the package that it is now in`;
    return explainMissingDependency(context, importer, specifier, change === "leaves");
  }
  if (home === holder) return undefined;
  const owner = alias && findPackage(before.packages, importer.from, old.specifier);
  if (owner?.exports.aliases.some((exported) => isDeepStrictEqual(exported, alias)))
    return `now says "${specifier}", because ${owner.name} no longer offers that file as "${old.specifier}"`;
  const isNew = change === "leaves" || (alias && old.reference.lookup === "module");
  const where = holder ? `into the package ${holder.name}` : `out of the package ${home?.name}`;
  return isNew ? `now says "${specifier}", a relative path ${where}` : undefined;
}

/** Describes an import of a package that the file's new package does not list, as its old one did. */
export function explainMissingDependency(
  { before, after }: MoveContext,
  importer: Relocation,
  specifier: string,
  isNewImport = false,
): string | undefined {
  const name = packageNameIn(specifier);
  if (!isNewImport && !dependsOn(before.packages, importer.from, name)) return undefined;
  const home = packageOf(after, importer.to);
  if (home?.name === name || dependsOn(after.packages, importer.to, name)) return undefined;
  const manifest = home ? inFolder(home.folder, "package.json") : "any package.json around it";
  return `imports "${specifier}", but ${name} is not a dependency in ${manifest}`;
}
