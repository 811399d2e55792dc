import type { Node, Program } from "oxc-parser";
import {
  stringReference,
  type ComputedPath,
  type ParsedReferences,
  type LookupKind,
  type Reference,
} from "../reference/reference.js";
import { FOLDER_CALL, GLOB_CALL, SPECIFIER_CALL, globParts } from "./path-calls.js";

const OWN_FOLDER = /^(?:__dirname|import\.meta\.dirname)$/;
const ANGULAR_FILE = /^(?:templateUrl|styleUrls?)$/;
const UNKNOWN = ["", ""];

/** Finds every form of specifier, and the computed paths, in a syntax tree. */
export function findInTree(
  text: string,
  program: Program,
  childKeys: Readonly<Record<string, readonly string[]>>,
): ParsedReferences {
  const references: Reference[] = [];
  const computed: ComputedPath[] = [];
  const compute = ({ start, end }: Node, parts: string[]): void => {
    computed.push({ start, end, parts });
  };
  const take = (argument: Node | null | undefined, lookup: LookupKind): void => {
    if (!argument) return;
    const node = unwrap(argument);
    if (isString(node)) references.push(stringReference(text, node, lookup, lookup === "url"));
    else if (node.type !== "ImportExpression" && !SPECIFIER_CALL.test(calleeOf(node))) {
      compute(node, partsOf(node));
    }
  };
  const takeCall = (call: Node, name: string, first: Node): void => {
    if (SPECIFIER_CALL.test(name)) take(first, "module");
    else if (FOLDER_CALL.test(name)) {
      compute(first, concat([partsOf(first), ["/", ""]]));
    } else if (GLOB_CALL.test(name)) {
      for (const glob of first.type === "ArrayExpression" ? first.elements : [first]) {
        if (glob) compute(glob, partsOf(glob).flatMap(globParts));
      }
    } else if (isJoinOfOwnFolder(call)) compute(call, partsOf(call));
  };

  // A stack of our own: long chains of operators or calls nest too deeply for recursion.
  const pending: Node[] = [program];
  for (let node = pending.pop(); node; node = pending.pop()) {
    switch (node.type) {
      case "ImportDeclaration":
      case "ExportAllDeclaration":
      case "ExportNamedDeclaration":
      case "ImportExpression":
      case "TSImportType":
        take(node.source, "module");
        break;
      case "TSExternalModuleReference":
        take(node.expression, "module");
        break;
      case "TSModuleDeclaration":
        if (node.id.type === "Literal") take(node.id, "module");
        break;
      case "NewExpression":
        if (/\bURL$/.test(nameOf(node.callee)) && isOwnUrl(node.arguments[1])) {
          take(node.arguments[0], "url");
        }
        break;
      case "Property":
        if (ANGULAR_FILE.test(nameOf(node.key))) {
          const values = node.value.type === "ArrayExpression" ? node.value.elements : [node.value];
          for (const value of values) if (value && isString(value)) take(value, "url");
        }
        break;
      case "CallExpression":
        if (node.arguments[0]) takeCall(node, nameOf(node.callee), node.arguments[0]);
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
  return { references, computed };
}

function unwrap(wrapped: Node): Node {
  let node = wrapped;
  while (node.type === "TSAsExpression" || node.type === "TSSatisfiesExpression") {
    node = node.expression;
  }
  return node;
}

function isString(node: Node): boolean {
  if (node.type === "TemplateLiteral") return node.expressions.length === 0;
  return node.type === "Literal" && typeof node.value === "string";
}

/** No name of interest is longer, and each link of a long chain would spell out all before it. */
const MOST_NAME_PARTS = 8;

/** The dotted name of an expression; "" if it has none. */
function nameOf(node: Node | undefined, parts = MOST_NAME_PARTS): string {
  if (parts === 0) return "";
  switch (node?.type) {
    case "Identifier":
      return node.name;
    case "MetaProperty":
      return `${node.meta.name}.${node.property.name}`;
    case "MemberExpression":
      return node.computed ? "" : `${nameOf(node.object, parts - 1)}.${nameOf(node.property)}`;
    case "CallExpression": {
      // `createRequire(url)("./a")` is a require, and `jest.mock("./a")` gives `jest` back.
      let callee = node.callee;
      while (callee.type === "MemberExpression" && callee.object.type === "CallExpression") {
        callee = callee.object.callee;
      }
      const name = nameOf(callee, parts - 1);
      if (/\bcreateRequire$/.test(name)) return "require";
      return name.startsWith("jest.") && !name.includes("require") ? "jest" : "";
    }
    default:
      return "";
  }
}

function calleeOf(node: Node): string {
  return node.type === "CallExpression" ? nameOf(node.callee) : "";
}

function isOwnUrl(node: Node | undefined): boolean {
  if (node?.type !== "CallExpression") return nameOf(node) === "import.meta.url";
  return /\bpathToFileURL$/.test(calleeOf(node)) && nameOf(node.arguments[0]) === "__filename";
}

function isJoinOfOwnFolder(node: Node): boolean {
  return (
    node.type === "CallExpression" &&
    OWN_FOLDER.test(nameOf(node.arguments[0])) &&
    /\b(?:join|resolve)$/.test(calleeOf(node))
  );
}

function partsOf(node: Node): string[] {
  if (OWN_FOLDER.test(nameOf(node))) return ["."];
  if (node.type === "Literal" && typeof node.value === "string") return [node.value];
  if (node.type === "TemplateLiteral") {
    return concat(
      node.quasis.flatMap(({ value }, index) => {
        const next = node.expressions[index];
        return [[value.cooked ?? ""], next ? partsOf(next) : [""]];
      }),
    );
  }
  if (node.type === "BinaryExpression" && node.operator === "+") {
    const terms: Node[] = [];
    let left: Node = node;
    for (; left.type === "BinaryExpression" && left.operator === "+"; left = left.left) {
      terms.push(left.right);
    }
    return concat([left, ...terms.reverse()].map(partsOf));
  }
  if (node.type === "CallExpression" && isJoinOfOwnFolder(node)) {
    return concat(node.arguments.flatMap((argument) => [["/"], partsOf(argument)]).slice(1));
  }
  return UNKNOWN;
}

function concat(pieces: readonly (readonly string[])[]): string[] {
  const parts = [""];
  for (const [first = "", ...rest] of pieces) parts.push(`${parts.pop()}${first}`, ...rest);
  return parts;
}
