import Module from "node:module";
import { dirname, join } from "node:path";

// Yarn Plug'n'Play has no node_modules. A Node that preloads the project's .pnp.cjs is told where
// each package is, and can read the archives that hold them: https://yarnpkg.com/advanced/pnpapi

export const PNP_RUNTIME = ".pnp.cjs";
export const PNP_ESM_LOADER = ".pnp.loader.mjs";

interface Locator {
  readonly name: string;
  readonly reference: string;
}

type Reference = string | [name: string, reference: string];

interface PnpApi {
  findPackageLocator(path: string): Locator | null;
  getLocator(name: string, reference: Reference): Locator;
  getPackageInformation(locator: Locator): {
    readonly packageLocation: string;
    readonly packageDependencies: ReadonlyMap<string, Reference | null>;
  } | null;
  resolveToUnqualified(request: "pnpapi", issuer: null): string;
}

/** The path of the .pnp.cjs that governs `folder`, if this process runs under Plug'n'Play. */
export function activePnpRuntime(folder: string): string | undefined {
  return pnpApiFor(folder)?.resolveToUnqualified("pnpapi", null);
}

/**
 * The folder of each package that the workspace at `folder`, or one above it, depends on, by name.
 * The nearest workspace comes first. Empty unless this process runs under Plug'n'Play.
 */
export function pnpDependencies(folder: string): Map<string, string> {
  const found = new Map<string, string>();
  const api = pnpApiFor(folder);
  const owner = api?.findPackageLocator(join(folder, "/"));
  const workspace = owner && api?.getPackageInformation(owner);
  if (!api || !workspace) return found;
  for (const [name, reference] of workspace.packageDependencies) {
    const dependency = reference && api.getPackageInformation(api.getLocator(name, reference));
    if (dependency) found.set(name, dependency.packageLocation);
  }
  const above = dirname(workspace.packageLocation);
  if (above.length >= folder.length) return found;
  for (const [name, location] of pnpDependencies(above)) {
    if (!found.has(name)) found.set(name, location);
  }
  return found;
}

function pnpApiFor(folder: string): PnpApi | undefined {
  const { findPnpApi } = Module as { findPnpApi?: (path: string) => PnpApi | null };
  return findPnpApi?.(join(folder, "/")) ?? undefined;
}
