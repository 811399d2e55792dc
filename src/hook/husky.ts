import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { findPackageManager } from "../base/install/package-manager.js";
import { type Clone, foldersUp, realPath } from "./clone.js";
import { namesIn, readText } from "./disk.js";
import type { Site } from "./hook-file.js";
import { findPnpPackage } from "./pnp-package.js";

/** What a project has of husky 5 or later. Husky 4 writes into git's own hooks folder. */
export interface Husky {
  readonly site: Site;
  /** Git runs this site's hooks in this clone. */
  readonly isActive: boolean;
  /** The project has hooks in the site, or a script that sets it up. */
  readonly isAdopted: boolean;
  /** Some package.json lists it. */
  readonly isDeclared: boolean;
  /** Some script of a package.json runs it when the dependencies are installed. */
  readonly isPrepared: boolean;
  /** Its executable, where it is installed. */
  readonly bin: string | undefined;
  /** The .pnp.cjs that Node must preload to run `bin`, under Yarn Plug'n'Play. */
  readonly pnpRuntime: string | undefined;
  /** The project uses Yarn 2 or later, which runs no `prepare` script. */
  readonly usesYarn: boolean;
  /** The package that it belongs to, or would. */
  readonly home: Manifest | undefined;
}

export interface Manifest {
  readonly path: string;
  readonly version?: unknown;
  readonly private?: unknown;
  readonly bin?: string | { readonly husky?: unknown };
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly dependencies?: { readonly husky?: unknown };
  readonly devDependencies?: { readonly husky?: unknown };
}

/** A call of husky in a script, and the folder that it names. */
const CALL =
  /(?:^|[\s;&|(/])husky(?:[ \t]+install)?(?:[ \t]+(?:"([^"]+)"|'([^']+)'|((?!\d>)[^\s;&|()<>]+)))?(?=$|[\s;&|)])/;

/** Looks for husky from `folder` up to the root. */
export function findHusky(clone: Clone, folder: string): Husky {
  const folders = foldersUp(clone.root, folder);
  const manifests = folders.flatMap((each) => readManifest(each) ?? []);
  const declaring = manifests.find((manifest) => rangeIn(manifest) !== undefined);
  const preparing = manifests.find((manifest) => callIn(manifest));
  const home = preparing ?? declaring ?? manifests[0];
  const [inNodeModules] = folders.flatMap(
    (each) => readManifest(join(each, "node_modules/husky")) ?? [],
  );
  const inPnp = declaring && !inNodeModules ? findPnpPackage("husky", folders) : undefined;
  const installed = inPnp ? parseManifest(inPnp.path, inPnp.text) : inNodeModules;
  const usesYarn = findPackageManager(folder) === "yarn";
  const version = installed?.version ?? (declaring && rangeIn(declaring));
  const major = Number(typeof version === "string" && /^[\^~=v]?(\d+)/.exec(version)?.[1]) || 9;

  const active = activeSite(clone);
  const existing = folders
    .map((each) => join(each, ".husky"))
    .find((dir) => namesIn(dir).some((name) => name !== "_"));
  const call = preparing && callIn(preparing);
  // Husky runs only at the root, so that is where the folder in its script is seen from.
  const named = call && resolve(clone.root, call[1] ?? call[2] ?? call[3] ?? ".husky");
  const dir = named ?? existing ?? join(home ? dirname(home.path) : clone.root, ".husky");
  const bins = major >= 5 ? installed?.bin : undefined;
  const bin = typeof bins === "string" ? bins : bins?.husky;
  return {
    site: active ?? { dir: realPath(dir), runner: major >= 9 ? "husky-9" : "husky-8" },
    isActive: active !== undefined,
    isAdopted: major >= 5 && (named ?? existing) !== undefined,
    isDeclared: major >= 5 && declaring !== undefined,
    isPrepared: usesYarn
      ? manifests.some(({ scripts }) => CALL.test(String(scripts?.postinstall)))
      : preparing !== undefined,
    bin: installed && typeof bin === "string" ? join(dirname(installed.path), bin) : undefined,
    pnpRuntime: inPnp?.runtime,
    usesYarn,
    home,
  };
}

/** True once husky has written the files that it needs in this working tree; git ignores them. */
export function hasLaunchers({ dir, runner }: Site): boolean {
  return existsSync(join(dir, "_", runner === "husky-9" ? "h" : "husky.sh"));
}

function activeSite({ active }: Clone): Site | undefined {
  if (basename(active) === "_") {
    return { dir: dirname(active), runner: "husky-9" };
  }
  const site: Site = { dir: active, runner: "husky-8" };
  return hasLaunchers(site) ? site : undefined;
}

function rangeIn(manifest: Manifest): unknown {
  return manifest.devDependencies?.husky ?? manifest.dependencies?.husky;
}

function callIn({ scripts }: Manifest): RegExpExecArray | undefined {
  const lines = [scripts?.prepare, scripts?.postinstall].filter((line) => typeof line === "string");
  return CALL.exec(lines.join("\n")) ?? undefined;
}

function readManifest(folder: string): Manifest | undefined {
  const path = join(folder, "package.json");
  return parseManifest(path, readText(path));
}

/** A package.json that does not parse sets nothing up, and is never edited. */
function parseManifest(path: string, saved: string | undefined): Manifest | undefined {
  const text = saved?.trimStart();
  try {
    return text?.startsWith("{") ? { ...(JSON.parse(text) as object), path } : undefined;
  } catch {
    return undefined;
  }
}
