import type { Node, Program } from "oxc-parser";
import {
  createStringReference,
  type Loader,
  type LookupKind,
  type Reference,
} from "../reference/reference.js";
import { calleeNameOf, dottedNameOf, isString, isUrlOfThisFile, skipTypeCasts } from "./nodes.js";
import { loaderOfCall, SPECIFIER_CALL } from "./path-calls.js";

const ANGULAR_FILE = /^(?:templateUrl|styleUrls?)$/;

export interface ScriptReferences {
  readonly references: readonly Reference[];
  /** True if it loads a module by something other than a string. */
  readonly loadsComputed?: boolean;
}

export function findInTree(
  text: string,
  program: Program,
  childKeys: Readonly<Record<string, readonly string[]>>,
): ScriptReferences {
  const references: Reference[] = [];
  let loadsComputed = false;
  const addPath = (
    argument: Node | null | undefined,
    lookup: LookupKind,
    loader?: Loader,
  ): void => {
    const node = argument && skipTypeCasts(argument);
    if (node && isString(node))
      references.push({ ...createStringReference(text, node, lookup, lookup === "url"), loader });
    else if (node) loadsComputed = true;
  };
  // A name for `createRequire`, or for its result, may be declared after it is used.
  const calls: Extract<Node, { type: "CallExpression" }>[] = [];
  const variables: { name: string; init: Node }[] = [];
  const factories = new Set(["createRequire"]);

  // Long chains of operators or calls nest too deeply for recursion, so this uses a stack.
  const pending: Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    switch (node.type) {
      case "ImportDeclaration":
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
      case "ImportExpression":
      case "TSImportType":
        addPath(node.source, "module", node.type === "ImportExpression" ? "import" : undefined);
        break;
      case "TSExternalModuleReference":
        addPath(node.expression, "module", "require");
        break;
      case "TSModuleDeclaration":
        if (node.id.type === "Literal") addPath(node.id, "module");
        break;
      case "NewExpression":
        if (/\bURL$/.test(dottedNameOf(node.callee)) && isUrlOfThisFile(node.arguments[1])) {
          addPath(node.arguments[0], "url");
        }
        break;
      case "Property":
        if (ANGULAR_FILE.test(dottedNameOf(node.key))) {
          const values = node.value.type === "ArrayExpression" ? node.value.elements : [node.value];
          for (const value of values) if (value && isString(value)) addPath(value, "url");
        }
        break;
      case "CallExpression":
        if (node.arguments[0]) calls.push(node);
        break;
      case "ImportSpecifier":
        if (dottedNameOf(node.imported) === "createRequire") factories.add(node.local.name);
        break;
      case "VariableDeclarator":
        if (node.id.type === "Identifier" && node.init)
          variables.push({ name: node.id.name, init: skipTypeCasts(node.init) });
        break;
      default:
    }
    const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
    for (const key of childKeys[node.type] ?? []) {
      const child = fields[key];
      if (!Array.isArray(child)) {
        if (child) pending.push(child);
      } else for (const item of child) if (item) pending.push(item);
    }
  }

  const makesRequire = (init: Node): boolean =>
    init.type === "CallExpression" &&
    factories.has(calleeNameOf(init).replace(/.*\./, "")) &&
    /^(?:import\.meta\.(?:url|filename)|__filename)$/.test(dottedNameOf(init.arguments[0]));
  const requires = new Set(variables.flatMap(({ name, init }) => (makesRequire(init) ? name : [])));
  for (const call of calls) {
    const name = dottedNameOf(call.callee).replace(/^[^.]+/, (first) =>
      requires.has(first) ? "require" : first,
    );
    if (SPECIFIER_CALL.test(name)) addPath(call.arguments[0], "module", loaderOfCall(name));
  }
  return { references, loadsComputed };
}
