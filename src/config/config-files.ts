/** The files that one load of a config is made of. Rules leave them alone. */
export interface ConfigFiles {
  /** Absolute paths. */
  readonly paths: Set<string>;
  /** Those among them that a module imported or read, and that no key of the config names. */
  readonly dependencies: Set<string>;
  /** What was doubtful in reading them, a sentence each. */
  readonly notices: string[];
  /** Runs a JS or TS module, adds every file that it loads to `paths`, and gives its default export. */
  importDefault(file: string): Promise<unknown>;
}

export function trackConfigFiles(known: readonly string[] = []): ConfigFiles {
  const paths = new Set(known);
  const dependencies = new Set<string>();
  const loaded = new Set<string>();
  return {
    paths,
    dependencies,
    notices: [],
    async importDefault(file) {
      const { importModule } = await import("./modules/import-module.js");
      const { defaultExport, files } = await importModule(file, loaded);
      for (const [at, path] of files.entries()) {
        for (const set of at === 0 ? [paths, loaded] : [paths, loaded, dependencies]) set.add(path);
      }
      return defaultExport;
    },
  };
}
