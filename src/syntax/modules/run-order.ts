// Tells when code runs: whether a declaration has run before a use, and whether a module is loaded
// as soon as the script is.
import type { Node } from "oxc-parser";
import { countAtMost } from "../../text/lines.js";
import type { AnalysedScript } from "./scopes.js";

/** Returns undefined for a node that holds no list of statements. */
export function statementsOf(node: Node | undefined): readonly Node[] | undefined {
  switch (node?.type) {
    case "Program":
    case "BlockStatement":
    case "TSModuleBlock":
    case "StaticBlock":
      return node.body;
    case "SwitchCase":
      return node.consequent;
    default:
      return undefined;
  }
}

/**
 * Whether the code at each offset in `uses` can only run after `earlier` has. That is a statement, or
 * a declarator. A function declaration is hoisted, so its code can run wherever its name is used.
 */
export function runsBefore(script: AnalysedScript, earlier: Node, uses: Iterable<number>): boolean {
  let block = script.parentOf(earlier);
  while (block && /^(?:Variable|ExportNamed)Declaration$/.test(block.type))
    block = script.parentOf(block);
  const statements = statementsOf(block);
  if (!statements) return false;
  const offsets = new Set(uses);
  const followed = new Set<Node>();
  // A Set's iterator also visits what is added on the way.
  for (const offset of offsets) {
    const statement = statements[countAtMost(statements, offset, ({ start }) => start) - 1];
    if (!statement || offset > statement.end) return false;
    const declared = ("declaration" in statement ? statement.declaration : undefined) ?? statement;
    if (declared.type !== "FunctionDeclaration") {
      if (offset < earlier.end) return false;
    } else if (declared.id && !followed.has(declared)) {
      followed.add(declared);
      for (const { identifier } of script.variableOf(declared.id)?.references ?? [])
        if (script.parentOf(identifier)?.type !== "ExportSpecifier") offsets.add(identifier.start);
    }
  }
  return true;
}

/** Whether the variable that `name` declares has its value whenever the code at `uses` runs. */
export function isInitialisedAt(
  script: AnalysedScript,
  name: Node,
  uses: readonly number[],
): boolean {
  let owner = script.parentOf(name);
  while (owner && /^(?:Property|ObjectPattern|AssignmentPattern)$/.test(owner.type))
    owner = script.parentOf(owner);
  if (owner?.type === "VariableDeclarator") return !!owner.init && runsBefore(script, owner, uses);
  // What is left is a parameter.
  return uses.every((use) => use >= name.end);
}

const MAY_NOT_RUN =
  /Function|^(?:Block|If|Switch|For\w*|While)Statement$|^(?:Conditional|Logical)Expression$|^(?:ClassBody|AssignmentPattern)$/;

/** True for an `import()`, and for a `require` in a function, a branch or a `try`. */
export function isLazyLoad({ parentOf }: AnalysedScript, load: Node): boolean {
  if (load.type === "AwaitExpression" || load.type === "ImportExpression") return true;
  for (let node = parentOf(load); node; node = parentOf(node))
    if (MAY_NOT_RUN.test(node.type)) return true;
  return false;
}
