/** Records the files that are read while a config loads. No rule checks or changes them. */
export interface ConfigFiles {
  /** Absolute paths. */
  readonly paths: Set<string>;
  /** The paths that a module imports or reads, as opposed to those that a config key names. */
  readonly dependencies: Set<string>;
  /** Notices from reading the files and compiling their rules, one sentence each. */
  readonly notices: string[];
  /** Runs a JS or TS module, adds every file that it loads to `paths`, and returns its default export. */
  importDefault(file: string): Promise<unknown>;
}

export function trackConfigFiles(knownPaths: readonly string[] = []): ConfigFiles {
  const paths = new Set(knownPaths);
  const dependencies = new Set<string>();
  const loadedModules = new Set<string>();
  return {
    paths,
    dependencies,
    notices: [],
    async importDefault(file) {
      const { importModule } = await import("../modules/import-module.js");
      const { defaultExport, files } = await importModule(file, loadedModules);
      for (const path of files) {
        paths.add(path);
        loadedModules.add(path);
      }
      for (const path of files.slice(1)) dependencies.add(path);
      return defaultExport;
    },
  };
}
