// Finds what a script takes from other modules, in every syntax, and each place that uses it.
import type { ImportDeclaration, Node, TSImportType } from "oxc-parser";
import { memoizeWeakly } from "../../base/memoize.js";
import { listMemberAccesses, staticNameOf, stringValueOf, withTypeCasts } from "./members.js";
import { type AnalysedScript, isName, type Variable } from "./scopes.js";

/** A module, or something in it. The path of `fs.promises.rm` is `["promises", "rm"]`. */
export interface ModuleMember {
  readonly specifier: string;
  /** It starts with "default" for a default import. */
  readonly path: readonly string[];
}

/** A variable that holds a module, or something in it. */
export interface ImportBinding extends ModuleMember {
  readonly variable: Variable;
  /** `import` is hoisted. `load` is a `require` or an `import()`. `alias` is `const a = module.b`. */
  readonly form: "import" | "load" | "alias";
  readonly isTypeOnly: boolean;
  /** The `require()` or `import()` that its value comes from, with the `await` if there is one. */
  readonly load?: Node | undefined;
  /** It is the `...rest` of a pattern, which lacks some of the members. */
  readonly isRest?: boolean;
}

/** An expression, a type or an export specifier that stands for a module, or something in it. */
export interface ImportUse extends ModuleMember {
  readonly node: Node;
  /** The name, or the inline `require` or `import()`, that `node` starts with. */
  readonly root: Node;
  readonly binding: ImportBinding | undefined;
}

/** A `require()` or an `await import()`. */
export interface ModuleLoad {
  readonly node: Node;
  readonly specifier: string;
}

/** An import whose uses cannot be told. */
interface UnfollowedImport extends ModuleMember {
  /** Says which it is, and why. */
  readonly problem: string;
  /** It is among the `uses` itself, so only the uses of its members are unknown. */
  readonly isUse?: boolean;
}

export interface ScriptImports {
  readonly bindings: ImportBinding[];
  readonly uses: ImportUse[];
  readonly loads: ModuleLoad[];
  readonly unfollowed: UnfollowedImport[];
}

/** What is known of a value that is about to be bound to a name. */
type BindingSource = Omit<ImportBinding, "variable">;

export const importsOf = memoizeWeakly((script: AnalysedScript): ScriptImports => {
  const found: ScriptImports = { bindings: [], uses: [], loads: [], unfollowed: [] };
  for (const node of script.nodes) readNode(script, found, node);
  // Following a binding's uses may find more bindings, which this loop then reaches too.
  const followed = new Set<Variable>();
  for (const binding of found.bindings) {
    if (followed.has(binding.variable)) continue;
    followed.add(binding.variable);
    for (const reference of binding.variable.references)
      if (!reference.isWrite()) follow(script, found, reference.identifier, binding, binding);
  }
  return found;
});

function readNode(script: AnalysedScript, found: ScriptImports, node: Node): void {
  const load = (loaded: Node, specifier: string | undefined): void => {
    if (specifier === undefined) return;
    found.loads.push({ node: loaded, specifier });
    follow(script, found, loaded, { specifier, path: [] }, undefined);
  };
  if (node.type === "ImportDeclaration") readImportDeclaration(script, found, node);
  else if (node.type === "TSImportType") readImportType(found, node);
  else if (node.type === "TSExternalModuleReference") load(node, node.expression.value);
  else if (node.type === "CallExpression" && isRequire(script, node.callee))
    load(node, stringValueOf(node.arguments[0]));
  else if (node.type === "ExportNamedDeclaration" && node.source) {
    for (const { local } of node.specifiers) {
      const member = { specifier: node.source.value, path: [staticNameOf(local) ?? ""] };
      found.uses.push({ ...member, node: local, root: local, binding: undefined });
    }
  } else if (node.type === "ImportExpression") {
    const specifier = stringValueOf(node.source);
    const parent = script.parentOf(node);
    if (parent?.type === "AwaitExpression") load(parent, specifier);
    else if (specifier !== undefined) readPromise(script, found, node, specifier);
  }
}

