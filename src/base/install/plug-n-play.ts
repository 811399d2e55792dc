import Module from "node:module";
import { dirname, join } from "node:path";

// Yarn Plug'n'Play has no node_modules. A Node that preloads the project's .pnp.cjs is told where
// each package is, and can read the archives that hold them: https://yarnpkg.com/advanced/pnpapi

export const PNP_RUNTIME = ".pnp.cjs";
export const PNP_ESM_LOADER = ".pnp.loader.mjs";

/** Identifies a package. It is only ever passed back to the API. */
type PnpLocator = object;
type PnpReference = string | [name: string, reference: string];

interface PnpApi {
  findPackageLocator(path: string): PnpLocator | null;
  getLocator(name: string, reference: PnpReference): PnpLocator;
  getPackageInformation(locator: PnpLocator): {
    readonly packageLocation: string;
    readonly packageDependencies: ReadonlyMap<string, PnpReference | null>;
  } | null;
  resolveToUnqualified(request: "pnpapi", issuer: null): string;
}

/** The path of the .pnp.cjs that governs `folder`, if this process runs under Plug'n'Play. */
export function findActivePnpRuntime(folder: string): string | undefined {
  return pnpApiFor(folder)?.resolveToUnqualified("pnpapi", null);
}

/**
 * Maps the name of each dependency of the workspace at `folder`, or of one above it, to its folder.
 * The nearest workspace comes first. Empty unless this process runs under Plug'n'Play.
 */
export function listPnpDependencies(folder: string): Map<string, string> {
  const folders = new Map<string, string>();
  const api = pnpApiFor(folder);
  const owner = api?.findPackageLocator(join(folder, "/"));
  const workspace = owner && api?.getPackageInformation(owner);
  if (!api || !workspace) return folders;
  for (const [name, reference] of workspace.packageDependencies) {
    const dependency = reference && api.getPackageInformation(api.getLocator(name, reference));
    if (dependency) folders.set(name, dependency.packageLocation);
  }
  const parent = dirname(workspace.packageLocation);
  if (parent.length >= folder.length) return folders;
  for (const [name, location] of listPnpDependencies(parent)) {
    if (!folders.has(name)) folders.set(name, location);
  }
  return folders;
}

function pnpApiFor(folder: string): PnpApi | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PnpApi | null };
  return findPnpApi?.(join(folder, "/")) ?? undefined;
}
