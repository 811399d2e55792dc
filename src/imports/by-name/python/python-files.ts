// Resolves the imports of Python files, in the state before a move.
import { memoize } from "../../../base/memoize.js";
import { baseName, folderOf, isWithin } from "../../../base/paths.js";
import type { TextReader } from "../../../files/sources/project-view.js";
import {
  boundNameOf,
  type ImportItem,
  namesOf,
  type PythonImport,
  type PythonOutline,
  readPythonOutline,
} from "../../../syntax/python/outline.js";
import type { ModuleIndex, PythonModule, Resolution } from "./module-index.js";

/** A module, as one file reaches it. */
export interface ModuleReference {
  readonly importer: string;
  readonly module: PythonModule;
  /** The folder that its name starts from. */
  readonly root: string;
  /** The number of leading dots. */
  readonly level: number;
  /** The names that lead to the module, and those after it that no file of the repository answers to. */
  readonly names: readonly string[];
  readonly rest: readonly string[];
  readonly isSure: boolean;
}

export interface ResolvedItem {
  readonly statement: PythonImport;
  readonly item: ImportItem;
  /** Absent if it leads out of the repository. */
  readonly reference: ModuleReference | undefined;
  /** The item names something in the module, as in `from module import function`. */
  readonly isMember: boolean;
}

export class PythonFiles {
  constructor(
    readonly index: ModuleIndex,
    readonly read: TextReader,
  ) {}

  readonly outlineOf = memoize((path): PythonOutline => readPythonOutline(this.read(path) ?? ""));

  readonly itemsOf = memoize((path): ResolvedItem[] => {
    const items = this.outlineOf(path).imports.flatMap((statement) =>
      statement.items.map((item) => this.#resolveItem(path, statement, item)),
    );
    // A file that imports through its own folder's name is not run from that folder.
    const isUsedAsPackage = memoize(
      (folder) =>
        !this.index.isProjectRoot(folder) &&
        isWithin(folder, path) &&
        items.some(({ reference: one }) => {
          if (!one || !isWithin(folder, one.module.base)) return false;
          return one.level > 0 ? one.root === folder : !isWithin(folder, one.root);
        }),
    );
    return items.map(({ reference, ...item }) => {
      const isDoubtful = reference?.level === 0 && isUsedAsPackage(reference.root);
      return { ...item, reference: isDoubtful ? { ...reference, isSure: false } : reference };
    });
  });

  #resolveItem(importer: string, statement: PythonImport, item: ImportItem): ResolvedItem {
    const { level = 0, name = [] } = statement.from ?? {};
    const names = namesOf([...name, ...item.name]);
    const required = statement.from ? name.length : names.length;
    const found =
      level > 0
        ? this.#resolveRelative(importer, level, names)
        : this.index.resolve(importer, names, required);
    const start = level > 0 ? this.index.packageAbove(importer, level) : undefined;
    const parent = found?.modules[required - 1] ?? start;
    const isHidden =
      !!parent && parent.file !== importer && this.hidesSubmodule(parent, names.at(-1) ?? "");
    const modules =
      found?.modules.slice(0, statement.from && isHidden ? required : undefined) ?? [];
    const module = modules.at(-1) ?? start;
    const isMember = !!statement.from && modules.length < names.length;
    const reference = found &&
      module && {
        ...{ importer, module, root: found.root, level, isSure: found.isSure },
        names: names.slice(0, modules.length),
        rest: names.slice(modules.length, required),
      };
    return { statement, item, reference, isMember };
  }

  #resolveRelative(
    importer: string,
    level: number,
    names: readonly string[],
  ): Resolution | undefined {
    const root = this.index.packageAbove(importer, level)?.base;
    return root === undefined
      ? undefined
      : { root, modules: this.index.descend(root, names), isSure: true };
  }

  /** The submodules that the attributes of a module lead through, as in `module.a.b.function`. */
  followAttributes(module: PythonModule, names: readonly string[]): PythonModule[] {
    if (module.file && !this.index.isPackage(module.base)) return [];
    const modules = this.index.descend(module.base, names);
    const hiddenAt = modules.findIndex(({ base }, at) =>
      this.hidesSubmodule(modules[at - 1] ?? module, baseName(base)),
    );
    return hiddenAt < 0 ? modules : modules.slice(0, hiddenAt);
  }

  /** Whether a package gives `name` to something else than its submodule, as `from .run import run` does. */
  hidesSubmodule({ base, file }: PythonModule, name: string): boolean {
    return file !== undefined && folderOf(file) === base && this.namesIn(file).has(name);
  }

  /** What a file declares or imports, apart from its own submodules. */
  readonly namesIn = memoize((path): ReadonlySet<string> => {
    const names = new Set<string>();
    const reached = new Set([path]);
    for (const file of reached) {
      const { declared, imports, strings } = this.outlineOf(file);
      const listed = file !== path && declared.has("__all__") && new Set(namesOf(strings));
      const add = (name: string): unknown => (!listed || listed.has(name)) && names.add(name);
      declared.forEach(add);
      for (const { from, items } of imports) {
        const source = from && this.#findSource(file, from.level, namesOf(from.name));
        for (const item of items) {
          const name = boundNameOf(item);
          const isSubmodule = source === path && name === item.name[0]?.text;
          if (name === "*" && source) reached.add(source);
          else if (!isSubmodule) add(name);
        }
      }
    }
    return names;
  });

  #findSource(importer: string, level: number, names: readonly string[]): string | undefined {
    if (names.length === 0) return this.index.packageAbove(importer, level)?.file;
    const found =
      level > 0
        ? this.#resolveRelative(importer, level, names)
        : this.index.resolve(importer, names);
    return found?.modules[names.length - 1]?.file;
  }
}
