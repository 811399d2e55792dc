import { posix } from "node:path";
import { foldCase, pathUnder, relativeTo } from "../base/paths.js";
import { indexSpellingFinder } from "../files/disk/index-spelling.js";
import { type RunLocation } from "../files/disk/run-location.js";
import type { Inventory } from "../files/selection/inventory.js";
import type { OneOff } from "./one-off-rule.js";

/** The keys of a one-off's rule that name a file which exists. */
const SOURCE_KEYS = ["move", "copy", "delete", "in"];

/**
 * Where the disk ignores case, `foo.js` on a command line may mean `Foo.js`, as it would to any other
 * command. Paths in a config are not treated so, as a config has to mean the same on every disk.
 */
export async function respellTypedPaths(
  given: OneOff,
  { root, cwd }: RunLocation,
  inventory: Promise<Inventory | undefined>,
): Promise<OneOff> {
  const key = SOURCE_KEYS.find((one) => one in given.rule);
  const typed = key && given.rule[key];
  if (!key || typeof typed !== "string" || typed === "") return given;
  const respell = indexSpellingFinder(root, (await (await inventory)?.tracked()) ?? []);
  const here = pathUnder(root, cwd) ?? "";
  const fromRoot = (path: string): string => posix.join(here, path).replace(/^\.$|^\.\/$|\/$/, "");
  const respellTyped = (path: string): string => {
    const full = fromRoot(path);
    if (full === "" || full.split("/")[0] === "..") return path;
    const spelt = relativeTo(respell(here), respell(full));
    return spelt === relativeTo(here, full) ? path : spelt + (path.endsWith("/") ? "/" : "");
  };
  const rule = { ...given.rule, [key]: respellTyped(typed) };

  // Of a destination, only the folders count that come before any template token.
  const to = typeof rule.to === "string" ? rule.to : "";
  const folder = /^[^{]*\//.exec(to)?.[0] ?? "";
  const [source, target] = [fromRoot(typed).split("/"), fromRoot(folder).split("/")];
  // Whoever spells one folder in two ways is asking to change its case.
  const changesCase = target.some(
    (name, at) => name !== source[at] && foldCase(name) === foldCase(source[at] ?? ""),
  );
  if (folder !== "" && !changesCase) rule.to = respellTyped(folder) + to.slice(folder.length);
  return { ...given, rule };
}
