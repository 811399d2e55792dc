import type { Node, Program } from "oxc-parser";
import {
  createStringReference,
  type ComputedPath,
  type ParsedReferences,
  type Loader,
  type LookupKind,
  type Reference,
} from "../reference/reference.js";
import {
  FOLDER_CALL,
  GLOB_CALL,
  loaderOfCall,
  SPECIFIER_CALL,
  splitAtWildcards,
} from "./path-calls.js";

const DIRNAME = /^(?:__dirname|import\.meta\.dirname)$/;
const ANGULAR_FILE = /^(?:templateUrl|styleUrls?)$/;
/** The parts of a path of which nothing is known. */
const UNKNOWN_PARTS = ["", ""];

export function findInTree(
  text: string,
  program: Program,
  childKeys: Readonly<Record<string, readonly string[]>>,
): ParsedReferences {
  const references: Reference[] = [];
  const computed: ComputedPath[] = [];
  const addComputed = ({ start, end }: Node, parts: string[]): void => {
    computed.push({ start, end, parts });
  };
  const addPath = (
    argument: Node | null | undefined,
    lookup: LookupKind,
    loader?: Loader,
  ): void => {
    if (!argument) return;
    const node = skipTypeCasts(argument);
    if (isString(node))
      references.push({ ...createStringReference(text, node, lookup, lookup === "url"), loader });
    else if (node.type !== "ImportExpression" && !SPECIFIER_CALL.test(calleeNameOf(node))) {
      addComputed(node, knownPartsOf(node));
    }
  };
  const addCall = (call: Node, name: string, first: Node): void => {
    if (SPECIFIER_CALL.test(name)) addPath(first, "module", loaderOfCall(name));
    else if (FOLDER_CALL.test(name)) {
      addComputed(first, concatParts([knownPartsOf(first), ["/", ""]]));
    } else if (GLOB_CALL.test(name)) {
      for (const glob of first.type === "ArrayExpression" ? first.elements : [first]) {
        if (glob) addComputed(glob, knownPartsOf(glob).flatMap(splitAtWildcards));
      }
    } else if (isJoinOfDirname(call)) addComputed(call, knownPartsOf(call));
  };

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
        if (node.arguments[0]) addCall(node, dottedNameOf(node.callee), node.arguments[0]);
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

function skipTypeCasts(wrapped: Node): Node {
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

/** No name that matters is longer. Without a limit, a long chain would take quadratic time. */
const MAX_NAME_PARTS = 8;

/** Returns a name such as `require.resolve`, or "" if the expression has none. */
function dottedNameOf(node: Node | undefined, maxParts = MAX_NAME_PARTS): string {
  if (maxParts === 0) return "";
  switch (node?.type) {
    case "Identifier":
      return node.name;
    case "MetaProperty":
      return `${node.meta.name}.${node.property.name}`;
    case "MemberExpression":
      return node.computed
        ? ""
        : `${dottedNameOf(node.object, maxParts - 1)}.${dottedNameOf(node.property)}`;
    case "CallExpression": {
      // `createRequire(url)("./a")` is a require, and `jest.mock("./a")` returns `jest`.
      let callee = node.callee;
      while (callee.type === "MemberExpression" && callee.object.type === "CallExpression") {
        callee = callee.object.callee;
      }
      const name = dottedNameOf(callee, maxParts - 1);
      if (/\bcreateRequire$/.test(name)) return "require";
      return name.startsWith("jest.") && !name.includes("require") ? "jest" : "";
    }
    default:
      return "";
  }
}

function calleeNameOf(node: Node): string {
  return node.type === "CallExpression" ? dottedNameOf(node.callee) : "";
}

function isUrlOfThisFile(node: Node | undefined): boolean {
  if (node?.type !== "CallExpression") return dottedNameOf(node) === "import.meta.url";
  return (
    /\bpathToFileURL$/.test(calleeNameOf(node)) && dottedNameOf(node.arguments[0]) === "__filename"
  );
}

function isJoinOfDirname(node: Node): boolean {
  return (
    node.type === "CallExpression" &&
    DIRNAME.test(dottedNameOf(node.arguments[0])) &&
    /\b(?:join|resolve)$/.test(calleeNameOf(node))
  );
}

/** Returns the known parts of a computed path. Any text may come between two of them. */
function knownPartsOf(node: Node): string[] {
  if (DIRNAME.test(dottedNameOf(node))) return ["."];
  if (node.type === "Literal" && typeof node.value === "string") return [node.value];
  if (node.type === "TemplateLiteral") {
    return concatParts(
      node.quasis.flatMap(({ value }, index) => {
        const next = node.expressions[index];
        return [[value.cooked ?? ""], next ? knownPartsOf(next) : [""]];
      }),
    );
  }
  if (node.type === "BinaryExpression" && node.operator === "+") {
    const terms: Node[] = [];
    let left: Node = node;
    for (; left.type === "BinaryExpression" && left.operator === "+"; left = left.left) {
      terms.push(left.right);
    }
    return concatParts([left, ...terms.reverse()].map(knownPartsOf));
  }
  if (node.type === "CallExpression" && isJoinOfDirname(node)) {
    return concatParts(
      node.arguments.flatMap((argument) => [["/"], knownPartsOf(argument)]).slice(1),
    );
  }
  return UNKNOWN_PARTS;
}

function concatParts(pieces: readonly (readonly string[])[]): string[] {
  const parts = [""];
  for (const [first = "", ...rest] of pieces) parts.push(`${parts.pop()}${first}`, ...rest);
  return parts;
}
