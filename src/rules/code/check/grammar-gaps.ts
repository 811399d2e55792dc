// A grammar accepts more than its language's compiler does. This finds such code near a change.
import type { Span } from "../../../text/edits.js";
import { descendants, findCoveringNode, type SyntaxNode } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { type CodeError, findRepeatedNames, inFile, type NodeCheck } from "./code-error.js";
import { checkGoNode } from "./go.js";
import { checkPythonNode } from "./python.js";

/** Only for a script that oxc gives up on, such as one with Flow types. */
const checkJsNode: NodeCheck = (node) => {
  if (!/^(?:program|statement_block)$/.test(node.kind)) return [];
  const declarators = node.children
    .flatMap((child) => (child.kind === "export_statement" ? child.children : child))
    .flatMap((child) => (child.kind === "lexical_declaration" ? child.children : []));
  return findRepeatedNames(
    declarators.flatMap(({ first }) => (first?.kind === "identifier" ? first : [])),
  );
};

const CHECKS: Readonly<Record<string, NodeCheck>> = {
  js: checkJsNode,
  python: checkPythonNode,
  go: checkGoNode,
};

/** Checks the nodes in and around each of `changed`, which are spans of the file. */
export async function findForbiddenCode(
  script: Script,
  changed: readonly Span[],
): Promise<CodeError[]> {
  const { grammar, offset, text } = script;
  const check = CHECKS[grammar.family === "js" ? "js" : grammar.name];
  if (!check) return [];
  const [above, below] = [new Set<SyntaxNode>(), new Set<SyntaxNode>()];
  let near = await treeOf(script);
  for (const { start, end } of changed) {
    if (end < offset || start > offset + text.length) continue;
    // What a deletion joins lies on both sides of it.
    const margin = start === end ? 1 : 0;
    near = findCoveringNode(near, { start: start - offset - margin, end: end - offset + margin });
    if (!below.has(near)) for (const node of descendants(near)) below.add(node);
    for (let node = near.parent; node && !above.has(node); node = node.parent) above.add(node);
  }
  return [...new Set([...above, ...below])].flatMap(check).map((error) => inFile(script, error));
}
