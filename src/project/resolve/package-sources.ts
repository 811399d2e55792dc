// A package.json names what a build writes, and often no tsconfig says from what. These functions
// find the sources by the usual layout, in which `dist/a.js` is built from `src/a.ts`.
import { inFolder, isWithin, stripFolder } from "../../base/paths.js";
import { joinPath, withoutExtension } from "../../base/relative-paths.js";
import { isScriptFile, prefersTypeScript, scriptLanguageOf } from "../file-kind/file-kind.js";
import { entryPointsOf, type Package } from "./manifest.js";
import {
  probe,
  probeMappings,
  probeSources,
  toSourcePath,
  type OutputMapping,
  type ProbeResult,
  type ResolveOptions,
} from "./probe.js";

const OUTPUT_FOLDER = /^(?:dist|build|lib|out|esm?|cjs|types|dts)(?:[-_.]\w+)?$/;

/** Finds the source behind `path`, which an alias of the package leads to, if it looks built. */
export function findPackageSource(
  owner: Package,
  path: string,
  options: ResolveOptions,
): ProbeResult | undefined {
  const typesFirst = options.preference === "declarations";
  for (const target of path === owner.folder ? entryPointsOf(owner, typesFirst) : [path]) {
    const tracked = probe(target, options)?.path;
    const built = tracked ?? target;
    const declared = probeSources(built, options);
    if (declared || (tracked && /^tsx?$/.test(scriptLanguageOf(tracked)))) return declared;
    const mappings = guessMappings(owner, built, tracked === undefined);
    const source = probeMappings(built, mappings, options);
    if (source) return { ...source, isGuess: true };
    // A bundler may also build `dist/users.js` from `src/users/index.ts`.
    const stem = isScriptFile(built) ? withoutExtension(built) : built;
    const stems = mappings.flatMap((mapping) => toSourcePath(stem, mapping) ?? []);
    const entry = findBundleEntry(stems, options);
    if (entry || tracked) return entry;
  }
  return undefined;
}

/** False only for declarations that seem to be compiled from `source`. JavaScript needs no build. */
export function mayBeHandWritten(
  file: ProbeResult,
  source: ProbeResult,
  { index }: ResolveOptions,
): boolean {
  const script = file.path.replace(/\.d\.([cm]?)ts$/, ".$1js");
  return script === file.path || (index.files.has(script) && !prefersTypeScript(source.path));
}

/** The last resort for a subpath of a package, such as "" or "/users": a source of that name. */
export function guessEntryPoint(
  { folder }: Package,
  subpath: string,
  options: ResolveOptions,
): ProbeResult | undefined {
  const names = subpath ? [`.${subpath}`, `src${subpath}`] : ["src/index", "index"];
  const paths = names.map((name) => joinPath(folder, name));
  return findBundleEntry(paths, options);
}

function findBundleEntry(
  paths: readonly string[],
  options: ResolveOptions,
): ProbeResult | undefined {
  const entry = paths.map((path) => probe(path, options)).find(Boolean);
  return entry && { ...entry, isGuess: true };
}

function guessMappings(owner: Package, path: string, isMissing: boolean): OutputMapping[] {
  const { folder, typesVersions } = owner;
  if (!isWithin(folder, path)) return [];
  const src = inFolder(folder, "src");
  const mappings: OutputMapping[] = [];
  let outputFolder = folder;
  for (const name of stripFolder(folder, path).split("/").slice(0, -1)) {
    if (!OUTPUT_FOLDER.test(name)) break;
    outputFolder = inFolder(outputFolder, name);
    mappings.push({ outputFolder, sourceFolder: src });
  }
  if (!isMissing || typesVersions.aliases.length > 0) return mappings;
  // The sources may lie in the package's own folder, or the package may be published from `dist`.
  const sourceFolder = outputFolder === folder ? src : folder;
  return [...mappings, { outputFolder, sourceFolder }];
}
