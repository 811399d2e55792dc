// That a specifier resolves to the right file is not enough: it must do so for whatever loads it.
import { extensionOf, isRelativeSpecifier } from "../../base/relative-paths.js";
import { isScriptFile } from "../../project/file-kind/file-kind.js";
import { createImporter, findToolAliases } from "../../project/importer.js";
import { findAlias, type AliasTable } from "../../project/resolve/alias-table.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import { resolveToPath, type Importer } from "../../project/resolve/resolve.js";
import { usesPackageName, type BoundaryChange } from "../moves/boundaries.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";

/** Creates a test of whether a specifier that leads to `path` may take the place of `old`. */
export function createSpecifierTest(
  { before, after, moves }: MoveContext,
  location: Relocation,
  importer: Importer,
  old: ResolvedReference,
  path: string,
  change: BoundaryChange,
): (specifier: string) => boolean {
  const { lookup, loader } = old.reference;
  const oldImporter = (): Importer => createImporter(before, location.from);
  const leadsBy = (table: AliasTable, from: Importer, specifier: string): string | undefined =>
    resolveToPath({ ...from, aliasTables: [table] }, specifier, lookup)?.path;

  return (specifier) => {
    if (isRelativeSpecifier(specifier)) {
      if (change === "enters" && old.target.alias && /^[./]+$/.test(specifier)) return false;
      // In an ES module Node adds no extension, so an import that comes under that rule needs one.
      const isNodeImport = importer.needsExtensions && lookup === "module" && loader !== "require";
      const lacksExtension =
        isScriptFile(path) && isScriptFile(location.to) && !isScriptFile(specifier);
      if (!isNodeImport || !lacksExtension || location.from === location.to) return true;
      return oldImporter().needsExtensions || extensionOf(location.to).startsWith(".d.");
    }
    if (change === "enters" && usesPackageName(after, importer, specifier)) return false;
    // A bundler or test runner that has its own alias for the old specifier must know the new one too.
    const tools = findToolAliases(before, location.from)
      .filter((table) => findAlias(table, old.specifier))
      .filter((table) => leadsBy(table, oldImporter(), old.specifier) === old.target.path)
      .map(({ config }) => moves.moved.get(config.path)?.to ?? config.path);
    return findToolAliases(after, location.to)
      .filter(({ config }) => tools.includes(config.path))
      .every((table) => leadsBy(table, importer, specifier) === path);
  };
}
