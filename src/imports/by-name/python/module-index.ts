// Says which file a Python import means. `sys.path` is not known, so the answer says how sure it is.
import { memoize } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import { baseName, folderOf, foldersAbove, inFolder, isWithin } from "../../../base/paths.js";
import { findNearestByPath } from "../../../base/relative-paths.js";
import { STANDARD_LIBRARY } from "./standard-library.js";

/** `base` is its path without an extension or `/__init__`. A namespace package has no file. */
export interface PythonModule {
  readonly base: string;
  readonly file: string | undefined;
}

export interface Resolution {
  /** The folder that the name starts from. */
  readonly root: string;
  /** A module for each of the leading names that is one. */
  readonly modules: readonly PythonModule[];
  readonly isSure: boolean;
}

const EXTENSIONS = [".py", ".pyx", ".pyi"];
const PROJECT_FILES = ["pyproject.toml", "setup.py", "setup.cfg", "manage.py"];

export function isPythonFile(path: string): boolean {
  return /\.py[ix]?$/.test(path);
}

export function moduleBaseOf(file: string): string {
  return file.replace(/(?:(?:^|\/)__init__)?\.py[ix]?$/, "");
}

/** The modules of one state of the repository. */
export class ModuleIndex {
  /** Every Python file. */
  readonly sources: readonly string[];
  readonly #folders: ReadonlySet<string>;
  readonly #basesByName: ReadonlyMap<string, readonly string[]>;

  /** `ownName` is the name of the repository's folder, which may itself be a package. */
  constructor(
    private readonly files: ReadonlySet<string>,
    private readonly ownName: string,
  ) {
    const sources = [...files].filter(isPythonFile);
    this.sources = sources;
    this.#folders = new Set(["", ...sources.flatMap(foldersAbove)]);
    this.#basesByName = groupBy(
      new Set([...sources.map(moduleBaseOf), ...this.#folders]),
      baseName,
    );
  }

  readonly moduleAt = memoize((base): PythonModule | undefined => {
    const file = [inFolder(base, "__init__"), base]
      .flatMap((stem) => EXTENSIONS.map((extension) => stem + extension))
      .find((path) => this.files.has(path));
    return file !== undefined || this.#folders.has(base) ? { base, file } : undefined;
  });

  /** True for a folder with an `__init__` file. */
  isPackage(folder: string): boolean {
    const file = this.moduleAt(folder)?.file;
    return file !== undefined && folderOf(file) === folder;
  }

  /** The outermost package that is, or holds, `base`. */
  topPackageOf(base: string): string | undefined {
    const project = this.projectRootOf(base);
    return [base, ...foldersAbove(base)].findLast(
      (folder) => !isWithin(folder, project) && this.isPackage(folder),
    );
  }

  /** True for a folder that is on the path by convention: a project's own, or its `src`. */
  readonly isProjectRoot = memoize((folder): boolean => {
    const isProject = (one: string): boolean =>
      one === "" ||
      PROJECT_FILES.some(
        (name) =>
          this.files.has(inFolder(one, name)) && (name !== "setup.py" || !this.isPackage(one)),
      );
    return isProject(folder) || (baseName(folder) === "src" && isProject(folderOf(folder)));
  });

  projectRootOf(path: string): string {
    return foldersAbove(path).find(this.isProjectRoot) ?? "";
  }

  /** Follows names from a folder for as long as they are modules. */
  descend(folder: string, names: readonly string[]): PythonModule[] {
    const modules: PythonModule[] = [];
    for (const name of names) {
      const parent = modules.at(-1);
      const module = this.moduleAt(inFolder(parent?.base ?? folder, name));
      if (!module || (parent?.file && !this.isPackage(parent.base))) break;
      modules.push(module);
    }
    return modules;
  }

  /** The package that `level` leading dots stand for. */
  packageAbove(importer: string, level: number): PythonModule | undefined {
    const base = [...foldersAbove(importer), ""][level - 1];
    if (base === undefined) return undefined;
    return this.isPackage(base) ? this.moduleAt(base) : { base, file: undefined };
  }

  /** Resolves an absolute name. Only the first `required` names have to be modules. */
  resolve(
    importer: string,
    names: readonly string[],
    required = names.length,
  ): Resolution | undefined {
    const [first = ""] = names;
    const found = (this.#basesByName.get(first) ?? []).flatMap((base) => {
      const root = folderOf(base);
      const modules = this.descend(root, names);
      const rank = this.#rank(importer, root, modules, names.length);
      return rank
        ? { root, modules, score: Math.min(modules.length, required) * 4 + rank, rank }
        : [];
    });
    const top = found.reduce((most, { score }) => Math.max(most, score), 0);
    const best = found.filter(({ score }) => score === top);
    const nearest = findNearestByPath(best, importer, ({ root }) => root);
    if (nearest) {
      const isSure = nearest.rank === 3 || (nearest.rank === 2 && best.length === 1);
      return { root: nearest.root, modules: nearest.modules, isSure };
    }
    const own = first === this.ownName && this.isPackage("") && this.moduleAt("");
    return own
      ? { root: "", modules: [own, ...this.descend("", names.slice(1))], isSure: false }
      : undefined;
  }

  /** 3 if the importer has `root` on its path, 2 for a package that it may have installed, 1 for a guess. */
  #rank(importer: string, root: string, modules: readonly PythonModule[], length: number): number {
    const [first, last] = [modules[0], modules.at(-1)];
    // Any folder with a script in it is a namespace package, so its name alone means little.
    if (!first || !last || (!last.file && (modules.length < length || length === 1))) return 0;
    if (first.file === importer && !this.isPackage(first.base)) return 0;
    const isStandard = STANDARD_LIBRARY.has(baseName(first.base));
    const isInPackage = !this.isProjectRoot(root) && this.topPackageOf(root) !== undefined;
    const isAbove = isWithin(root, importer);
    if (isInPackage) {
      const isScriptFolder = folderOf(importer) === root && !this.isPackage(root);
      return !isStandard && (modules.length > 1 || isScriptFolder) ? 1 : 0;
    }
    if (isStandard)
      return isAbove ? (this.isProjectRoot(root) && baseName(root) !== "src" ? 3 : 1) : 0;
    if (isAbove || (baseName(root) === "src" && isWithin(folderOf(root), importer))) return 3;
    return modules.some(({ base }) => this.isPackage(base)) || this.isProjectRoot(root) ? 2 : 1;
  }
}
