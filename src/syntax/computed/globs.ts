// Reads `import.meta.glob`. The keys of its result start as its globs do, so they change with them.
import type { Node } from "oxc-parser";
import type { AnalysedScript } from "../modules/scopes.js";
import { sliceReference, type Reference } from "../reference/reference.js";
import { calleeNameOf } from "../script/nodes.js";
import { pathInString, type ComputedPath, type GlobKeys } from "./computed-path.js";
import { followConstants, isNode, keyOf, stringAt, termsOf } from "./values.js";

type Call = Extract<Node, { type: "CallExpression" }>;

export function findGlobs(script: AnalysedScript, call: Call): ComputedPath[] {
  const [first, options] = call.arguments;
  const from = { origin: "specifier", up: 0 } as const;
  const hasBase =
    options?.type === "ObjectExpression" && options.properties.some((one) => keyOf(one) === "base");
  const keys = findKeyStrings(script, call);
  const globs = first?.type === "ArrayExpression" ? first.elements : [first];
  const paths = globs.flatMap((glob): ComputedPath[] => {
    if (!glob) return [];
    const string = hasBase ? undefined : stringAt(script, glob);
    const unknown = { start: glob.start, end: glob.end, from, literals: [], rest: ["", ""] };
    return [string ? pathInString(string, from, "module") : unknown];
  });
  const prefixOf = ({ literals: [fixed] }: ComputedPath, key?: Reference): Reference[] =>
    fixed && key && `${key.raw}/`.startsWith(`${fixed.raw}/`)
      ? [sliceReference(key, 0, fixed.raw.length)]
      : [];
  const areReadOtherwise = keys.some((key) => paths.every((path) => !prefixOf(path, key)[0]));
  return paths.map((path) => {
    const own: GlobKeys = {
      prefixes: keys.flatMap((key) => prefixOf(path, key)),
      areReadOtherwise,
    };
    return path.use === "module" ? { ...path, keys: own } : path;
  });
}

/** For each use of the result that depends on its keys: the string that starts the key, if any. */
function findKeyStrings(script: AnalysedScript, call: Call): (Reference | undefined)[] {
  const holder = outermostCast(script, call);
  const parent = script.parentOf(holder);
  const variable = parent?.type === "VariableDeclarator" ? script.variableOf(parent.id) : undefined;
  const declaration = parent && script.parentOf(parent);
  const isExported = declaration && script.parentOf(declaration)?.type === "ExportNamedDeclaration";
  const reads = variable?.references.filter((use) => !use.isWrite()).map((use) => use.identifier);
  const keys = (reads ?? [holder]).flatMap((read) => {
    const use = outermostCast(script, read);
    const user = script.parentOf(use);
    if (!user || user.type === "ExpressionStatement" || calleeNameOf(user) === "Object.values")
      return [];
    const isIndex = user.type === "MemberExpression" && user.object === use;
    const isTest = user.type === "BinaryExpression" && user.operator === "in";
    const key = isIndex ? user.property : isTest ? user.left : undefined;
    const [start] = key ? termsOf(script, followConstants(script, key)) : [];
    return [start && !isNode(start) ? start : undefined];
  });
  return variable && isExported ? [...keys, undefined] : keys;
}

function outermostCast(script: AnalysedScript, start: Node): Node {
  let node = start;
  for (let up = script.parentOf(node); up?.type === "TSAsExpression"; up = script.parentOf(node))
    node = up;
  return node;
}
