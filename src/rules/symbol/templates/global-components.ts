import { once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import { baseName, folderOf } from "../../../base/paths.js";
import { nameBeforeDots } from "../../../base/relative-paths.js";
import { findComponentName, findLayerOf, type NuxtLayer } from "../../../project/nuxt.js";
import type { VueSurroundings } from "../../../syntax/templates/vue/expressions.js";

export type ComponentFinder = (
  user: string,
  name: string,
) => ReturnType<VueSurroundings["findComponent"]>;

/** A name without its case and its separators. */
export function simplifyName(name: string): string {
  return name.replace(/[^\p{L}\d]/gu, "").toLowerCase();
}

/** The simplified name that a component is likely to be used under. */
export function guessComponentName(path: string): string {
  const stem = nameBeforeDots(path);
  return simplifyName(stem === "index" ? baseName(folderOf(path)) : stem);
}

/** Finds the Vue component for a tag that the file does not import. Only Nuxt's are known for sure. */
export function createComponentFinder(
  layers: readonly NuxtLayer[],
  sources: readonly string[],
): ComponentFinder {
  const indexByGuess = once(() =>
    groupBy(
      sources.filter((path) => path.endsWith(".vue")),
      guessComponentName,
    ),
  );
  const indexByNuxtName = once(() => {
    const found = sources.flatMap((path) => {
      const component = findComponentName(layers, path);
      return component ? { ...component, path } : [];
    });
    return groupBy(found, ({ name }) => name);
  });
  return (user, name) => {
    const layer = findLayerOf(layers, user);
    const named =
      layer && (indexByNuxtName().get(name) ?? indexByNuxtName().get(name.replace(/^Lazy/, "")));
    const visible = (named ?? []).filter((each) => layer?.peers.has(each.layer.root));
    const [first, second] = visible.some((each) => each.layer === layer)
      ? visible.filter((each) => each.layer === layer)
      : visible;
    if (first) return { path: first.path, isGuess: !!second };
    const guesses = indexByGuess().get(simplifyName(name)) ?? [];
    // A component can use itself under the name of its file.
    if (guesses.includes(user) && nameBeforeDots(user) !== "index")
      return { path: user, isGuess: false };
    return guesses[0] === undefined ? undefined : { path: guesses[0], isGuess: true };
  };
}
