import { isBuiltin } from "node:module";
import { inFolder, isWithin } from "../base/paths.js";
import { findNuxtLayers, isNuxtConfig } from "./nuxt.js";
import { createAliasTable, type Alias, type AliasTable } from "./resolve/alias-table.js";
import { dependsOn, packageNameIn } from "./resolve/packages.js";
import type { FileIndex } from "./resolve/probe.js";
import type { ToolConfig } from "./tool-config.js";

/** The aliases of one tool's config. */
export interface ToolAliases extends AliasTable {
  readonly config: ToolConfig;
}

/** Returns the tables of the configs that have aliases, the innermost first. */
export function createToolAliases(index: FileIndex, configs: readonly ToolConfig[]): ToolAliases[] {
  const hasNuxt = configs.some(({ path }) => isNuxtConfig(path));
  const layers = hasNuxt ? findNuxtLayers([...index.files]) : [];
  return configs
    .map((config) => {
      const own = config.aliases.filter((alias) => !replacesPackage(index, config, alias));
      const layer = isNuxtConfig(config.path) && layers.find(({ root }) => root === config.home);
      const defaults = layer ? listNuxtAliases(layer.root, layer.srcDir) : [];
      const aliases = [
        ...own,
        ...defaults.filter(({ key }) => !own.some((one) => one.key === key)),
      ];
      return { ...createAliasTable(aliases), isImplicit: true, config };
    })
    .filter(({ aliases }) => aliases.length > 0)
    .sort((a, b) => b.config.home.length - a.config.home.length);
}

/** Nuxt writes these into tsconfigs that it generates, which a fresh checkout lacks. */
function listNuxtAliases(root: string, srcDir: string): Alias[] {
  const shared = inFolder(root, "shared");
  const folders = { "~": srcDir, "@": srcDir, "~~": root, "@@": root, "#shared": shared };
  return Object.entries(folders).flatMap(([key, folder]) => [
    { key, targets: [folder] },
    { key: `${key}/*`, targets: [inFolder(folder, "*")] },
  ]);
}

/** True for a stub or a shim that one tool loads in place of a package. Imports still mean the package. */
function replacesPackage({ packages }: FileIndex, config: ToolConfig, alias: Alias): boolean {
  const name = packageNameIn(alias.key);
  if (name === "") return false;
  const own = packages.byName.get(name);
  if (own) return !own.some(({ folder }) => alias.targets.some((path) => isWithin(folder, path)));
  const isDeclared = dependsOn(packages, config.path, name);
  return isDeclared || (isBuiltin(alias.key) && !/^(?:constants|domain|sys)$/.test(alias.key));
}
