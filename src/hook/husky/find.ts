import { existsSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { findPackageManager } from "../../base/install/package-manager.js";
import { findPnpPackage } from "../../exec/environment/pnp-package.js";
import { isExecutable, listSortedNames, readTextIfFile } from "../disk/file-system.js";
import { foldersUpTo, type HookRepository, resolveLinks } from "../disk/repository.js";
import type { HookLocation } from "../script/hook-file.js";

/** How far a project has set up husky 5 or later. Husky 4 uses git's default hooks folder. */
export interface HuskySetup {
  readonly repo: HookRepository;
  /** Where husky's hooks are, or would be. */
  readonly location: HookLocation;
  /** Git runs the hooks at `location` in this clone. */
  readonly isActive: boolean;
  /** The project has husky hooks, or a script that calls husky. */
  readonly isAdopted: boolean;
  readonly isDependency: boolean;
  /** A package.json script calls husky whenever the dependencies are installed. */
  readonly hasSetUpScript: boolean;
  /** Husky's executable, if it is installed. */
  readonly bin: string | undefined;
  /** The .pnp.cjs that Node must preload to run `bin`, under Yarn Plug'n'Play. */
  readonly pnpRuntime: string | undefined;
  /** The project uses Yarn 2 or later, which runs no `prepare` script. */
  readonly usesYarn: boolean;
  /** The package.json that calls husky, or else the one that lists it, or else the nearest. */
  readonly manifest: HuskyManifest | undefined;
}

interface HuskyManifest {
  readonly path: string;
  readonly version?: unknown;
  readonly private?: unknown;
  readonly bin?: string | { readonly husky?: unknown };
  readonly scripts?: Readonly<Record<string, unknown>>;
  readonly dependencies?: { readonly husky?: unknown };
  readonly devDependencies?: { readonly husky?: unknown };
}

/** A call of husky in a script. One of the groups captures its folder argument, quoted or not. */
const HUSKY_CALL =
  /(?:^|[\s;&|(/])husky(?:[ \t]+install)?(?:[ \t]+(?:"([^"]+)"|'([^']+)'|((?!\d>)[^\s;&|()<>]+)))?(?=$|[\s;&|)])/;

/** The git hooks that husky supports, and those that it does not. */
export const HUSKY_HOOKS =
  /^(?:pre-(?:commit|merge-commit|applypatch|rebase|push|auto-gc)|post-(?:commit|applypatch|rewrite|checkout|merge)|(?:prepare-commit|commit|applypatch)-msg)$/;
const OTHER_HOOKS =
  /^(?:(?:pre|post|proc)-receive|(?:post-)?update|reference-transaction|push-to-checkout|sendemail-validate|post-index-change|p4-[a-z-]+)$/;

export function findHusky(repo: HookRepository, folder: string): HuskySetup {
  const folders = foldersUpTo(repo.root, folder);
  const manifests = folders.flatMap((dir) => readManifest(dir) ?? []);
  const dependent = manifests.find((manifest) => huskyRangeOf(manifest) !== undefined);
  const caller = manifests.find(findHuskyCall);
  const manifest = caller ?? dependent ?? manifests[0];
  const [inNodeModules] = folders.flatMap(
    (dir) => readManifest(join(dir, "node_modules/husky")) ?? [],
  );
  const inPnp = dependent && !inNodeModules ? findPnpPackage("husky", folders) : undefined;
  const installed = inPnp ? parseManifest(inPnp.path, inPnp.text) : inNodeModules;
  const usesYarn = findPackageManager(folder) === "yarn";
  const version = installed?.version ?? (dependent && huskyRangeOf(dependent));
  const major = Number(typeof version === "string" && /^[\^~=v]?(\d+)/.exec(version)?.[1]) || 9;

  const active = findActiveLocation(repo.activeHooksDir);
  const dirWithHooks = folders
    .map((dir) => join(dir, ".husky"))
    .find((dir) => listSortedNames(dir).some((name) => name !== "_"));
  const call = caller && findHuskyCall(caller);
  // Husky runs only at the root, so its folder argument is relative to the root.
  const dirInCall = call && resolve(repo.root, call[1] ?? call[2] ?? call[3] ?? ".husky");
  const adoptedDir = dirInCall ?? dirWithHooks;
  const dir = adoptedDir ?? join(manifest ? dirname(manifest.path) : repo.root, ".husky");
  const bins = major >= 5 ? installed?.bin : undefined;
  const bin = typeof bins === "string" ? bins : bins?.husky;
  return {
    repo,
    location: active ?? { dir: resolveLinks(dir), runner: major >= 9 ? "husky-9" : "husky-8" },
    isActive: active !== undefined,
    isAdopted: major >= 5 && adoptedDir !== undefined,
    isDependency: major >= 5 && dependent !== undefined,
    hasSetUpScript: usesYarn
      ? manifests.some(({ scripts }) => HUSKY_CALL.test(String(scripts?.postinstall)))
      : caller !== undefined,
    bin: installed && typeof bin === "string" ? join(dirname(installed.path), bin) : undefined,
    pnpRuntime: inPnp?.runtime,
    usesYarn,
    manifest,
  };
}

/** True once husky has generated its scripts in `_/`. Git ignores them, so a new clone has none. */
export function hasHuskyLaunchers({ dir, runner }: HookLocation): boolean {
  return existsSync(join(dir, "_", runner === "husky-9" ? "h" : "husky.sh"));
}

/** The names of the hooks that git would stop running if husky were activated. */
export function findDisplacedHooks({ repo, isActive, location }: HuskySetup): string[] {
  if (isActive || repo.activeHooksDir === location.dir) return [];
  return listSortedNames(repo.activeHooksDir)
    .filter((name) => HUSKY_HOOKS.test(name) || OTHER_HOOKS.test(name))
    .filter((name) => isExecutable(join(repo.activeHooksDir, name)));
}

/** Husky 9 points git at the `_` folder within its own. Earlier versions point it at their own. */
function findActiveLocation(hooksDir: string): HookLocation | undefined {
  if (basename(hooksDir) === "_") return { dir: dirname(hooksDir), runner: "husky-9" };
  const location: HookLocation = { dir: hooksDir, runner: "husky-8" };
  return hasHuskyLaunchers(location) ? location : undefined;
}

function huskyRangeOf(manifest: HuskyManifest): unknown {
  return manifest.devDependencies?.husky ?? manifest.dependencies?.husky;
}

function findHuskyCall({ scripts }: HuskyManifest): RegExpExecArray | undefined {
  const lines = [scripts?.prepare, scripts?.postinstall].filter((line) => typeof line === "string");
  return HUSKY_CALL.exec(lines.join("\n")) ?? undefined;
}

function readManifest(folder: string): HuskyManifest | undefined {
  const path = join(folder, "package.json");
  return parseManifest(path, readTextIfFile(path) ?? "");
}

/** A package.json that does not parse is treated as missing, so it is never edited. */
function parseManifest(path: string, text: string): HuskyManifest | undefined {
  const json = text.trimStart();
  try {
    return json.startsWith("{") ? { ...(JSON.parse(json) as object), path } : undefined;
  } catch {
    return undefined;
  }
}
