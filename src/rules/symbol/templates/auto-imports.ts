// Nuxt adds the imports of composables and utils to each file that uses them, and so does this.
import { ts } from "ts-morph";
import { memoize, once } from "../../../base/memoize.js";
import { groupBy } from "../../../base/multimap.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { createImporter, resolveImport } from "../../../project/importer.js";
import { parseNuxtConfig, resolveNuxtSettings } from "../../../project/nuxt-config.js";
import { nameDefaultExport } from "../../../project/nuxt-names.js";
import {
  findAutoImportScope,
  findLayerOf,
  findNuxtLayers,
  isNuxtConfig,
  type NuxtLayer,
  type NuxtSettings,
  seesAutoImports,
} from "../../../project/nuxt.js";
import type { ProjectModel } from "../../../project/project-model.js";
import {
  findFreeVariables,
  findNodes,
  listDeclaredNames,
  parseCode,
} from "../../../syntax/templates/code/script-syntax.js";
import { findNearestSource } from "../../../syntax/templates/code/source-map.js";
import { FILE_MODULE } from "../../../syntax/templates/code/translation.js";
import type { CodeWriter } from "../../../syntax/templates/code/writer.js";

export interface AutoImport {
  readonly path: string;
  readonly name: string;
  readonly exported: string;
}

export interface AutoImports {
  /** The exports that `name` may mean in the file at `path`. */
  find(path: string, name: string): AutoImport[];
  /** The text of the module `#imports`, as the file at `path` sees it. */
  describeAll(path: string): string;
}

/** Those of Vue's auto-imported functions that carry a user's types. */
const FROM_VUE = /^(?:ref|shallowRef|computed|reactive|toRefs?|Ref|ComputedRef|PropType)$/;

const STORES_FOLDER = /(?<=^|\/)stores(?=\/[^/]+$)/;

export async function loadNuxtLayers(
  project: ProjectView,
  model: ProjectModel,
): Promise<NuxtLayer[]> {
  const configs = project.paths.filter(isNuxtConfig);
  if (configs.length === 0) return [];
  const read = await project.open(configs);
  const findPackage = (name: string): string | undefined =>
    model.packages.byName.get(name)?.[0]?.folder;
  const settings = new Map<string, NuxtSettings>();
  for (const path of configs) {
    const config = await parseNuxtConfig(read(path) ?? "");
    settings.set(path, resolveNuxtSettings(config, path, project.paths, findPackage));
  }
  return findNuxtLayers(project.paths, settings);
}

export function createAutoImports(
  layers: readonly NuxtLayer[],
  model: ProjectModel,
  sources: readonly string[],
  textOf: (path: string) => string | undefined,
): AutoImports {
  const treeOf = memoize((path) =>
    parseCode(textOf(path) ?? "", path.endsWith("x") ? ".tsx" : ".ts"),
  );
  const listExports = (start: string): string[] => {
    const reached = new Set([start]);
    const names: string[] = [];
    for (const path of reached) {
      const own = treeOf(path).statements.flatMap(listExportedNames);
      names.push(...own.filter((name) => name !== "default" || path === start));
      for (const specifier of treeOf(path).statements.flatMap(listStarExports))
        for (const file of resolveImport(createImporter(model, path), specifier))
          reached.add(file.path);
    }
    return [...new Set(names)];
  };
  const hasPinia = once(() =>
    [...model.packages.byFolder.values()].some(({ dependencies }) =>
      dependencies.has("@pinia/nuxt"),
    ),
  );
  // Pinia's module treats `stores` as Nuxt treats `composables`.
  const findStoreScope = (path: string): ReturnType<typeof findAutoImportScope> =>
    STORES_FOLDER.test(path) && hasPinia()
      ? findAutoImportScope(layers, path.replace(STORES_FOLDER, "composables"))
      : undefined;
  const listAll = once(() =>
    sources.flatMap((path) => {
      const scope = findAutoImportScope(layers, path) ?? findStoreScope(path);
      if (!scope) return [];
      const nameOf = (exported: string): string =>
        exported === "default" ? nameDefaultExport(path) : exported;
      return listExports(path).map((exported) => ({
        path,
        exported,
        name: nameOf(exported),
        scope,
      }));
    }),
  );
  const indexByName = once(() => groupBy(listAll(), ({ name }) => name));
  const find: AutoImports["find"] = (path, name) => {
    const layer = findLayerOf(layers, path);
    const visible = (layer ? (indexByName().get(name) ?? []) : []).filter(({ scope }) =>
      seesAutoImports(layers, scope, path),
    );
    // A layer's own export overrides those of the layers that it extends.
    const own = visible.filter(({ scope }) => scope.layer === layer);
    return own.length > 0 ? own : visible;
  };
  const describeAll: AutoImports["describeAll"] = (user) => {
    const visible = [...indexByName().keys()].flatMap((name) => find(user, name).slice(0, 1));
    const lines = visible.map(({ path, exported, name }) => {
      const clause = exported === "default" ? `{ default as ${name} }` : "*";
      return `export ${clause} from ${JSON.stringify(FILE_MODULE + path)};\n`;
    });
    return `${[...new Set(lines)].join("")}export * from "vue";\n`;
  };
  return { find, describeAll };
}

