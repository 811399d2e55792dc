import { createRequire } from "node:module";
import { dirname } from "node:path";

// A package can resolve its own name from any of its files, bundled or not.
const MANIFEST = "repomend/package.json";

export function ownPackageFolder(): string {
  return dirname(createRequire(import.meta.url).resolve(MANIFEST));
}

export function ownVersion(): string {
  return (createRequire(import.meta.url)(MANIFEST) as { version: string }).version;
}
