// Which package an import's two ends are in, and by which names one package can import another.
import { isWithin } from "../../base/paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import type { Alias } from "../../project/resolve/alias-table.js";
import type { Package } from "../../project/resolve/manifest.js";
import {
  dependsOn,
  findPackage,
  packageNameIn,
  packagesAround,
} from "../../project/resolve/packages.js";
import { buildsOf, type FileIndex } from "../../project/resolve/probe.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import type { Importer } from "../../project/resolve/resolve.js";
import { fieldOf } from "../../syntax/json.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";

/** `leaves`: the two ends were in one package, and no longer are. `enters` is the reverse. */
export type BoundaryChange = "leaves" | "enters" | undefined;

/** A package.json without a name, such as one that only sets `type`, is no boundary. */
export function packageOf({ packages }: FileIndex, path: string): Package | undefined {
  return packagesAround(packages, path).find(({ name }) => name !== undefined);
}

export function findBoundaryChange(
  { before, after }: MoveContext,
  importer: Relocation,
  { reference, target }: ResolvedReference,
  newTarget: string,
): BoundaryChange {
  const isImport = reference.lookup === "module" || reference.lookup === "style";
  if (!isImport || target.kind !== "file" || before.toolConfigs.has(importer.from))
    return undefined;
  const wasInside = packageOf(before, importer.from) === packageOf(before, target.path);
  const isInside = packageOf(after, importer.to) === packageOf(after, newTarget);
  return wasInside === isInside ? undefined : isInside ? "enters" : "leaves";
}

/** The aliases by which `importer` can reach `path` under the name of the package that holds it. */
export function listPackageAliases(importer: Importer, path: string): Alias[] {
  const { index } = importer;
  const holder = packageOf(index, path);
  if (!holder?.name) return [];
  const configured = importer.aliasTables
    .flatMap(({ aliases, isImplicit }) => (isImplicit ? [] : aliases))
    .filter(({ key }) => packageNameIn(key) === holder.name);
  if (!isLinked(index, importer.path, holder)) return configured;
  // Without `exports` every source has a name, but the users of a built package load its output.
  const isBuilt = !holder.hasExports && buildsOf(index, path).length > 0;
  return [
    ...configured,
    ...holder.exports.aliases.filter(({ key }) => !isBuilt || key === holder.name),
  ];
}

/** npm and Yarn link every workspace at the root. pnpm links only the declared dependencies. */
function isLinked(index: FileIndex, importer: string, { name = "", folder }: Package): boolean {
  if (findPackage(index.packages, importer, name)?.folder !== folder) return false;
  if (dependsOn(index.packages, importer, name)) return true;
  const root = index.packages.byFolder.get("");
  const isHoisted = !!fieldOf(root?.json, "workspaces") && !index.files.has("pnpm-workspace.yaml");
  const isInstalled = index.packages.findInstalled("", name) === folder;
  return (isHoisted || isInstalled) && !isWithin(folder, importer);
}

/** True if a specifier reaches its file as a package's name, and not through a config's alias. */
export function usesPackageName(
  model: ProjectModel,
  importer: Importer,
  specifier: string,
): boolean {
  const isConfigured = importer.aliasTables.some(({ aliases }) =>
    aliases.some(({ key }) => packageNameIn(key) === packageNameIn(specifier)),
  );
  return !isConfigured && !!findPackage(model.packages, importer.path, specifier);
}
