// `x.map` can mean a module's export `map` only if that module is used as a value somewhere. Ruling
// that out from its importers saves computing the type of every `x`: in the effect library, 3 to 4
// seconds of CPU time, which is a third to a half of such a rename.
import { ts } from "ts-morph";
import { shortcutsEnabled } from "../../../../base/debug.js";
import { memoize, memoizeWeakly } from "../../../../base/memoize.js";
import { addToGroup } from "../../../../base/multimap.js";
import { isRelativeSpecifier, nameBeforeDots } from "../../../../base/relative-paths.js";
import { isScriptFile } from "../../../../project/file-kind/file-kind.js";
import { pathOfFile, pathOfNode, toCompilerOffset } from "../../compiler/locations.js";
import type { ProgramLoader } from "../../compiler/program.js";
import type { RenameGroup } from "../grouping/rename-group.js";
import { findNameNodes, findNameNodesAt, isScopedName } from "../syntax/name-nodes.js";
import { findScope, mapScopes, scopeDeclaredBy } from "../syntax/scopes.js";

// These find candidate imports, and only the files that have one are parsed. Parsing all of effect
// instead would take up to 2 seconds more.
const SPECIFIER = /(?:\bfrom|\()\s*(?:\/\*.*?\*\/\s*)*["'`]([\w.@#$~][^"'`\n]*)["'`]/dg;
const LOADING_CALL = /(?:import|require|[mM]ock|Actual|Module|>)\w*\s*\($/;

interface SpecifierPosition {
  readonly path: string;
  readonly offset: number;
  /** It follows `{ … } from`, and so takes some exports and not the module itself. */
  readonly takesNames: boolean;
}

/**
 * False only if the modules that export the symbol are used in no other way than `module.name`.
 * `isValueLoad` answers for a module that is loaded in another way than by an import declaration.
 */
export function mayBeReadFromValue(
  loader: ProgramLoader,
  group: RenameGroup,
  exporters: readonly ts.SourceFile[],
  isValueLoad: (load: ts.Node) => boolean,
): boolean {
  if ([...group].every(isTypeOrAlias) && ![...group].every(ts.isImportOrExportSpecifier))
    return false;
  if ([...group].some(isInNamespace)) return true;
  if (exporters.length === 0) return false;
  // What a Svelte component exports is also a prop, and a member of its instances.
  if (exporters.some(({ fileName }) => pathOfFile(loader.files, fileName).endsWith(".svelte")))
    return true;
  const findImportsOf = importIndexOf(loader);
  const visited = new Set<string>();
  /** Asks about the module `path` or, given `name`, about the module that it exports as `name`. */
  const isUsedAsValue = (path: string, name?: string): boolean => {
    if (visited.has(`${path}\0${name}`)) return false;
    visited.add(`${path}\0${name}`);
    if (loader.files.textOf(path)?.includes("export as namespace")) return true;
    return findImportsOf(path).some(({ path: importer, offset: written, takesNames }) => {
      if (takesNames && name === undefined && shortcutsEnabled()) return false;
      const offset = toCompilerOffset(loader.files, importer, written);
      const file = loader.parse(importer);
      const specifier = file && findNameNodesAt(file, [offset])[0];
      if (!specifier || !ts.isStringLiteralLike(specifier)) return false;
      // If the offset is in a comment, the node that was found is the one after the comment.
      if (specifier.getStart(file) !== offset - 1) return false;
      const { parent } = specifier;
      if (!ts.isImportDeclaration(parent) && !ts.isExportDeclaration(parent))
        return name !== undefined || isValueLoad(parent);
      return importsAsValue(parent, file, name, (as) => isUsedAsValue(importer, as));
    });
  };
  return exporters.some((file) => isUsedAsValue(pathOfNode(loader.files, file)));
}

function isTypeOrAlias(node: ts.Declaration): boolean {
  const kinds = [
    ts.isInterfaceDeclaration,
    ts.isTypeAliasDeclaration,
    ts.isImportOrExportSpecifier,
  ];
  return kinds.some((isKind) => isKind(node));
}

/** A `declare module "./a"` in a module does not count: it adds to a file, which has importers. */
function isInNamespace(declaration: ts.Declaration): boolean {
  const block = ts.findAncestor(declaration.parent, ts.isModuleDeclaration);
  return !!block && !(ts.isStringLiteral(block.name) && ts.isExternalModule(block.getSourceFile()));
}

const importIndexOf = memoizeWeakly(indexImports);

function indexImports({ files, resolve }: ProgramLoader): (path: string) => SpecifierPosition[] {
  const positionsBySpecifier = new Map<string, SpecifierPosition[]>();
  for (const path of files.sources) {
    for (const match of (files.textOf(path) ?? "").matchAll(SPECIFIER)) {
      const before = match.input.slice(Math.max(0, match.index - 24), match.index + 1);
      if (before.endsWith("(") && !LOADING_CALL.test(before)) continue;
      const offset = match.indices?.[1]?.[0] ?? 0;
      addToGroup(positionsBySpecifier, match[1] ?? "", {
        path,
        offset,
        takesNames: /\}\s*f$/.test(before),
      });
    }
  }
  return memoize((target) =>
    [...positionsBySpecifier].flatMap(([specifier, positions]) => {
      const namesFile = isRelativeSpecifier(specifier) && isScriptFile(specifier);
      if (namesFile && nameBeforeDots(specifier) !== nameBeforeDots(target)) return [];
      return positions.filter(({ path }) => {
        const module = resolve(specifier, files.fileNameOf(path));
        return module && files.pathOf(module.resolvedFileName) === target;
      });
    }),
  );
}

/** Answers `isUsedAsValue` for one import or re-export. `followExport` asks it of a re-export. */
function importsAsValue(
  node: ts.ImportDeclaration | ts.ExportDeclaration,
  file: ts.SourceFile,
  name: string | undefined,
  followExport: (name: string) => boolean,
): boolean {
  const takesName = (element: ts.ImportOrExportSpecifier): boolean =>
    (element.propertyName ?? element.name).text === name;
  if (ts.isExportDeclaration(node)) {
    const clause = node.exportClause;
    if (!clause) return name !== undefined && followExport(name);
    if (ts.isNamespaceExport(clause)) return name !== undefined || followExport(clause.name.text);
    return clause.elements.some((element) => takesName(element) && followExport(element.name.text));
  }
  const bindings = node.importClause?.namedBindings;
  if (name === "default" && node.importClause?.name) return true;
  if (!bindings) return false;
  if (ts.isNamespaceImport(bindings)) return name !== undefined || hasBareUse(file, bindings.name);
  return bindings.elements.some((element) => takesName(element) && hasBareUse(file, element.name));
}

/** True if an imported name is used as a value anywhere other than before a dot. */
function hasBareUse(file: ts.SourceFile, binding: ts.Identifier): boolean {
  const nodes = findNameNodes(file, binding.text);
  const shadowingScopes = mapScopes(
    nodes.filter(({ parent }) => ts.isParameter(parent) || ts.isVariableDeclaration(parent)),
  );
  return nodes.some((node) => {
    const { parent } = node;
    const isDotted = ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent);
    const isType = ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent);
    if (isDotted || isType || ts.isJSDocLinkLike(parent) || !isScopedName(node)) return false;
    return !scopeDeclaredBy(node) && !findScope(node, shadowingScopes);
  });
}
