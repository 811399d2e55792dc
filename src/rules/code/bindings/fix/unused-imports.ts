// Finds the imports whose last use a rule's fixes removed.
import type { Node } from "oxc-parser";
import { type ImportBinding, importsOf } from "../../../../syntax/modules/bindings.js";
import { findDeclaringStatement } from "../../../../syntax/modules/edit/declarations.js";
import { namesUsedUnseen } from "../../../../syntax/modules/other-uses.js";
import type { AnalysedScript, Variable } from "../../../../syntax/modules/scopes.js";

/** `kept` are the variables that the fixes are about to use. */
export function findUnusedImports(
  before: AnalysedScript,
  after: AnalysedScript,
  kept: ReadonlySet<Variable>,
): Set<Variable> {
  const keyOf = ({ variable, specifier }: ImportBinding): string =>
    `${variable.name}\0${specifier}`;
  const readsOf = ({ references }: Variable): Node[] =>
    references.flatMap((reference) => (reference.isWrite() ? [] : reference.identifier));
  const wasUnused = new Set(
    importsOf(before)
      .bindings.filter(({ variable }) => readsOf(variable).length === 0)
      .map(keyOf),
  );
  const wasThere = new Set(importsOf(before).bindings.map(keyOf));
  const candidates = importsOf(after).bindings.filter((binding) => {
    const { variable, form } = binding;
    const [declared, ...others] = variable.identifiers;
    if (form === "alias" || kept.has(variable) || namesUsedUnseen(after).has(variable.name))
      return false;
    const isRemovable = declared && others.length === 0 && findDeclaringStatement(after, declared);
    return isRemovable && wasThere.has(keyOf(binding)) && !wasUnused.has(keyOf(binding));
  });

  const unused = new Set<Variable>();
  // Once `const { a } = module` goes, it no longer uses `module`.
  const isLeaving = (pattern: Node): boolean => {
    if (pattern.type === "Property") return isLeaving(pattern.value);
    if (pattern.type === "ObjectPattern")
      return pattern.properties.length > 0 && pattern.properties.every(isLeaving);
    const variable = after.variableOf(pattern);
    return variable !== undefined && unused.has(variable);
  };
  const isInLeavingDeclarator = (use: Node): boolean => {
    let node = after.parentOf(use);
    while (node && /^(?:MemberExpression|TS\w+Expression|TSQualifiedName)$/.test(node.type))
      node = after.parentOf(node);
    return (
      (node?.type === "VariableDeclarator" || node?.type === "TSImportEqualsDeclaration") &&
      isLeaving(node.id)
    );
  };
  // A binding is listed after the one that it is taken from.
  for (const { variable } of candidates.reverse())
    if (readsOf(variable).every(isInLeavingDeclarator)) unused.add(variable);
  return unused;
}
