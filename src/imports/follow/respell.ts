import { isBuiltin } from "node:module";
import { isWithin } from "../../base/paths.js";
import { isRelative, relativePath } from "../../base/relative-paths.js";
import { packageNamedBy, packagesAround } from "../../project/resolve/packages.js";
import { resolve, tablesFor, type Origin } from "../../project/resolve/resolve.js";
import { bestRoute, starOf, withStar, type Route } from "../../project/resolve/routes.js";
import type { Link } from "../find/locate.js";
import { inStyleOf, spellingsOf } from "./spellings.js";

/**
 * The specifier that leads from `origin` to `path`: the link's own if it still does, else the
 * closest in style. Nothing if none does.
 */
export function respell(
  origin: Origin,
  link: Link,
  path: string,
  neighbours: readonly Link[],
): string | undefined {
  const { reference, target } = link;
  const leadsThere = (specifier: string): boolean => {
    const found = resolve(origin, specifier, reference.lookup);
    if (target.kind !== "file") return found?.spelled === path;
    // A build folder is read as its sources only for a reference that went through one before.
    if (found?.mirror && !found.route && !target.mirror) return false;
    return found?.kind === "file" && found.path === path && (target.loose || !found.loose);
  };
  if (leadsThere(link.specifier)) return link.specifier;
  for (const specifier of specifiersFor(origin, link, path, neighbours)) {
    if (link.specifier.endsWith("/") && leadsThere(`${specifier}/`)) return `${specifier}/`;
    if (leadsThere(specifier)) return specifier;
  }
  return undefined;
}

function* specifiersFor(
  origin: Origin,
  link: Link,
  path: string,
  neighbours: readonly Link[],
): Generator<string> {
  const { route: own, via } = link.target;
  if (!own) {
    for (const spelled of spellingsOf(origin, link, path)) yield relative(origin, link, spelled);
    return;
  }
  const same = tablesFor(origin, link.specifier, link.reference.lookup)
    .flatMap((table) => bestRoute(table, link.specifier) ?? [])
    .filter(({ key }) => key === own.key);
  const alike = spellingsOf(origin, link, path);
  if (via !== undefined) yield* aliased([{ ...own, targets: [via] }], alike);
  yield* aliased(same, alike);
  const spellings = spellingsOf(origin, inStyleOf(origin, neighbours, link), path);
  yield* aliased(routesTo(origin, link, path), spellings);
  for (const spelled of spellings) yield relative(origin, link, spelled);
}

/** The specifiers that these routes turn into one of the spellings; the most specific alias first. */
function* aliased(routes: readonly Route[], spellings: readonly string[]): Generator<string> {
  for (const spelled of spellings) {
    const fits = routes.flatMap(({ key, targets }) =>
      targets.flatMap((target) => {
        const star = starOf(target.replace(/^\.\/$|\/$/, ""), spelled);
        return star === undefined || (star === "") === key.includes("*") ? [] : [{ key, star }];
      }),
    );
    for (const { key, star } of fits.sort((a, b) => a.star.length - b.star.length)) {
      const specifier = withStar(key, star);
      if (isBuiltin(specifier)) return;
      yield specifier;
    }
  }
}

/** The routes that a reference which used one may use now. */
function routesTo(origin: Origin, link: Link, path: string): Route[] {
  const { specifier, reference, target } = link;
  if (specifier.startsWith("/")) {
    return tablesFor(origin, specifier, reference.lookup).flatMap(({ routes }) => routes);
  }
  const { packages } = origin.ground;
  const [home] = packagesAround(packages, origin.path);
  const used = packageNamedBy(packages, origin.path, specifier);
  const isDeclared = (name = ""): boolean => home?.dependencies.has(name) === true;
  // Another package's name works only where it is installed, and a package's own is no shortcut.
  const holders = packagesAround(packages, path).filter(
    (holder) =>
      holder === used ||
      (!isWithin(holder.folder, origin.path) &&
        (isDeclared(holder.name) || (used !== undefined && !isDeclared(used.name)))),
  );
  const tables = [
    ...origin.aliases,
    ...(home ? [home.imports] : []),
    ...holders.map(({ exports }) => exports),
  ];
  // `baseUrl` fits every file, but a bundler may not know it: it is kept, and never taken up.
  return tables
    .flatMap(({ routes }) => routes)
    .filter(({ key }) => key !== "*" || target.route?.key === "*");
}

function relative(origin: Origin, link: Link, spelled: string): string {
  const { specifier, reference, target } = link;
  const way = relativePath(origin.folder, spelled);
  if (way === "" || isRelative(way)) return way || ".";
  const isRequired = reference.lookup === "module" || /^(?:[~#]|[^/]*:)/.test(way);
  // From `../a.md` the writer's habit cannot be told: documents mostly go without the dot.
  const isWanted = specifier.startsWith("..")
    ? reference.lookup !== "page"
    : isRelative(specifier) || target.route !== undefined;
  return isRequired || isWanted ? `./${way}` : way;
}
