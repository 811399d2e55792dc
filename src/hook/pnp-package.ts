import { existsSync } from "node:fs";
import { join } from "node:path";
import { PNP_RUNTIME } from "../base/install/plug-n-play.js";
import { findPnpManifest } from "../exec/pnp-lookup.js";

/** A package that Yarn Plug'n'Play installed. Only a Node that preloads `runtime` can read it. */
export interface PnpPackage {
  readonly runtime: string;
  /** The path of its package.json. */
  readonly path: string;
  /** The text of its package.json. */
  readonly text: string;
}

/** Looks for a package as the hook does: through each .pnp.cjs in `folders`, nearest first. */
export function findPnpPackage(name: string, folders: readonly string[]): PnpPackage | undefined {
  for (const runtime of folders.map((folder) => join(folder, PNP_RUNTIME)).filter(existsSync)) {
    const manifest = findPnpManifest(runtime, name, folders);
    if (manifest) return { runtime, ...manifest };
  }
  return undefined;
}
