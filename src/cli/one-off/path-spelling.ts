import { foldCase, pathUnder, relativeTo } from "../../base/paths.js";
import { joinPath } from "../../base/relative-paths.js";
import { createIndexSpellingFinder } from "../../files/disk/index-spelling.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import type { Inventory } from "../../files/selection/inventory.js";
import type { OneOff } from "./rule.js";

/** The keys of a one-off's rule that name an existing file. */
const SOURCE_KEYS = ["move", "copy", "delete", "in"];

/**
 * Spells a one-off's paths as git's index does: where the disk ignores case, a typed `foo.js`
 * may mean `Foo.js`. This is not done for a config, which has to mean the same on every disk.
 */
export async function respellTypedPaths(
  oneOff: OneOff,
  { root, cwd }: RunLocation,
  inventory: Promise<Inventory | undefined>,
): Promise<OneOff> {
  const key = SOURCE_KEYS.find((name) => name in oneOff.rule);
  const typedPath = key && oneOff.rule[key];
  if (!key || typeof typedPath !== "string" || typedPath === "") return oneOff;
  const tracked = await (await inventory)?.tracked();
  const toIndexSpelling = createIndexSpellingFinder(root, tracked ?? []);
  const currentFolder = pathUnder(root, cwd) ?? "";
  const fromRoot = (path: string): string => joinPath(currentFolder, path);
  const respell = (path: string): string => {
    const rootPath = fromRoot(path);
    if (rootPath === "" || rootPath.split("/")[0] === "..") return path;
    const respelled = relativeTo(toIndexSpelling(currentFolder), toIndexSpelling(rootPath));
    return respelled === relativeTo(currentFolder, rootPath)
      ? path
      : respelled + (path.endsWith("/") ? "/" : "");
  };
  const rule = { ...oneOff.rule, [key]: respell(typedPath) };

  // In a destination, only the folders before the first template token are respelled.
  const to = typeof rule.to === "string" ? rule.to : "";
  const folder = /^[^{]*\//.exec(to)?.[0] ?? "";
  const [source, target] = [fromRoot(typedPath).split("/"), fromRoot(folder).split("/")];
  // If source and destination spell a folder differently, the user wants to change its case.
  const changesCase = target.some(
    (name, depth) => name !== source[depth] && foldCase(name) === foldCase(source[depth] ?? ""),
  );
  if (folder !== "" && !changesCase) rule.to = respell(folder) + to.slice(folder.length);
  return { ...oneOff, rule };
}