function listExportedNames(node: ts.Statement): string[] {
  if (ts.isExportAssignment(node)) return ["default"];
  if (ts.isExportDeclaration(node) && node.exportClause) {
    const clause = node.exportClause;
    return (ts.isNamedExports(clause) ? clause.elements : [clause]).map(({ name }) => name.text);
  }
  const kinds = ((ts.canHaveModifiers(node) && ts.getModifiers(node)) || []).map(
    ({ kind }) => kind,
  );
  if (!kinds.includes(ts.SyntaxKind.ExportKeyword)) return [];
  return kinds.includes(ts.SyntaxKind.DefaultKeyword) ? ["default"] : listDeclaredNames(node, true);
}

function listStarExports(node: ts.Statement): string[] {
  const specifier = ts.isExportDeclaration(node) && !node.exportClause && node.moduleSpecifier;
  return specifier && ts.isStringLiteral(specifier) ? [specifier.text] : [];
}

/** Appends the imports that Nuxt would add. What each use of one of `sought` means is recorded. */
export function writeAutoImports(
  code: CodeWriter,
  file: { readonly path: string; readonly extension: string },
  autoImports: AutoImports,
  sought: readonly string[],
): void {
  const tree = parseCode(code.text, file.extension);
  const declared = new Set(tree.statements.flatMap((node) => listDeclaredNames(node, true)));
  const uses = [...findFreeVariables(tree), ...findTypeNames(tree)].filter(
    ({ text }) => !declared.has(text),
  );
  for (const node of uses.filter(({ text }) => sought.includes(text))) {
    const paths = autoImports.find(file.path, node.text).map(({ path }) => path);
    const { path, offset } = findNearestSource(code, node.getStart()) ?? { ...file, offset: 0 };
    const meaning = paths.length > 0 ? `the export of ${paths.join(" or ")}` : "a global";
    code.lookups.push({ path, offset, names: [node.text], meaning });
  }
  code.write("\n;");
  for (const name of new Set(uses.map(({ text }) => text))) {
    const [found] = autoImports.find(file.path, name);
    if (found) code.importFrom(found.path, found.exported, name);
    else if (FROM_VUE.test(name)) code.write(`import { ${name} } from "vue";\n`);
  }
  code.writeImports();
}

/** The `A` of the types `A`, `A.B` and `typeof A`, of `extends A`, and of `export { A }`. */
export function findTypeNames(tree: ts.SourceFile): ts.Identifier[] {
  return findNodes(tree, ts.isIdentifier).filter((node) => {
    let name: ts.Node = node;
    while (ts.isQualifiedName(name.parent) && name.parent.left === name) name = name.parent;
    const { parent } = name;
    if (ts.isExportSpecifier(parent))
      return !parent.parent.parent.moduleSpecifier && (parent.propertyName ?? parent.name) === node;
    return (
      ts.isTypeReferenceNode(parent) ||
      ts.isTypeQueryNode(parent) ||
      ts.isExpressionWithTypeArguments(parent)
    );
  });
}
