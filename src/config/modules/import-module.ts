import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { findCacheFolder } from "../../base/system/home-folder.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { defineConfig } from "../schema/schema.js";
import { forgetModules } from "./forget-modules.js";
import { findLocalFiles } from "./local-files.js";

/**
 * Runs a JS or TS module afresh. Node may reuse `alreadyLoaded`, the modules of this config load.
 * `files` has the module's own path first, then those of the files that it loads by a relative path.
 */
export async function importModule(
  file: string,
  alreadyLoaded: ReadonlySet<string>,
): Promise<{ defaultExport: unknown; files: string[] }> {
  const { createJiti } = await import("jiti");
  const jiti = createJiti(file, {
    moduleCache: false,
    // jiti's default cache is inside the project, which a check must leave as it is.
    fsCache: findCacheFolder() ?? false,
    // So that a config can import defineConfig when repomend runs through npx or a global install.
    virtualModules: { repomend: { defineConfig } },
  });
  const path = fileURLToPath(jiti.esmResolve(file));
  const files = await findLocalFiles(jiti, path);
  forgetModules(files.filter((path) => !alreadyLoaded.has(path)));
  const { text, encoding } = decodeConfigText(readFileSync(path), path);
  if (encoding.name === "utf-8")
    return { files, defaultExport: await jiti.import(path, { default: true }) };
  // jiti and Node read a file as UTF-8, so any other is evaluated from its decoded text.
  const loaded = await jiti.evalModule(text, { filename: path, async: true, forceTranspile: true });
  return { files, defaultExport: (loaded as { default?: unknown }).default ?? loaded };
}
