import { posix } from "node:path";
import type { Inventory } from "../files/inventory.js";
import { seenFrom } from "../files/select.js";
import { respeller } from "../files/spelling.js";
import { pathUnder, type Workspace } from "../files/workspace.js";
import type { OneOff } from "./one-off-rule.js";

/** The keys of a one-off's rule that name a file which exists. */
const SOURCE_KEYS = ["move", "copy", "delete", "in"];

/**
 * Where the disk ignores case, `foo.js` on a command line may mean `Foo.js`, as it would to any other
 * command. Paths in a config are not treated so, as a config has to mean the same on every disk.
 */
export async function respellSource(
  given: OneOff,
  { root, cwd }: Workspace,
  inventory: Promise<Inventory | undefined>,
): Promise<OneOff> {
  const key = SOURCE_KEYS.find((one) => one in given.rule);
  const typed = key && given.rule[key];
  if (!key || typeof typed !== "string" || typed === "") return given;
  const here = pathUnder(root, cwd) ?? "";
  const path = posix.join(here, typed).replace(/\/$/, "");
  if (path === "." || path.split("/")[0] === "..") return given;
  const respell = respeller(root, (await (await inventory)?.tracked()) ?? []);
  const spelt = seenFrom(respell(here), respell(path));
  if (spelt === seenFrom(here, path)) return given;
  return { ...given, rule: { ...given.rule, [key]: spelt + (typed.endsWith("/") ? "/" : "") } };
}
