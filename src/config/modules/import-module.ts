import { readFileSync, realpathSync } from "node:fs";
import { createRequire, register } from "node:module";
import { fileURLToPath, pathToFileURL } from "node:url";
import { once } from "../../base/memoize.js";
import { findCacheFolder } from "../../base/system/home-folder.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { defineConfig } from "../schema/schema.js";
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

// jiti hands plain JavaScript to Node, which keeps each module for the life of the process. An ES
// module cannot be dropped, so on a second load it is given a URL that Node has not seen.

/** Runs on Node's thread for module hooks. Each message lists URLs that must be loaded again. */
const RESOLVE_HOOK = `
import { receiveMessageOnPort } from "node:worker_threads";
const versions = new Map();
let port;
export const initialize = (data) => void (port = data);
export async function resolve(specifier, context, next) {
  for (let next; (next = receiveMessageOnPort(port)); )
    for (const url of next.message) versions.set(url, (versions.get(url) ?? 0) + 1);
  const resolved = await next(specifier, context);
  const version = versions.get(resolved.url);
  return version ? { ...resolved, url: resolved.url + "?repomend=" + version } : resolved;
}`;

const connectToHook = once(() => {
  const { MessageChannel } = process.getBuiltinModule("node:worker_threads");
  const { port1, port2 } = new MessageChannel();
  const hook = `data:text/javascript,${encodeURIComponent(RESOLVE_HOOK)}`;
  register(hook, { data: port2, transferList: [port2] });
  port1.unref();
  return port1;
});

const loadedBefore = new Set<string>();

/** Makes the next load of these files read them again. Does nothing for a file not loaded before. */
function forgetModules(files: readonly string[]): void {
  const paths = files.map((file) => realpathSync(file));
  const stalePaths = paths.filter((path) => loadedBefore.has(path));
  for (const path of paths) loadedBefore.add(path);
  if (stalePaths.length === 0) return;
  const { cache } = createRequire(import.meta.url);
  for (const path of stalePaths) delete cache[path];
  connectToHook().postMessage(stalePaths.map((path) => pathToFileURL(path).href));
}
