import { isBuiltin } from "node:module";
import { folderOf, inFolder } from "../../base/paths.js";
import { isRelative, joinPath } from "../../base/relative-paths.js";
import type { LookupKind } from "../../syntax/reference/reference.js";
import { prefersTypeScript } from "../file-kind/file-kind.js";
import { packageNamedBy, packagesAround } from "./packages.js";
import {
  across,
  probe,
  probeSources,
  type FileIndex,
  type OutputMapping,
  type ResolveOptions,
} from "./probe.js";
import { bestRoute, routeTable, starOf, withStar, type Route, type RouteTable } from "./routes.js";

/** Everything about a file that decides where its references lead. */
export interface Origin {
  readonly ground: FileIndex;
  readonly path: string;
  /** Where its relative references start. */
  readonly folder: string;
  /** The aliases of its tsconfig. */
  readonly aliases: readonly RouteTable[];
  readonly rootDirs: readonly string[];
  /** True where Node wants an extension on every relative import. */
  readonly needsExtensions: boolean;
}

export interface Resolution {
  /** `missing` is a relative path to what the view does not hold: ignored, generated or gone. */
  readonly kind: "file" | "folder" | "missing";
  readonly path: string;
  /** The path that the reference spells, before any extension or index file was supplied. */
  readonly spelled: string;
  /** True when only some tools would find the file this way. */
  readonly loose: boolean;
  /** Unset for a relative reference. */
  readonly route?: Route;
  /** Which of the route's targets led there. */
  readonly via?: string;
  readonly mirror?: OutputMapping;
}

const EXTERNAL = /^(?:[a-z][a-z\d+.-]*:|\/\/)/i;

/** An origin with no tsconfig. */
export function plainOrigin(ground: FileIndex, path: string): Origin {
  return {
    ground,
    path,
    folder: folderOf(path),
    aliases: [],
    rootDirs: [],
    needsExtensions: false,
  };
}

/** Where a reference leads; nothing for one that leaves the repository's own files. */
export function resolve(
  origin: Origin,
  specifier: string,
  lookup: LookupKind,
): Resolution | undefined {
  if (specifier === "") return undefined;
  const question: ResolveOptions = {
    lookup,
    typescript: prefersTypeScript(origin.path),
    folderOnly: /(?:^|\/)\.{0,2}$/.test(specifier),
  };
  const startsAtFolder =
    isRelative(specifier) ||
    (lookup !== "module" && !specifier.startsWith("/") && !EXTERNAL.test(specifier));
  if (!startsAtFolder) return throughRoutes(origin, specifier, question);

  const spelled = joinPath(origin.folder, specifier);
  const found = find(origin.ground, spelled, question) ?? inRootDirs(origin, spelled, question);
  if (found) {
    // Node and TypeScript take a bare `..` for the folder; some bundlers try a file beside it first.
    const isDisputed =
      /(?:^|\/)\.\.?$/.test(specifier) &&
      probe(origin.ground, spelled, { ...question, folderOnly: false })?.path !== found.path;
    return isDisputed && !found.mirror ? { ...found, loose: true } : found;
  }
  const mayBeBare = !isRelative(specifier) && lookup !== "entry" && lookup !== "pattern";
  const routed = mayBeBare && lookup !== "page" && throughRoutes(origin, specifier, question);
  if (routed) return routed;
  if (mayBeBare && (lookup === "style" || lookup === "config" || /^[@~$#]/.test(specifier))) {
    return undefined;
  }
  const kind = origin.ground.folders.has(spelled) ? "folder" : "missing";
  return { kind, path: spelled, spelled, loose: false };
}

function find(
  ground: FileIndex,
  spelled: string,
  question: ResolveOptions,
): Resolution | undefined {
  const hit = probe(ground, spelled, question) ?? probeSources(ground, spelled, question);
  return hit && { kind: "file", spelled, ...hit };
}

function inRootDirs(
  origin: Origin,
  spelled: string,
  question: ResolveOptions,
): Resolution | undefined {
  if (question.lookup !== "module") return undefined;
  for (const shown of origin.rootDirs) {
    for (const actual of origin.rootDirs) {
      const path = across(spelled, shown, actual);
      const hit = path === undefined ? undefined : probe(origin.ground, path, question);
      if (hit) return { kind: "file", spelled, mirror: { shown, actual }, ...hit };
    }
  }
  return undefined;
}

function throughRoutes(
  origin: Origin,
  specifier: string,
  asked: ResolveOptions,
): Resolution | undefined {
  const { ground } = origin;
  for (const table of tablesFor(origin, specifier, asked.lookup)) {
    const route = bestRoute(table, specifier);
    if (!route || (route.key === "*" && isNodeModule(specifier))) continue;
    for (const target of route.targets) {
      const filled = withStar(target, starOf(route.key, specifier) ?? "");
      const spelled = joinPath("", filled);
      const found = find(ground, spelled, { ...asked, folderOnly: filled.endsWith("/") });
      // In stripe.ts, "stripe" is the package, even where `baseUrl` could make it the file itself.
      if (found && (found.path !== origin.path || route.key !== "*")) {
        const isCompleted = route.strict && !find(ground, spelled, { ...asked, lookup: "url" });
        return { ...found, route, via: target, loose: found.loose || isCompleted === true };
      }
      if (asked.lookup === "page" && spelled !== "" && ground.folders.has(spelled)) {
        return { kind: "folder", path: spelled, spelled, loose: false, route, via: target };
      }
    }
  }
  return undefined;
}

/** Less the deprecated ones, whose names projects mostly mean for folders of their own. */
function isNodeModule(specifier: string): boolean {
  return isBuiltin(specifier) && !/^(?:constants|domain|sys)$/.test(specifier);
}

/** The tables that may hold a specifier's route, in the order they are tried. */
export function tablesFor(origin: Origin, specifier: string, lookup: LookupKind): RouteTable[] {
  const { packages } = origin.ground;
  if (specifier.startsWith("//")) return [];
  if (specifier.startsWith("/")) return [siteRoots(origin, lookup)];
  const table = specifier.startsWith("#")
    ? packagesAround(packages, origin.path)[0]?.imports
    : packageNamedBy(packages, origin.path, specifier)?.exports;
  return table ? [...origin.aliases, table] : [...origin.aliases];
}

/** A leading `/` is the repository in a document, and the app or its public folder in a page. */
function siteRoots(origin: Origin, lookup: LookupKind): RouteTable {
  const app = packagesAround(origin.ground.packages, origin.path)[0]?.folder ?? "";
  const apps = /\.html?$/.test(origin.path) ? [origin.folder, app] : [app];
  const served = apps.flatMap((root) => [root, inFolder(root, "public"), inFolder(root, "static")]);
  const isDocument = lookup === "page" || /\.(?:md|markdown)$/i.test(origin.path);
  const roots = isDocument ? ["", ...served] : served;
  return routeTable([
    { key: "/*", targets: [...new Set(roots)].map((root) => inFolder(root, "*")) },
  ]);
}
