import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findCacheFolder } from "../../base/system/home-folder.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { defineConfig } from "../schema.js";
import { forgetModules } from "./forget-modules.js";
import { findLocalFiles } from "./local-files.js";

export interface ImportedModule {
  readonly defaultExport: unknown;
  /** The module's own path first, then those of the files that it loads by a relative path. */
  readonly files: readonly string[];
}

/** Runs a JS or TS module afresh. Files in `current` were loaded a moment ago, and may be shared. */
export async function importModule(
  file: string,
  current: ReadonlySet<string>,
): Promise<ImportedModule> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(file, {
    moduleCache: false,
    // Its default is inside the project, which a check must leave as it is.
    fsCache: findCacheFolder() ?? false,
    // So that a config can import defineConfig when repomend runs through npx or a global install.
    virtualModules: { repomend: { defineConfig } },
  });
  const path = fileURLToPath(jiti.esmResolve(file));
  const files = await findLocalFiles(jiti, path);
  forgetModules(files.filter((one) => !current.has(one)));
  const { text, encoding } = decodeConfigText(readFileSync(path), path);
  if (encoding.name === "utf-8")
    return { files, defaultExport: await jiti.import(path, { default: true }) };
  const loaded = await jiti.evalModule(text, { filename: path, async: true, forceTranspile: true });
  return { files, defaultExport: (loaded as { default?: unknown }).default ?? loaded };
}
