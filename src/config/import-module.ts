import { readFileSync, statSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Jiti } from "jiti";
import { decodeSaved } from "../files/saved-text.js";
import { defineConfig } from "./schema.js";

const LOCAL_FILE =
  /\b(?:from|import|require|URL|readFileSync)\s*\(?\s*["'`](\.\.?\/[^"'`\n]+)["'`]/g;

/**
 * Runs a JS or TS module and gives its default export. The module, and the files that it names by
 * a relative path, are added to `ownFiles`.
 */
export async function importModule(file: string, ownFiles: Set<string>): Promise<unknown> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(file, {
    moduleCache: false,
    // Its default is inside the project, which a check must leave as it is.
    fsCache: join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "repomend"),
    // So that a config can import defineConfig when repomend runs through npx or a global install.
    virtualModules: { repomend: { defineConfig } },
  });
  const path = fileURLToPath(jiti.esmResolve(file));
  collect(jiti, path, ownFiles);
  const { text, encoding } = decodeSaved(readFileSync(path), path);
  if (encoding.name === "utf-8") return jiti.import(path, { default: true });
  const loaded = await jiti.evalModule(text, { filename: path, async: true, forceTranspile: true });
  return (loaded as { default?: unknown }).default ?? loaded;
}

function collect(jiti: Jiti, file: string, ownFiles: Set<string>): void {
  if (ownFiles.has(file) || !statSync(file, { throwIfNoEntry: false })?.isFile()) return;
  ownFiles.add(file);
  if (!/\.[cm]?[jt]sx?$/.test(file)) return;
  for (const [, specifier = ""] of readFileSync(file, "utf8").matchAll(LOCAL_FILE)) {
    const url = jiti.esmResolve(specifier, { parentURL: file, try: true });
    if (url?.startsWith("file:")) collect(jiti, fileURLToPath(url), ownFiles);
  }
}
