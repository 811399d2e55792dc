import { folderOf, isInNodeModules } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { parseNuxtConfig, resolveNuxtSettings } from "../../../project/nuxt-config.js";
import {
  findLayerOf,
  findNuxtLayers,
  isNuxtConfig,
  type NuxtLayer,
  type NuxtSettings,
} from "../../../project/nuxt.js";
import type { MoveContext } from "../../moves/move-index.js";

/** The Nuxt apps and layers before and after a move. */
export interface NuxtMove {
  readonly before: readonly NuxtLayer[];
  readonly after: readonly NuxtLayer[];
  readonly pathsBefore: readonly string[];
  readonly pathsAfter: readonly string[];
  readonly pathAfter: (path: string) => string;
  /** What a layer from before has become. */
  readonly layerAfter: (layer: NuxtLayer) => NuxtLayer | undefined;
}

export async function loadNuxtMove(project: ProjectView, context: MoveContext): Promise<NuxtMove> {
  const { moved, treeAfter } = context.moves;
  const pathAfter = (path: string): string => moved.get(path)?.to ?? path;
  const pathsBefore = project.paths.filter((path) => !isInNodeModules(path));
  const pathsAfter = [...treeAfter.files].filter((path) => !isInNodeModules(path));
  const configs = pathsBefore.filter(isNuxtConfig);
  const rootsAfter = new Map(configs.map((path) => [folderOf(path), folderOf(pathAfter(path))]));
  const findPackage = (name: string): string | undefined =>
    context.before.packages.byName.get(name)?.[0]?.folder;
  const read = await project.open(configs);
  const [old, next] = [new Map<string, NuxtSettings>(), new Map<string, NuxtSettings>()];
  for (const path of configs) {
    const config = await parseNuxtConfig(read(path) ?? "");
    const settings = resolveNuxtSettings(config, path, pathsBefore, findPackage);
    old.set(path, settings);
    const newText = context.after.toolConfigs.get(pathAfter(path))?.text ?? read(path) ?? "";
    // A layer that moves is still meant to be extended.
    next.set(pathAfter(path), {
      ...resolveNuxtSettings(
        await parseNuxtConfig(newText),
        pathAfter(path),
        pathsAfter,
        findPackage,
      ),
      extended: settings.extended?.map((root) => rootsAfter.get(root) ?? root) ?? [],
    });
  }
  const after = findNuxtLayers(pathsAfter, next);
  return {
    before: findNuxtLayers(pathsBefore, old),
    after,
    pathsBefore,
    pathsAfter,
    pathAfter,
    layerAfter: (layer) => after.find(({ root }) => root === rootsAfter.get(layer.root)),
  };
}

/** The layer whose names a file sees afterwards. One that leaves them all is still built by its app. */
export function findLayerAfter(move: NuxtMove, path: string): NuxtLayer | undefined {
  const old = findLayerOf(move.before, path);
  return findLayerOf(move.after, move.pathAfter(path)) ?? (old && move.layerAfter(old));
}
