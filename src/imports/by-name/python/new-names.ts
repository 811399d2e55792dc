// Finds the name that reaches a module after a move. Each is resolved again before it is used.
import { once } from "../../../base/memoize.js";
import {
  baseName,
  folderOf,
  foldersAbove,
  inFolder,
  isWithin,
  stripFolder,
} from "../../../base/paths.js";
import { isPythonName } from "../../../syntax/python/outline.js";
import type { MoveIndex, Relocation } from "../../moves/move-index.js";
import { isPythonFile, moduleBaseOf, type ModuleIndex, type PythonModule } from "./module-index.js";
import type { ModuleReference } from "./python-files.js";

export interface ModuleName {
  /** The number of leading dots. */
  readonly level: number;
  readonly names: readonly string[];
  /** The folder that the name starts from. */
  readonly root: string;
}

export class ModuleNamer {
  /** The folders that some new name has as a package. Their files must not import each other as scripts do. */
  readonly #packaged = new Set<string>();

  constructor(
    private readonly before: ModuleIndex,
    readonly after: ModuleIndex,
    private readonly moves: MoveIndex,
  ) {}

  pathAfter(path: string): string {
    return this.moves.moved.get(path)?.to ?? path;
  }

  /** The root moves if a script in it, and every other Python file, goes into one folder. */
  readonly #rootAfter = once(() => {
    const [first, ...others] = this.before.sources.toSorted(
      (a, b) => folderOf(a).length - folderOf(b).length,
    );
    const folder =
      first === undefined || first.includes("/") ? "" : folderOf(this.pathAfter(first));
    return others.length > 0 &&
      others.every((path) => this.pathAfter(path) === inFolder(folder, path))
      ? folder
      : "";
  });

  folderAfter(folder: string): string {
    if (folder === "") return this.#rootAfter();
    return this.moves.movedFolders.get(folder)?.to ?? folder;
  }

  /** Returns undefined if it is no module afterwards, or another file hides it. */
  moduleAfter({ base, file }: PythonModule): PythonModule | undefined {
    if (file === undefined) return this.after.moduleAt(this.folderAfter(base)) ?? { base, file };
    const path = this.pathAfter(file);
    // `import a.__init__` reaches a file by another name than its usual one.
    const newBase = path === file ? base : moduleBaseOf(path);
    const module = isPythonFile(path) ? this.after.moduleAt(newBase) : undefined;
    return module?.file === path ? module : undefined;
  }

  /** Whether a package's `__init__` moves without the rest of its folder. */
  leavesSubmodules({ base, file }: PythonModule): boolean {
    const isPackage = file !== undefined && folderOf(file) === base;
    return isPackage && this.moves.moved.has(file) && !this.moves.movedFolders.has(base);
  }

  /** The end of a sentence about a module that `importer` names. */
  describeMove(importer: string, { base, file }: PythonModule): string {
    const [from, to] =
      file === undefined ? [base, this.folderAfter(base)] : [file, this.pathAfter(file)];
    return from === to
      ? `which is ${from || "the root"}, and that name may not reach it from ${this.pathAfter(importer)}`
      : `but ${from} moves to ${to}`;
  }

  /** A move that takes a module out of this package, or renames one in it. */
  findDeparture(folder: string): Relocation | undefined {
    return [...this.moves.moved.values()].find(
      ({ from, to }) =>
        isPythonFile(from) &&
        folderOf(moduleBaseOf(from)) === folder &&
        moduleBaseOf(from) !== moduleBaseOf(to),
    );
  }

  /** The moves that a new name for this reference depends on. */
  causesOf({ importer, module: { base, file } }: ModuleReference): string[] {
    const files = file ?? this.moves.movedFolders.get(base)?.files.map(({ from }) => from) ?? [];
    return [importer, files].flat().filter((path) => this.moves.moved.has(path));
  }

  /** Call this for every import before any name is used, since one name can rule out another. */
  notePackages(reference: ModuleReference): void {
    const name = this.findName(reference);
    const base = this.moduleAfter(reference.module)?.base ?? "";
    if (!name || isSameName(name, reference)) return;
    for (const folder of foldersAbove(base))
      if (!isWithin(folder, name.root)) this.#packaged.add(folder);
  }

  /** Returns undefined if no name is sure to reach the module. `isItem` asks for one that ends in the module's own. */
  findName(reference: ModuleReference, isItem = false): ModuleName | undefined {
    const importer = this.pathAfter(reference.importer);
    const target = this.moduleAfter(reference.module);
    if (!target) return undefined;
    const candidates =
      reference.level > 0
        ? this.#listRelativeNames(reference, importer, target, isItem)
        : this.#listAbsoluteNames(reference, importer, target);
    return candidates.find((name) => {
      // A string can name a module that no statement could.
      if (!name.names.every(isPythonName) && !isSameName(name, reference)) return false;
      if (name.level > 0) return true;
      const found = this.after.resolve(importer, name.names);
      const isAsSure =
        found?.isSure || (!reference.isSure && name.root === this.folderAfter(reference.root));
      return (
        (isAsSure && found?.modules[name.names.length - 1] === target) || (!found && !target.file)
      );
    });
  }

  #listRelativeNames(
    reference: ModuleReference,
    importer: string,
    target: PythonModule,
    isItem: boolean,
  ): ModuleName[] {
    const folders = [...foldersAbove(importer), ""];
    const isPackage = (folder: string): boolean =>
      this.after.topPackageOf(folder) !== undefined ||
      // A namespace package is known only by the relative imports that went through it.
      (this.before.topPackageOf(reference.root) === undefined &&
        [reference.root, this.folderAfter(reference.root)].some((root) => isWithin(root, folder)));
    const levels = [reference.level, ...folders.map((_, index) => index + 1)];
    const relative = levels.flatMap((level, index) => {
      const root = folders[level - 1];
      if (root === undefined || !isWithin(root, target.base) || !isPackage(root)) return [];
      const name = { ...nameFrom(root, target), level };
      const isItself = name.names.length === 0;
      if (isItself && (isItem || (target.file !== undefined && !this.after.isPackage(root))))
        return [];
      return index > 0 || isSameName(name, reference) ? name : [];
    });
    const root = folderOf(this.after.topPackageOf(target.base) ?? target.base);
    const isOnPath = this.after.isProjectRoot(root) || isWithin(root, importer);
    return isOnPath && target.base !== "" ? [...relative, nameFrom(root, target)] : relative;
  }

  #listAbsoluteNames(
    reference: ModuleReference,
    importer: string,
    target: PythonModule,
  ): ModuleName[] {
    const { root, module } = reference;
    const [oldProject, project] = [
      this.before.projectRootOf(module.base),
      this.after.projectRootOf(target.base),
    ];
    // A name such as `src.shop` goes through the project's root, and will go on doing so.
    const entersProject = isWithin(root, oldProject) && root !== oldProject;
    const isNewProject = !entersProject && isWithin(root, project) && project !== root;
    const beside = folderOf(importer);
    const wasOnPath = this.before.isProjectRoot(root);
    const keepsName = (folder: string): string[] =>
      isSameName(nameFrom(folder, target), reference) && !this.#packaged.has(folder)
        ? [folder]
        : [];
    const roots = [
      ...(this.after.topPackageOf(beside) === undefined ? keepsName(beside) : []),
      ...(isNewProject ? [project] : []),
      ...(wasOnPath
        ? [root || this.folderAfter(root), this.folderAfter(root), project]
        : [this.folderAfter(root), root]),
      ...keepsName(folderOf(this.after.topPackageOf(target.base) ?? target.base)),
    ];
    return roots.flatMap((folder) =>
      isWithin(folder, folderOf(target.base)) && baseName(target.base)
        ? nameFrom(folder, target)
        : [],
    );
  }
}

function nameFrom(root: string, { base }: PythonModule): ModuleName {
  return { level: 0, root, names: base === root ? [] : stripFolder(root, base).split("/") };
}

export function isSameName(a: Omit<ModuleName, "root">, b: Omit<ModuleName, "root">): boolean {
  return formatName(a) === formatName(b);
}

export function formatName({ level, names }: Omit<ModuleName, "root">): string {
  return ".".repeat(level) + names.join(".");
}
