import { ts } from "ts-morph";
import { memoize, memoizeWeakly } from "../../../../base/memoize.js";
import { addToGroup } from "../../../../base/multimap.js";
import type { LoadedProgram } from "../../compiler/program.js";
import { findNameNodes, isNameOf, receiverOf } from "../syntax/name-nodes.js";
import { followAlias } from "./declarations.js";

/** Indexes the mentions of a name in one file, by the declaration that they refer to. */
const indexOf = memoizeWeakly(({ checker }: LoadedProgram) =>
  memoizeWeakly((file: ts.SourceFile) =>
    memoize((name) => {
      const byDeclaration = new Map<ts.Node, ts.Node[]>();
      for (const node of findNameNodes(file, name)) {
        const symbol = ts.isShorthandPropertyAssignment(node.parent)
          ? checker.getShorthandAssignmentValueSymbol(node.parent)
          : checker.getSymbolAtLocation(node);
        for (const declaration of (symbol && followAlias(checker, symbol).declarations) ?? [])
          addToGroup(byDeclaration, declaration, node);
      }
      return byDeclaration;
    }),
  ),
);

/** The expressions and type names that refer to a declaration, such as the whole of `ns.name`. */
export function findMentions(program: LoadedProgram, declaration: ts.NamedDeclaration): ts.Node[] {
  const { name } = declaration;
  if (!name || !ts.isMemberName(name)) return [];
  const files = isLocal(declaration) ? [declaration.getSourceFile()] : program.sources;
  const findIn = (file: ts.SourceFile, text: string): ts.Node[] =>
    indexOf(program)(file)(text).get(declaration) ?? [];
  return files.flatMap((file) => {
    const direct = findIn(file, name.text);
    const aliased = direct.flatMap(({ parent }) =>
      ts.isImportSpecifier(parent) && parent.propertyName ? findIn(file, parent.name.text) : [],
    );
    return [...direct, ...aliased].flatMap((node) => {
      const { parent } = node;
      if (receiverOf(node as ts.Identifier)) return parent;
      const isDeclaring = isNameOf(parent, node) && !ts.isShorthandPropertyAssignment(parent);
      return isDeclaring || ts.isImportOrExportSpecifier(parent) ? [] : node;
    });
  });
}

function isLocal(declaration: ts.Declaration): boolean {
  if (ts.isParameter(declaration))
    return !ts.isParameterPropertyDeclaration(declaration, declaration.parent);
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return isVariable && !!ts.findAncestor(declaration, ts.isBlock);
}
