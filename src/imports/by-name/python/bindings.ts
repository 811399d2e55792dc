// Finds the names that stand for modules in a Python file, and where each is used.
import { groupBy } from "../../../base/multimap.js";
import { baseName, folderOf, inFolder } from "../../../base/paths.js";
import { boundNameOf, type DottedName, namesOf } from "../../../syntax/python/outline.js";
import type { PythonModule } from "./module-index.js";
import type { ModuleReference, PythonFiles, ResolvedItem } from "./python-files.js";

export interface ModuleBinding {
  readonly name: string;
  /** For `import a.b`, this is `a`. */
  readonly reference: ModuleReference;
  /** The imports that bind it. A package's `__init__` has its submodules without any. */
  readonly items: readonly ResolvedItem[];
  readonly uses: readonly ModuleUse[];
  /** The file may give the name to something else too. */
  readonly mayBeRebound: boolean;
}

/** `name.a.b.function`, where `module` is the last that is one, and `length` names lead to it. */
export interface ModuleUse {
  readonly name: DottedName;
  readonly module: PythonModule;
  readonly length: number;
}

export function findModuleBindings(files: PythonFiles, path: string): ModuleBinding[] {
  const { uses, declared } = files.outlineOf(path);
  const usesByName = groupBy(uses, ([first]) => first?.text ?? "");
  const itemsByName = groupBy(files.itemsOf(path), ({ item }) => boundNameOf(item));
  const bind = (
    name: string,
    reference: ModuleReference,
    items: readonly ResolvedItem[],
    isShared: boolean,
  ): ModuleBinding => {
    const own = (usesByName.get(name) ?? []).map((use) => {
      const modules = files.followAttributes(reference.module, namesOf(use.slice(1)));
      return { name: use, module: modules.at(-1) ?? reference.module, length: modules.length + 1 };
    });
    return {
      name,
      reference,
      items,
      uses: own,
      mayBeRebound: isShared || own.some((use) => use.name.length === 1),
    };
  };

  const imported = [...itemsByName].flatMap(([name, all]) => {
    const bound = all.flatMap((item) => {
      const reference = findBoundModule(files, item);
      return reference ? { item, reference } : [];
    });
    return [...groupBy(bound, ({ reference }) => reference.module).values()].flatMap((group) => {
      const items = group.map(({ item }) => item);
      return group[0] ? bind(name, group[0].reference, items, group.length < all.length) : [];
    });
  });
  const root = folderOf(path);
  const implicit = (baseName(path).startsWith("__init__.") ? [...usesByName] : []).flatMap(
    ([name, own]) => {
      const module = files.index.moduleAt(inFolder(root, name));
      const isLoaded = files.itemsOf(path).some(({ reference }) => reference?.module === module);
      if (!module || !isLoaded || itemsByName.has(name) || declared.has(name)) return [];
      if (files.namesIn(path).has(name) || own.every((use) => use.length === 1)) return [];
      const reference = {
        importer: path,
        module,
        root,
        level: 1,
        names: [name],
        rest: [],
        isSure: true,
      };
      return bind(name, reference, [], false);
    },
  );
  return [...imported, ...implicit];
}

/** True for `import a.b`, which binds `a`. */
export function bindsTopName({ statement, item }: ResolvedItem): boolean {
  return !statement.from && item.alias === undefined;
}

function findBoundModule(files: PythonFiles, item: ResolvedItem): ModuleReference | undefined {
  const { reference, isMember } = item;
  if (!reference || isMember) return undefined;
  if (!bindsTopName(item)) return reference.rest.length === 0 ? reference : undefined;
  const names = reference.names.slice(0, 1);
  const [module] = files.index.descend(reference.root, names);
  return module && { ...reference, module, names, rest: [] };
}
