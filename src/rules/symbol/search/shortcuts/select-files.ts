// Picks the files that a search must load even though they do not contain the name.
import { ts } from "ts-morph";
import { addToGroup } from "../../../../base/multimap.js";
import type { FileHost } from "../../compiler/file-host.js";
import { isAmbientFile } from "../../compiler/import-graph.js";
import type { ProgramLoader } from "../../compiler/program.js";
import { findNameNodes, memberNamedBy, receiverOf } from "../syntax/name-nodes.js";

/** Matches `export * from`, but not `export * as`. It only picks files, which are then parsed. */
export const STAR_EXPORT = /\bexport\s*(?:type\s*)?\*(?!\s*as\b)/;

/** Finds the files that re-export any of `paths` with `export *`. A new name may clash in them. */
export async function findBarrels(loader: ProgramLoader, paths: string[]): Promise<string[]> {
  const { files } = loader;
  const barrelsByTarget = new Map<string | undefined, string[]>();
  const literals = ["export *", "export*", "export type *"];
  for (const barrel of await files.project.filterByLiterals(files.sources, literals)) {
    const file = STAR_EXPORT.test(files.textOf(barrel) ?? "") ? loader.parse(barrel) : undefined;
    for (const statement of file?.statements.filter(ts.isExportDeclaration) ?? []) {
      const { exportClause, moduleSpecifier } = statement;
      if (exportClause || !moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) continue;
      const target = loader.resolve(moduleSpecifier.text, files.fileNameOf(barrel));
      if (target) addToGroup(barrelsByTarget, files.pathOf(target.resolvedFileName), barrel);
    }
  }
  const all = new Set(paths);
  for (const path of all) for (const barrel of barrelsByTarget.get(path) ?? []) all.add(barrel);
  return [...all].slice(new Set(paths).size);
}

export function findAmbientFiles(files: FileHost): string[] {
  return files.sources.filter((path) => isAmbientFile(files, path));
}

export function hasDerivedMember(loader: ProgramLoader, path: string, name: string): boolean {
  const file =
    /\bextends\b|\bimplements\b|\.\.\./.test(loader.files.textOf(path) ?? "") && loader.parse(path);
  return (file ? findNameNodes(file, name) : []).some((node) => {
    const owner = memberNamedBy(node)?.parent;
    const isObject = owner && ts.isObjectLiteralExpression(owner);
    if (isObject && owner.properties.some(ts.isSpreadAssignment)) return true;
    const isThisKey = receiverOf(node)?.kind === ts.SyntaxKind.ThisKeyword;
    const isMember = owner || isThisKey || ts.isParameter(node.parent);
    return isMember && ts.findAncestor(node, isClassOrInterface)?.heritageClauses;
  });
}

function isClassOrInterface(
  node: ts.Node,
): node is ts.ClassLikeDeclaration | ts.InterfaceDeclaration {
  return ts.isClassLike(node) || ts.isInterfaceDeclaration(node);
}
