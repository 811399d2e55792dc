import { posix } from "node:path";
import { baseName, folderOf, foldersAbove, inFolder } from "../../files/names.js";
import { remembered, type FileHost } from "./file-host.js";
import type { OptionsFor } from "./tsconfigs.js";

const ENTRY_FIELDS = ["source", "types", "typings", "module", "main"];
const CODE_EXTENSION = /(?:\.d)?\.[cm]?[jt]sx?$/;
const OUTPUT_FOLDER = /^(?:dist|build|lib|out|esm?|cjs|types|dts)(?:[-_.]\w+)?\//;

type Manifest = Readonly<Record<string, unknown>>;

/**
 * For a specifier that names one of the repository's packages, or its `#imports`, gives the paths
 * that may hold the source, likeliest first. They may lack an extension or be folders.
 */
export type WorkspaceEntries = (specifier: string, importer: string) => string[];

export function readWorkspaces(files: FileHost, optionsFor: OptionsFor): WorkspaceEntries {
  const manifestIn = remembered((folder) => parse(files.textOf(inFolder(folder, "package.json"))));
  const packages = files.manifests
    .filter((path) => baseName(path) === "package.json")
    .map(folderOf);
  const named = remembered((name) => packages.filter((at) => manifestIn(at).name === name));

  /** Manifests name what a build writes. Its source is what a rename must reach. */
  const sourcesOf = (folder: string, target: string): string[] => {
    const path = posix.join(folder, target);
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
    let rest = posix.normalize(target).replace(CODE_EXTENSION, "");
    while (OUTPUT_FOLDER.test(rest)) {
      rest = rest.replace(OUTPUT_FOLDER, "");
      guessed.push(posix.join(folder, "src", rest));
    }
    const isBuilt = mapped.length > 0 || /\.d\.[cm]?ts$/.test(target);
    const last = posix.join(folder, rest);
    return isBuilt ? [...mapped, ...guessed, path, last] : [path, ...guessed, last];
  };

  return (specifier, importer) => {
    const above = [...foldersAbove(importer), ""];
    if (specifier.startsWith("#")) {
      const folder = above.find((at) => packages.includes(at));
      if (folder === undefined) return [];
      const targets = targetsIn(manifestIn(folder).imports, specifier);
      return targets.flatMap((target) => sourcesOf(folder, target));
    }
    const [, name = "", rest = ""] = /^((?:@[^/]+\/)?[^/]+)(.*)$/.exec(specifier) ?? [];
    // Fixtures and examples may share a name: the nearest package is the one meant.
    const near = above.flatMap((at) => named(name).filter((one) => `${one}/`.startsWith(at)));
    const [folder] = near;
    if (folder === undefined) return [];
    const manifest = manifestIn(folder);
    const targets = [
      ...targetsIn(asSubpaths(manifest.exports), `.${rest}`),
      ...(rest ? [`.${rest}`] : ENTRY_FIELDS.flatMap((field) => leaves(manifest[field]))),
      ...(rest ? [`src${rest}`] : ["src/index", "index"]),
    ];
    return targets.flatMap((target) => sourcesOf(folder, target));
  };
}

function parse(text: string | undefined): Manifest {
  try {
    return { ...(JSON.parse(text ?? "") as Manifest) };
  } catch {
    // It names no package, so imports of it are reported as unresolved.
    return {};
  }
}

function asSubpaths(exports: unknown): unknown {
  const isMap = Object.keys(exports ?? {}).some((key) => key.startsWith("."));
  return isMap ? exports : { ".": exports };
}

/** The targets of an `exports` or `imports` map for a key, under every condition. */
function targetsIn(map: unknown, key: string): string[] {
  const entries = Object.entries((map ?? {}) as Manifest);
  const exact = entries.find(([pattern]) => pattern === key);
  if (exact) return leaves(exact[1]);
  return entries
    .sort(([a], [b]) => b.indexOf("*") - a.indexOf("*") || b.length - a.length)
    .flatMap(([pattern, value]) => {
      const [head = "", tail] = pattern.split("*");
      if (tail === undefined || !key.startsWith(head) || !key.endsWith(tail)) return [];
      const middle = key.slice(head.length, key.length - tail.length);
      return leaves(value).map((target) => target.split("*").join(middle));
    });
}

function leaves(value: unknown): string[] {
  if (typeof value === "string") return [value];
  return typeof value === "object" && value ? Object.values(value).flatMap(leaves) : [];
}
