// unplugin-auto-import adds an import for each free use of a name that it is set up to provide.
import { ts } from "ts-morph";
import { memoizeWeakly } from "../../../../../base/memoize.js";
import {
  findFreeVariables,
  listDeclaredNames,
} from "../../../../../syntax/templates/code/script-syntax.js";
import { hasWord } from "../../../compiler/identifiers.js";
import { pathOfNode } from "../../../compiler/locations.js";
import { findTypeNames } from "../../../templates/auto-imports.js";
import { includesAny } from "../../grouping/rename-group.js";
import { findExport } from "../../meaning/declarations.js";
import type { MarkupSearch } from "../markup-search.js";
import { describeReceiver, type NameReader } from "./reader.js";

const PLUGIN = "unplugin-auto-import";

export function createAutoImportReader(
  search: MarkupSearch,
  sources: readonly string[],
): NameReader | undefined {
  const { program, group } = search;
  const { rule, files } = program;
  const { name } = rule;
  if (rule.owners.length > 0) return undefined;
  const generated = sources.filter(
    (path) => path.endsWith(".d.ts") && files.textOf(path)?.includes(PLUGIN),
  );
  const packages = [...files.model.packages.byFolder.values()];
  if (generated.length === 0 && !packages.some(({ dependencies }) => dependencies.has(PLUGIN)))
    return undefined;
  const isExported = program.sources.some((file) =>
    includesAny(group, findExport(program, program.moduleOf(file), name)),
  );
  // The plugin's declarations say where each name comes from.
  const listing = generated.filter((path) => hasWord(files.textOf(path) ?? "", name));
  const isOthers =
    listing.length > 0 &&
    !search.uses.some(
      ({ node, declarations }) =>
        listing.includes(pathOfNode(files, node)) && includesAny(group, declarations),
    );
  if (!isExported || isOthers) return undefined;
  const freeNamesOf = memoizeWeakly((file: ts.SourceFile): ReadonlySet<ts.Node> => {
    const isDeclared = file.statements.some((node) => listDeclaredNames(node, true).includes(name));
    return new Set(isDeclared ? [] : [...findFreeVariables(file), ...findTypeNames(file)]);
  });
  return {
    reason: `may be imported by ${PLUGIN}`,
    appliesTo: (path) => !generated.includes(path),
    reads(node) {
      if (node.text !== name) return false;
      const file = node.getSourceFile();
      // A template reads from its instance any name that the script does not declare.
      if (describeReceiver(node) === "__this") return !declaresKey(file, name);
      return freeNamesOf(file).has(node);
    },
  };
}

function declaresKey(node: ts.Node, name: string): boolean {
  const isMember = ts.isObjectLiteralElementLike(node) || ts.isTypeElement(node);
  if (isMember && node.name?.getText() === name) return true;
  return !!ts.forEachChild(node, (child) => declaresKey(child, name));
}