/** For an `import()` that is not awaited on the spot. */
function readPromise(
  script: AnalysedScript,
  found: ScriptImports,
  load: Node,
  specifier: string,
): void {
  const member = { specifier, path: [] };
  const parameters = findThenParameters(script, load);
  const isDiscarded = /^(?:ExpressionStatement|UnaryExpression)$/.test(
    script.parentOf(load)?.type ?? "",
  );
  if (isDiscarded || parameters?.length === 0) return;
  const source: BindingSource = { ...member, form: "load", isTypeOnly: false, load };
  if (parameters?.[0] && bind(script, found, parameters[0], source)) return;
  found.unfollowed.push({ ...member, problem: describePassing(specifier) });
}

function describePassing(specifier: string): string {
  return `it loads "${specifier}" and passes that on as a value`;
}

function readImportDeclaration(
  script: AnalysedScript,
  found: ScriptImports,
  { specifiers, source, importKind }: ImportDeclaration,
): void {
  for (const item of specifiers) {
    const isNamed = item.type === "ImportSpecifier";
    const name = isNamed ? (staticNameOf(item.imported) ?? "") : "default";
    bind(script, found, item.local, {
      specifier: source.value,
      path: item.type === "ImportNamespaceSpecifier" ? [] : [name],
      form: "import",
      isTypeOnly: importKind === "type" || (isNamed && item.importKind === "type"),
    });
  }
}

/** The type `import("m").A.B`. Its type arguments are part of the node, so the use is cut short. */
function readImportType(found: ScriptImports, root: TSImportType): void {
  const names: (Node & { name: string })[] = [];
  let rest = root.qualifier;
  for (; rest?.type === "TSQualifiedName"; rest = rest.left) names.unshift(rest.right);
  if (rest) names.unshift(rest);
  names.forEach(({ end }, index) => {
    const path = names.slice(0, index + 1).map(({ name }) => name);
    const node = { ...root, end };
    found.uses.push({ specifier: root.source.value, path, node, root, binding: undefined });
  });
}

/** True for the global `require`, and for a function that `createRequire` made. */
function isRequire(script: AnalysedScript, callee: Node): boolean {
  const isMade = (node: Node | null | undefined): boolean =>
    node?.type === "CallExpression" &&
    /\bcreateRequire$/.test(script.text.slice(node.callee.start, node.callee.end));
  if (!isName(callee)) return isMade(callee);
  const name = script.variableOf(callee)?.identifiers[0];
  if (!name) return callee.name === "require";
  const declarator = script.parentOf(name);
  if (declarator?.type === "VariableDeclarator" && declarator.init) return isMade(declarator.init);
  // `declare const require` only gives the global a type.
  const declaration =
    declarator?.type === "VariableDeclarator" ? script.parentOf(declarator) : declarator;
  return (
    name.name === "require" && !!declaration && "declare" in declaration && !!declaration.declare
  );
}

/** The `(m)` of `import("m").then((m) => …)`. */
function findThenParameters(script: AnalysedScript, promise: Node): readonly Node[] | undefined {
  const [access] = listMemberAccesses(script, promise);
  const call = access?.key === "then" ? script.parentOf(access.node) : undefined;
  const callback = call?.type === "CallExpression" ? call.arguments[0] : undefined;
  return callback && "params" in callback ? callback.params : undefined;
}

