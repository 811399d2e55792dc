import { memoize, memoizeWeakly } from "../base/memoize.js";
import { folderOf, inFolder, isWithin } from "../base/paths.js";
import { prefersTypeScript } from "./file-kind/file-kind.js";
import type { ProjectModel } from "./project-model.js";
import { createAliasTable, type Alias, type AliasTable } from "./resolve/alias-table.js";
import type { PathOwner } from "./resolve/computed.js";
import { PATH_PROTOCOL } from "./resolve/manifest.js";
import { findPackage, packagesAround } from "./resolve/packages.js";
import type { FilePreference, ProbeResult } from "./resolve/probe.js";
import { resolveReference } from "./resolve/reference.js";
import { createPlainImporter, filesOf, type Importer } from "./resolve/resolve.js";
import type { ToolAliases } from "./tool-aliases.js";
import { findTsconfigsFor } from "./tsconfig/ownership.js";
import type { Tsconfig } from "./tsconfig/tsconfig.js";

/** Returns every file of the project that an import may mean, the likeliest first. */
export function resolveImport(importer: Importer, specifier: string): readonly ProbeResult[] {
  const syntax = { escapes: "none", quote: "", isUrl: false } as const;
  const whole = { start: 0, end: specifier.length, raw: specifier };
  return filesOf(resolveReference(importer, { ...whole, lookup: "module", syntax })?.target);
}

/** A move asks about each file several times, in each state of the project. */
const tsconfigsOf = memoizeWeakly(({ tsconfigs }: ProjectModel) =>
  memoize((path) => findTsconfigsFor(tsconfigs, path)),
);

/** Gathers what a file's tsconfig and package.json say about its references. */
export function createImporter(
  model: ProjectModel,
  path: string,
  preference: FilePreference = prefersTypeScript(path) ? "typescript" : "javascript",
): Importer {
  if (model.configTexts.has(path)) return createPlainImporter(model, path);
  const configs = tsconfigsOf(model)(path);
  const [owner] = configs;
  const [home] = packagesAround(model.packages, path);
  const isTypeScript = prefersTypeScript(path);
  const followsNode = !isTypeScript || owner?.followsNode === true;
  const hasCommonJsName = /\.c[jt]s$/.test(path);
  const isModule = /\.m[jt]s$/.test(path) || (!hasCommonJsName && home?.isModule === true);
  const compilesToRequire = isTypeScript && followsNode && !isModule;
  return {
    index: model,
    path,
    folder: folderOf(path),
    preference,
    aliasTables: collectAliasTables(configs, findToolAliases(model, path), home?.folder ?? ""),
    rootDirs: owner?.rootDirs ?? [],
    moduleSuffixes: owner?.moduleSuffixes ?? [],
    conditions: [
      ...["default", "source", ...(owner?.customConditions ?? [])],
      ...(preference === "javascript" ? [] : ["types"]),
      ...(followsNode ? ["node"] : []),
    ],
    loader: hasCommonJsName || compilesToRequire ? "require" : "import",
    needsExtensions: isModule && followsNode,
  };
}

export function createPathOwner(model: ProjectModel, path: string): PathOwner {
  const cwd = model.toolConfigs.get(path)?.home ?? packagesAround(model.packages, path)[0]?.folder;
  return { path, cwd: cwd ?? "", importer: createImporter(model, path) };
}

/** The aliases that bundlers and test runners give a file, the nearest config's first. */
export function findToolAliases({ toolAliases }: ProjectModel, path: string): ToolAliases[] {
  return toolAliases.filter(({ config }) => isWithin(config.home, path));
}

/** The aliases of one file. Any new source of aliases is added here, and in `listAliases` below. */
function collectAliasTables(
  configs: readonly Tsconfig[],
  ofTools: readonly AliasTable[],
  packageFolder: string,
): AliasTable[] {
  // SvelteKit defines `$lib` in a tsconfig that it generates, which a fresh checkout lacks.
  const configFolder = folderOf(configs[0]?.path ?? "");
  const app = configFolder.length > packageFolder.length ? configFolder : packageFolder;
  return [
    ...configs.flatMap(({ aliasTables }) => aliasTables),
    ...ofTools,
    svelteKitAliasesIn(app),
  ];
}

const svelteKitAliasesIn = memoize((app): AliasTable => {
  const lib = inFolder(app, "src/lib");
  const aliases = ["", "/*"].map((rest) => ({ key: `$lib${rest}`, targets: [lib + rest] }));
  return { ...createAliasTable(aliases), isImplicit: true };
});

export function listAliases({ tsconfigs, packages, toolAliases }: ProjectModel): Alias[] {
  const manifests = [...packages.byFolder.values()];
  // A dependency on a folder may give the package in it another name.
  const linked = manifests.flatMap(({ folder, dependencies }) =>
    [...dependencies]
      .filter(([, range = ""]) => PATH_PROTOCOL.test(range))
      .flatMap(([name]) => findPackage(packages, inFolder(folder, "package.json"), name) ?? []),
  );
  const tables = [...tsconfigs.byPath.values()].flatMap(({ aliasTables }) => aliasTables);
  for (const { exports, typesVersions, imports } of [...manifests, ...linked]) {
    tables.push(exports, typesVersions, imports);
  }
  return [...tables, ...toolAliases].flatMap(({ aliases }) => aliases);
}
