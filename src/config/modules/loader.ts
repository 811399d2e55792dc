import Module, { createRequire, isBuiltin } from "node:module";
import { dirname, extname, relative, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Jiti } from "jiti";
import { findCacheFolder } from "../../home-folder.js";
import { defineConfig } from "../schema.js";
import { IMPORT_META, NOTE_DATA_FILE } from "./babel-plugin.js";
import { type CompiledModule, compileModule } from "./compile.js";

export interface ModuleLoader {
  importDefault(file: string): Promise<unknown>;
}

interface LoadedModule {
  readonly module: { exports: unknown };
  readonly format: CompiledModule["format"];
  readonly imports: Set<LoadedModule>;
  /** A promise, for a module that waits for its imports. */
  finished?: unknown;
}

const SCRIPT_EXTENSION = /^(\.[cm]?(js|tsx?))?$/;

/**
 * Runs a config's own modules, and tells `onFile` of each file that they really load.
 *
 * Node keeps an ES module for the life of the process and does not say what it imported, and jiti
 * hands plain JavaScript to Node. So the modules run here, and jiti only transpiles them, resolves
 * their imports and loads installed packages. Each loader reads every file afresh.
 */
export async function createModuleLoader(
  onFile: (file: string, isEntry: boolean) => void,
): Promise<ModuleLoader> {
  const { createJiti } = await import("jiti");
  const loaded = new Map<string, LoadedModule>();
  // So that a config can import defineConfig when repomend runs through npx or a global install.
  const virtualModules: Record<string, unknown> = { repomend: { defineConfig } };
  const jitiAt = (file: string, interopDefault: boolean): Jiti =>
    createJiti(file, {
      moduleCache: false,
      fsCache: findCacheFolder() ?? false,
      interopDefault,
      virtualModules,
    });

  /** jiti's view of a module, in which the members of a default export can be imported by name. */
  function lenientViewOf(file: string, exports: unknown): unknown {
    virtualModules[file] = exports;
    return jitiAt(file, true)(file);
  }

  function load(file: string, how: "entry" | "import" | "require"): LoadedModule {
    const known = loaded.get(file);
    if (known) return known;
    onFile(file, how === "entry");
    const { format, run } = SCRIPT_EXTENSION.test(extname(file))
      ? compileModule(file, how !== "require", createJiti)
      : ({ format: "commonjs", run: () => (module.exports = requireAfresh(file)) } as const);
    const module: { exports: unknown } = Object.assign(new Module(file), { filename: file });
    const self: LoadedModule = { module, format, imports: new Set() };
    const { require, importModule, resolveUrl } = importsFor(file, self);
    const url = pathToFileURL(file).href;
    loaded.set(file, self);
    try {
      const result = run({
        exports: module.exports,
        require,
        module: Object.assign(module, { require }),
        __filename: file,
        __dirname: dirname(file),
        jitiImport: importModule,
        jitiESMResolve: resolveUrl,
        [IMPORT_META]: { url, filename: file, dirname: dirname(file), resolve: resolveUrl },
        [NOTE_DATA_FILE]: (path: string, isUrl: boolean): string => {
          onFile(isUrl ? fileOfUrl(path, url) : resolve(path), false);
          return path;
        },
      });
      self.finished = result;
    } catch (error) {
      loaded.delete(file);
      throw error;
    }
    return self;
  }

  /** `require`, `import` and `import.meta.resolve`, as code at `file` sees them. */
  function importsFor(
    file: string,
    self: Pick<LoadedModule, "format" | "imports">,
  ): {
    require: (specifier: string) => unknown;
    importModule: (specifier: string | URL) => Promise<unknown>;
    resolveUrl: (specifier: string) => string;
  } {
    // Transpiled code gets jiti's lenient view of a module. Code that Node could run gets Node's.
    const lenient = self.format === "transpiled";
    const jiti = jitiAt(file, lenient);
    const isProvided = (specifier: string): boolean =>
      isBuiltin(specifier) || specifier === "repomend" || specifier.startsWith("data:");
    const viewOf = (target: string, { module, format }: LoadedModule): unknown =>
      (lenient || format === "transpiled") && extname(target) !== ".json"
        ? lenientViewOf(target, module.exports)
        : module.exports;
    const nodeModule = new Proxy(Module, {
      get: (target, key): unknown =>
        key === "createRequire" ? createOwnRequire : Reflect.get(target, key),
      getOwnPropertyDescriptor: (target, key) =>
        key === "createRequire"
          ? { value: createOwnRequire, configurable: true, enumerable: true }
          : Reflect.getOwnPropertyDescriptor(target, key),
    });

    const require = (specifier: string): unknown => {
      if (/^(node:)?module$/.test(specifier)) return nodeModule;
      const target = isProvided(specifier) ? undefined : resolve(jiti.resolve(specifier));
      if (!target || !isOwnFile(target, specifier, file)) return jiti(specifier);
      return viewOf(target, load(target, "require"));
    };
    const importModule = async (given: string | URL): Promise<unknown> => {
      const specifier = String(given);
      if (/^(node:)?module$/.test(specifier)) return nodeModule;
      const target = isProvided(specifier) ? undefined : fileURLToPath(jiti.esmResolve(specifier));
      if (!target || !isOwnFile(target, specifier, file)) {
        const exported = await jiti.import<{ default?: unknown }>(specifier);
        return lenient ? exported : namespaceOf(exported, exported.default ?? exported);
      }
      const imported = load(target, "import");
      // In a circle of imports, to wait would be to wait for ever.
      const circular = dependsOn(imported, self);
      self.imports.add(imported);
      if (!circular) await imported.finished;
      const exported = viewOf(target, imported);
      return imported.format === "commonjs" && (!lenient || extname(target) === ".json")
        ? namespaceOf(exported, exported)
        : exported;
    };
    const { resolve: resolvePath, cache, main, extensions } = jiti;
    return {
      require: Object.assign(require, { resolve: resolvePath, cache, main, extensions }),
      importModule,
      resolveUrl: (specifier) => jiti.esmResolve(specifier),
    };
  }

  function createOwnRequire(from: string | URL): unknown {
    const file = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
    return importsFor(file, { format: "commonjs", imports: new Set() }).require;
  }

  return {
    async importDefault(file) {
      const path = fileURLToPath(jitiAt(file, true).esmResolve(file));
      const { module, finished } = load(path, "entry");
      await finished;
      const exported = (await lenientViewOf(path, module.exports)) as { default?: unknown } | null;
      return exported?.default ?? exported;
    },
  };
}

/** Anything but an installed package. A shared config in one owns the files beside it. */
function isOwnFile(target: string, specifier: string, importer: string): boolean {
  const route = specifier.startsWith(".") ? relative(dirname(importer), target) : target;
  return !route.split(/[\\/]/).includes("node_modules");
}

function dependsOn(from: LoadedModule, target: object): boolean {
  const reached = new Set([from]);
  for (const one of reached) {
    if (one === target) return true;
    for (const next of one.imports) reached.add(next);
  }
  return false;
}

/** What `import` gives in Node. The mark keeps transpiled code from wrapping it once more. */
function namespaceOf(named: unknown, defaultExport: unknown): object {
  const namespace = { ...(named as object), default: defaultExport };
  return Object.defineProperty(namespace, "__esModule", { value: true });
}

function requireAfresh(file: string): unknown {
  const require = createRequire(file);
  delete require.cache[file];
  return require(file);
}

function fileOfUrl(path: string, base: string): string {
  try {
    return fileURLToPath(new URL(path, base));
  } catch {
    // A lone % is allowed in a URL, but cannot be decoded.
    return resolve(dirname(fileURLToPath(base)), path);
  }
}