/** Records `root`, and each member that is taken from it, as uses. Binds what they are assigned to. */
function follow(
  script: AnalysedScript,
  found: ScriptImports,
  root: Node,
  { specifier, path: rootPath }: ModuleMember,
  binding: ImportBinding | undefined,
): void {
  let last: ImportUse = { specifier, path: rootPath, node: root, root, binding };
  const uses = [last];
  for (const { node, key } of listMemberAccesses(script, root))
    uses.push((last = { ...last, path: [...last.path, key], node }));

  const whole = withTypeCasts(script, last.node);
  const parent = script.parentOf(whole);
  const target = parent && assignmentTargetOf(whole, parent);
  const isHoisted = parent?.type === "TSImportEqualsDeclaration";
  const isAlias =
    binding !== undefined && ((isName(target) && !isHoisted) || binding.form === "alias");
  const isBound =
    target !== undefined &&
    bind(script, found, target, {
      specifier,
      path: last.path,
      form: isAlias ? "alias" : isHoisted ? "import" : "load",
      isTypeOnly: isHoisted && parent.importKind === "type",
      load: binding ? binding.load : root,
    });
  if (target && parent?.type === "AssignmentExpression")
    noteAssignments(script, found, parent, last);
  // A `require` that declares variables, or that stands alone, is an import and not a use of one.
  const standsAlone = uses.length === 1 && parent?.type === "ExpressionStatement";
  const isImport = binding ? isHoisted && isBound : isBound || standsAlone;
  if (isImport) return;
  for (const use of uses) found.uses.push(use);
  const isCalled = parent && "callee" in parent && parent.callee === whole;
  if (!binding && !isCalled && !isName(target)) {
    const problem = describePassing(specifier);
    found.unfollowed.push({ specifier, path: last.path, problem, isUse: true });
  }
}

/** Notes the `a` of `a = b = value`, and an undeclared `b`. Neither is a binding that could be removed. */
function noteAssignments(
  script: AnalysedScript,
  found: ScriptImports,
  first: Node,
  { specifier, path }: ModuleMember,
): void {
  for (let node: Node | undefined = first; node;) {
    const target = node.type === "VariableDeclarator" ? node.id : "left" in node && node.left;
    if (target && isName(target)) {
      const variable = script.variableOf(target);
      const isRead = variable
        ? variable.references.some((reference) => !reference.isWrite())
        : script.freeNames.some((free) => free.name === target.name && free !== target);
      const why = variable ? "is set in a chain of assignments" : "is not declared";
      if (isRead && (node !== first || !variable))
        found.unfollowed.push({ specifier, path, problem: `${target.name} ${why}` });
    } else if (target && target.type === "ObjectPattern" && node !== first) {
      const problem = "a chain of assignments destructures an import";
      found.unfollowed.push({ specifier, path, problem });
    }
    const parent: Node | undefined = script.parentOf(node);
    node = parent && assignmentTargetOf(node, parent) ? parent : undefined;
  }
}

function assignmentTargetOf(value: Node, parent: Node): Node | undefined {
  if (parent.type === "VariableDeclarator") return parent.init === value ? parent.id : undefined;
  if (parent.type === "TSImportEqualsDeclaration") return parent.id;
  const isAssigned = parent.type === "AssignmentExpression" && parent.operator === "=";
  return isAssigned && parent.right === value ? parent.left : undefined;
}

/** Binds the names of a pattern. Returns false if it is none that can be followed. */
function bind(
  script: AnalysedScript,
  found: ScriptImports,
  pattern: Node,
  source: BindingSource,
): boolean {
  if (pattern.type === "AssignmentPattern") return bind(script, found, pattern.left, source);
  if (pattern.type === "ObjectPattern") {
    for (const item of pattern.properties) {
      const key = item.type === "Property" ? staticNameOf(item.key, item.computed) : undefined;
      if (item.type === "RestElement")
        bind(script, found, item.argument, { ...source, isRest: true });
      else if (key !== undefined)
        bind(script, found, item.value, { ...source, path: [...source.path, key] });
    }
    return true;
  }
  const variable = isName(pattern) ? script.variableOf(pattern) : undefined;
  if (!variable) return false;
  const isReassigned = variable.references.some(
    (reference) => reference.isWrite() && reference.identifier !== pattern,
  );
  if (isReassigned)
    found.unfollowed.push({ ...source, problem: `${variable.name} is assigned more than once` });
  else found.bindings.push({ ...source, variable });
  return !isReassigned;
}
