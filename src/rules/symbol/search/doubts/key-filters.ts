import { ts } from "ts-morph";
import { walkTree } from "../../compiler/walk.js";
import { listKeyofOperands } from "../keys/literal-types.js";
import { findProperty, followAlias, isInProject } from "../meaning/declarations.js";
import type { OriginContext } from "./origin-context.js";

/**
 * Finds the namesakes that filter the member out of a type, or that it filters out, as in
 * `Omit<User, keyof Secrets>`. Once their names differ, the result has one member more.
 */
export function findFilteringNamesakes(
  { program, holders }: OriginContext,
  files: readonly ts.SourceFile[],
): ts.Declaration[] {
  const { checker, rule } = program;
  const found: ts.Declaration[] = [];
  const visit = (node: ts.Node): void => {
    if (!ts.isTypeReferenceNode(node) && !ts.isExpressionWithTypeArguments(node)) return;
    if (!node.typeArguments || node.typeArguments.length < 2) return;
    const symbol = checker.getSymbolAtLocation(
      "typeName" in node ? node.typeName : node.expression,
    );
    const alias =
      symbol && followAlias(checker, symbol).declarations?.find(ts.isTypeAliasDeclaration);
    if (
      !alias ||
      (!/^(?:Omit|Exclude)$/.test(alias.name.text) &&
        !/\b(?:Omit|Exclude)<[^;]*,\s*keyof\b/.test(
          alias.getSourceFile().text.slice(alias.pos, alias.end),
        ))
    )
      return;
    const types = node.typeArguments.flatMap((argument) => {
      const type = checker.getTypeFromTypeNode(argument);
      const isKeyof =
        ts.isTypeOperatorNode(argument) && argument.operator === ts.SyntaxKind.KeyOfKeyword;
      return isKeyof
        ? checker.getTypeFromTypeNode(argument.type)
        : [type, ...listKeyofOperands(checker, type)];
    });
    if (!types.some(holders.is)) return;
    const others = types.filter((type) => !holders.is(type));
    found.push(...others.flatMap((type) => findProperty(checker, type, rule.name)));
  };
  for (const file of files) walkTree(file, visit);
  return found.filter((member) => isInProject(program, member));
}
