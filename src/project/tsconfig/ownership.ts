import { folderOf, foldersAbove, inFolder } from "../../base/paths.js";
import { prefersTypeScript } from "../file-kind/file-kind.js";
import type { Tsconfig } from "./tsconfig.js";

export interface TsconfigIndex {
  readonly byPath: ReadonlyMap<string, Tsconfig>;
  readonly byFolder: ReadonlyMap<string, readonly Tsconfig[]>;
}

/**
 * Returns the configs that apply to a file. The first is its owner, which sets its compiler options:
 * the config that includes it, searching upwards as an editor does. The others only add aliases,
 * because bundlers and test runners use the nearest tsconfig.json whatever that includes.
 */
export function findTsconfigsFor(index: TsconfigIndex, path: string): Tsconfig[] {
  const names = ["tsconfig.json", "jsconfig.json"];
  if (!prefersTypeScript(path)) names.reverse();
  const mainConfigsIn = (folder: string): Tsconfig[] =>
    names.flatMap((name) => index.byPath.get(inFolder(folder, name)) ?? []);

  const folders = [...foldersAbove(path), ""].filter((folder) => index.byFolder.has(folder));
  const nearestMain = folders.flatMap(mainConfigsIn).slice(0, 1);
  let nearby: Tsconfig[] | undefined;
  for (const folder of folders) {
    const configs = index.byFolder.get(folder) ?? [];
    const mains = mainConfigsIn(folder);
    const [main] = mains;
    if (!main && nearby) continue;
    const projects = mains.flatMap((config) => withReferences(index, config));
    // Beside a tsconfig.json, a config that lists no files is a base for others, and owns nothing.
    const listing = configs.filter(({ inputs }) => inputs === "listed");
    const owner = [...projects, ...listing, ...(main ? [] : configs)].find((config) =>
      config.includes(path),
    );
    if (owner) {
      const usual = new Set([owner, ...(nearby ?? nearestMain)]);
      const others = [...new Set([...projects, ...configs])].filter((config) => !usual.has(config));
      return [...usual, ...others.filter((config) => config.includes(path)).map(asFallback)];
    }
    if (!main || nearby) continue;
    // Tests and scripts often lie outside every `include`, and use the aliases of the code beside
    // them. A referenced config with a tsconfig.json beside it belongs to another project.
    const parts = projects.filter((config) => mainConfigsIn(folderOf(config.path)).length === 0);
    const withInputs = [main, ...listing, ...parts].filter(({ inputs }) => inputs !== "none");
    nearby = [...new Set([...withInputs, main, ...configs])];
  }
  return nearby ?? folders.flatMap((folder) => index.byFolder.get(folder) ?? []);
}

/** A second config that includes a file may explain its imports, but none may start to rely on it. */
function asFallback(config: Tsconfig): Tsconfig {
  const aliasTables = config.aliasTables.map((table) => ({ ...table, isImplicit: true }));
  return { ...config, aliasTables };
}

function withReferences(index: TsconfigIndex, main: Tsconfig): Tsconfig[] {
  const all = new Set([main]);
  for (const { references } of all) {
    for (const { path } of references) all.add(index.byPath.get(path) ?? main);
  }
  return [...[...all].slice(1), main];
}
