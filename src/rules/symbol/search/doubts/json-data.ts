import { posix } from "node:path";
import { ts } from "ts-morph";
import { pathOfNode } from "../../compiler/locations.js";
import type { FlowLog } from "../flow/flow-log.js";
import { unwrap } from "../syntax/expressions.js";
import type { OriginContext } from "./origin-context.js";
import { specifierAround } from "./packages.js";

/** Finds where an imported JSON file that has the old key is used as a holder. JSON is not edited. */
export function findJsonData({ program, holders }: OriginContext, flows: FlowLog): ts.Node[] {
  const { checker, files, rule } = program;
  return flows.fromUntyped.flatMap(({ site, type }) => {
    let root = unwrap(site);
    while (ts.isPropertyAccessExpression(root) || ts.isElementAccessExpression(root))
      root = root.expression;
    const symbol = ts.isIdentifier(root) ? checker.getSymbolAtLocation(root) : undefined;
    const [specifier] = symbol?.declarations?.map(specifierAround) ?? [];
    if (!specifier || !ts.isStringLiteral(specifier) || !specifier.text.endsWith(".json"))
      return [];
    const path = posix.join(posix.dirname(pathOfNode(files, site)), specifier.text);
    const hasKey =
      !files.project.paths.includes(path) || files.textOf(path)?.includes(`"${rule.name}"`);
    return hasKey && holders.isWithin(type) ? site : [];
  });
}
