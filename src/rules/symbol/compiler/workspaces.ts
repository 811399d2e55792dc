import { posix } from "node:path";
import { baseName, inFolder } from "../../../base/paths.js";
import { nearestByPath, relativePath } from "../../../base/relative-paths.js";
import { packageNameIn, packagesAround, readPackages } from "../../../project/resolve/packages.js";
import { starOf, withStar, type RouteTable } from "../../../project/resolve/routes.js";
import type { FileHost } from "./file-host.js";
import type { OptionsFor } from "./tsconfigs.js";

/** The compiler takes a package's declarations before its code. */
const ENTRY_FIELDS = ["source", "types", "typings", "module", "main"];
const CODE_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
const OUTPUT_FOLDER = /^(?:dist|build|lib|out|esm?|cjs|types|dts)(?:[-_.]\w+)?\//;

/**
 * For a specifier that names one of the repository's packages, or its `#imports`, gives the paths
 * that may hold the source, likeliest first. They may lack an extension or be folders.
 */
export type WorkspaceEntries = (specifier: string, importer: string) => string[];

export function readWorkspaces(files: FileHost, optionsFor: OptionsFor): WorkspaceEntries {
  const packages = readPackages(
    files.manifests
      .filter((path) => baseName(path) === "package.json")
      .map((path) => [path, files.textOf(path) ?? ""] as const),
    new Set(),
  );

  /** Manifests name what a build writes. Its source is what a rename must reach. */
  const sourcesOf = (folder: string, path: string): string[] => {
    const stem = path.replace(CODE_EXTENSION, "");
    const mapped = optionsFor(path).flatMap(({ outDir, declarationDir, rootDir }) =>
      [outDir, declarationDir].flatMap((out) => {
        const rest = out ? posix.relative(out, `${files.root}/${stem}`) : "..";
        if (rest.startsWith("..")) return [];
        const roots = rootDir ? [posix.relative(files.root, rootDir)] : [];
        return [...roots, inFolder(folder, "src"), folder].map((root) => posix.join(root, rest));
      }),
    );
    const guessed: string[] = [];
    let rest = relativePath(folder, stem);
    while (OUTPUT_FOLDER.test(rest)) {
      rest = rest.replace(OUTPUT_FOLDER, "");
      guessed.push(posix.join(folder, "src", rest));
    }
    const isBuilt = mapped.length > 0 || /\.d\.[cm]?ts$/.test(path);
    const last = posix.join(folder, rest);
    return isBuilt ? [...mapped, ...guessed, path, last] : [path, ...guessed, last];
  };

  return (specifier, importer) => {
    const name = packageNameIn(specifier);
    const rest = specifier.slice(name.length);
    const [home] = packagesAround(packages, importer);
    // SvelteKit's alias is in a tsconfig that it generates, and that git does not track.
    if (name === "$lib") return [inFolder(home?.folder ?? "", `src/lib${rest}`)];
    if (specifier.startsWith("#")) {
      if (!home) return [];
      return targetsIn(home.imports, specifier).flatMap((path) => sourcesOf(home.folder, path));
    }
    // Fixtures and examples may share a name: the nearest package is the one meant.
    const named = nearestByPath(packages.byName.get(name) ?? [], importer, ({ folder }) => folder);
    if (!named) return [];
    const { folder, exports, entries } = named;
    const usual = rest ? [`.${rest}`, `src${rest}`] : ["src/index", "index"];
    return [
      ...targetsIn(exports, specifier),
      ...(rest ? [] : ENTRY_FIELDS.flatMap((field) => entries.get(field) ?? [])),
      ...usual.map((path) => posix.join(folder, path)),
    ].flatMap((path) => sourcesOf(folder, path));
  };
}

/** What an `exports` or `imports` map gives for a specifier, under every condition. */
function targetsIn({ exact, wildcards }: RouteTable, specifier: string): string[] {
  const route = exact.get(specifier);
  return (route ? [route] : wildcards).flatMap(({ key, targets, strict }) => {
    const star = strict ? starOf(key, specifier) : undefined;
    return star === undefined ? [] : targets.map((target) => withStar(target, star));
  });
}
