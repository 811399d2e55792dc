import type { ModuleLoader } from "./modules/loader.js";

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
  let loader: Promise<ModuleLoader> | undefined;
  return {
    paths,
    dependencies,
    notices: [],
    async importDefault(file) {
      loader ??= import("./modules/loader.js").then(({ createModuleLoader }) =>
        createModuleLoader((loaded, isEntry) => {
          paths.add(loaded);
          if (!isEntry) dependencies.add(loaded);
        }),
      );
      return (await loader).importDefault(file);
    },
  };
}
