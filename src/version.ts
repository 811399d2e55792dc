import { createRequire } from "node:module";

export function ownVersion(): string {
  // A package can resolve its own name from any of its files, bundled or not.
  return (createRequire(import.meta.url)("repomend/package.json") as { version: string }).version;
}
