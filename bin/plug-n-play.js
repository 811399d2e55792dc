// Yarn Plug'n'Play has no node_modules. It patches `require`, and gives `import` a loader.
const { existsSync } = require("node:fs");
const Module = require("node:module");
const { dirname, join } = require("node:path");
const { pathToFileURL } = require("node:url");

const LOADER = ".pnp.loader.mjs";

/** `yarn` starts Node with the loader. The hook runs without `yarn`, and preloads only .pnp.cjs. */
function enableEsmLoader() {
  const options = [process.env.NODE_OPTIONS ?? "", ...process.execArgv];
  if (options.some((option) => option.includes(LOADER))) return;
  const runtime = Module.findPnpApi(join(__dirname, "/"))?.resolveToUnqualified("pnpapi", null);
  const loader = runtime && join(dirname(runtime), LOADER);
  if (loader && existsSync(loader)) Module.register(pathToFileURL(loader));
}

/**
 * jiti runs TypeScript configs. With no node_modules it resolves their imports as `require` would,
 * which fails for a package that exports only to `import`. Such a lookup gets a second try.
 */
function resolveImportOnlyPackages() {
  const resolve = Module._resolveFilename;
  Module._resolveFilename = (request, parent, isMain, options) => {
    try {
      return resolve.call(Module, request, parent, isMain, options);
    } catch (error) {
      const isFromPackage = parent?.filename?.includes("node_modules");
      if (error.code !== "ERR_PACKAGE_PATH_NOT_EXPORTED" || isFromPackage) throw error;
      const conditions = new Set(["node", "import"]);
      return resolve.call(Module, request, parent, isMain, { ...options, conditions });
    }
  };
}

function adaptToPlugNPlay() {
  enableEsmLoader();
  resolveImportOnlyPackages();
}

/**
 * A real `import()`. The command's bundle turns every `import()` in it into a `require`, which
 * cannot follow an ES module's imports into Yarn's archives.
 */
function importPackage(name) {
  return import(name);
}

module.exports = { adaptToPlugNPlay, importPackage };
