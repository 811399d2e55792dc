// Evaluates the expressions that lead to a place on disk from the script's own, or from the cwd.
import type { Node } from "oxc-parser";
import type { AnalysedScript } from "../modules/scopes.js";
import { sliceReference, type Reference } from "../reference/reference.js";
import { dottedNameOf, skipTypeCasts } from "../script/nodes.js";
import {
  fixedPartOf,
  splitPieces,
  textOfPiece,
  type ComputedPath,
  type PathPiece,
  type PathStart,
} from "./computed-path.js";
import {
  convertedBy,
  isJoinCall,
  isNewUrl,
  metaNameOf,
  resolverBaseOf,
  skipConversions,
  useOfPath,
} from "./path-functions.js";
import {
  declarationOf,
  definitionOf,
  functionNameOf,
  isNode,
  MAX_DEPTH,
  pieceOf,
  returnedBy,
  termsOf,
} from "./values.js";

export interface Location extends PathStart {
  /** Its text ends in `/`, so a name or a relative URL can follow at once. */
  readonly endsInSlash?: boolean;
}

const OWN_FILE: Location = { origin: "file", up: 0 };
const OWN_FOLDER: Location = { origin: "file", up: 1 };
const CWD: Location = { origin: "cwd", up: 0 };
const BUILT_IN: ReadonlyMap<string, Location> = new Map([
  ["__filename", OWN_FILE],
  ["import.meta.filename", OWN_FILE],
  ["import.meta.url", OWN_FILE],
  ["__dirname", OWN_FOLDER],
  ["import.meta.dirname", OWN_FOLDER],
  ["import.meta.dir", OWN_FOLDER],
]);

const MAY_BE_LOCATION: ReadonlySet<string> = new Set(
  "Identifier MemberExpression NewExpression CallExpression BinaryExpression TemplateLiteral LogicalExpression ConditionalExpression".split(
    " ",
  ),
);

export class LocationReader {
  /** The computed path that each expression is. */
  readonly paths = new Map<Node, ComputedPath>();
  /** The expressions whose location is only the start of another. */
  readonly consumed = new Set<Node>();
  readonly #known = new Map<Node, Location | undefined>();
  readonly #helpers = new Map<Node, Location | undefined>();
  #depth = 0;

  constructor(readonly script: AnalysedScript) {
    for (const { identifiers } of script.variables)
      if (identifiers[0]) this.locateHelper(identifiers[0]);
  }

  /** Returns undefined unless the whole of the expression's value is known. */
  locate(wrapped: Node): Location | undefined {
    const node = skipTypeCasts(wrapped);
    if (!MAY_BE_LOCATION.has(node.type)) return undefined;
    if (this.#known.has(node) || this.#depth > MAX_DEPTH * 4) return this.#known.get(node);
    this.#known.set(node, undefined);
    this.#depth++;
    this.#known.set(node, this.#evaluate(node));
    this.#depth--;
    return this.#known.get(node);
  }

  /** For a function such as `(path) => join(__dirname, "..", path)`: where its results start. */
  locateHelper(callee: Node): Location | undefined {
    const definition = definitionOf(this.script, callee);
    if (!definition || this.#helpers.has(definition))
      return definition && this.#helpers.get(definition);
    this.#helpers.set(definition, undefined);
    this.#helpers.set(definition, this.#evaluateHelper(definition));
    return this.#helpers.get(definition);
  }

  #evaluateHelper(definition: Node): Location | undefined {
    const { script } = this;
    const { result, parameter } = returnedBy(definition) ?? {};
    const call = result && skipConversions(script, result);
    if (!parameter || (call?.type !== "CallExpression" && call?.type !== "NewExpression"))
      return undefined;
    const isUrl = isNewUrl(call);
    const argument = call.arguments.at(isUrl ? 0 : -1);
    const passed = argument?.type === "SpreadElement" ? argument.argument : argument;
    const variable = passed && script.variableOf(passed);
    if (!variable || variable !== script.variableOf(parameter)) return undefined;
    const base = isUrl ? this.#use(call.arguments[1]) : undefined;
    const isJoin = call.type === "CallExpression" && isJoinCall(script, call);
    const prefix = isJoin
      ? this.#join(call, call.arguments.slice(0, -1))
      : base && folderOfUrl(base);
    // Each call of the helper is a path, and the helper's own result is none.
    if (prefix) this.#known.set(call, undefined);
    return prefix;
  }

  #use(node: Node | undefined): Location | undefined {
    const location = node && this.locate(node);
    if (node && location) this.consumed.add(skipTypeCasts(node));
    return location;
  }

  #evaluate(node: Node): Location | undefined {
    const { script } = this;
    const converted = convertedBy(script, node);
    if (converted) return this.#use(converted);
    switch (node.type) {
      case "Identifier": {
        const value = definitionOf(script, node);
        // A script may declare `__dirname` itself, in a way that is not understood here.
        const usual = BUILT_IN.get(metaNameOf(script, node) ?? node.name);
        const isParameter = script.variableOf(node)?.scope.block.type.includes("Function");
        return (value && this.locate(value)) ?? (isParameter ? undefined : usual);
      }
      case "MemberExpression":
        return BUILT_IN.get(dottedNameOf(node));
      case "LogicalExpression":
        return this.#either(node.left, node.right);
      case "ConditionalExpression":
        return this.#either(node.consequent, node.alternate);
      case "NewExpression":
        return isNewUrl(node) ? this.#url(node) : undefined;
      case "CallExpression":
        return this.#call(node);
      case "BinaryExpression":
      case "TemplateLiteral":
        return this.#concatenate(node);
      default:
        return undefined;
    }
  }

  /** A script may find its own folder in two ways, for runtimes that lack one of them. */
  #either(first: Node, second: Node): Location | undefined {
    const [one, other] = [this.locate(first), this.locate(second)];
    const isSame = one && one.origin === other?.origin && one.up === other.up;
    return isSame ? this.#use(second) && this.#use(first) : undefined;
  }

  #call(node: Extract<Node, { type: "CallExpression" }>): Location | undefined {
    const { callee, arguments: args } = node;
    const prefix = this.locateHelper(callee);
    if (prefix) {
      this.consumed.add(callee);
      return this.#extend(node, prefix, this.#piecesOfArguments(args));
    }
    const name = functionNameOf(this.script, callee);
    if (/^(?:(?:process|Deno)\.)?cwd$/.test(name)) return CWD;
    if (/(?:^|\.)dirname$/.test(name)) {
      const inner = this.#use(args[0]);
      return inner && { origin: inner.origin, up: inner.up + 1 };
    }
    const resolverBase = this.#use(resolverBaseOf(this.script, callee));
    if (resolverBase)
      return this.#extend(node, folderOfUrl(resolverBase), this.#piecesOfArguments(args));
    return isJoinCall(this.script, node) ? this.#join(node, args) : undefined;
  }

  #join(node: Extract<Node, { type: "CallExpression" }>, args: Node[]): Location | undefined {
    const isResolve = functionNameOf(this.script, node.callee).endsWith("resolve");
    const first = this.#use(args[0]);
    const pieces = this.#piecesOfArguments(first ? args.slice(1) : args);
    const [piece] = pieces;
    const isAbsolute = piece !== undefined && textOfPiece(piece).startsWith("/");
    if (isResolve && isAbsolute) return undefined;
    if (first) return this.#extend(node, first, pieces);
    // A lone `resolve` is more often a promise's.
    const isPathModule = /path\w*\.resolve$/i.test(dottedNameOf(node.callee));
    const isImported = /^(?:ImportSpecifier|Property)$/.test(
      declarationOf(this.script, node.callee)?.type ?? "",
    );
    const startsAtCwd = isResolve && piece !== undefined && (isPathModule || isImported);
    return startsAtCwd ? this.#extend(node, CWD, pieces) : undefined;
  }

  #piecesOfArguments(args: readonly Node[]): PathPiece[] {
    const isEmpty = (arg: Node): boolean => arg.type === "Literal" && arg.value === "";
    const pieces = args.filter((arg) => !isEmpty(arg)).map((arg) => termsOf(this.script, arg));
    return pieces.flatMap((terms, at) => [
      ...(at > 0 ? ["/"] : []),
      ...terms.map((term) => pieceOf(this.script, term)),
    ]);
  }

  #url(node: Extract<Node, { type: "NewExpression" }>): Location | undefined {
    const [path, base] = node.arguments;
    if (!base) return this.#use(path);
    const location = this.#use(base);
    if (!location || !path) return undefined;
    const pieces = this.#piecesOfArguments([path]).map((piece) =>
      typeof piece === "object" ? { ...piece, syntax: { ...piece.syntax, isUrl: true } } : piece,
    );
    const text = pieces.map((piece) => (piece === undefined ? "\0" : textOfPiece(piece))).join("");
    if (/^(?:\/|[a-z][a-z\d+.-]*:)/i.test(text)) return undefined;
    const result = this.#extend(node, folderOfUrl(location), pieces);
    return result && { ...result, endsInSlash: /(?:^|\/)\.{0,2}$/.test(text) };
  }

  #concatenate(node: Node): Location | undefined {
    if (node.type === "BinaryExpression" && node.operator !== "+") return undefined;
    // Only the outermost `+` of a chain is read, or a long one would take quadratic time.
    const parent = this.script.parentOf(node);
    if (parent?.type === "BinaryExpression" && parent.operator === "+") return undefined;
    const [first, ...terms] = termsOf(this.script, node);
    const start = first && isNode(first) ? this.#use(first) : undefined;
    if (!start) return undefined;
    const pieces = terms.map((term) => pieceOf(this.script, term));
    const [next] = pieces;
    const hasSlash = next !== undefined && textOfPiece(next).startsWith("/");
    if (hasSlash || start.endsInSlash || pieces.length === 0)
      return this.#extend(node, start, pieces);
    // It adds to the last name, as in `${file}.map`.
    return this.#extend(node, start, [undefined]);
  }

  /** Notes that `node` is the path of these pieces from `from`. */
  #extend(node: Node, from: PathStart, all: readonly PathPiece[]): Location | undefined {
    if (all.length === 0) return from;
    const [first, ...others] = all;
    const pieces = [withoutLeadingSlash(first), ...others].filter(
      (piece) => piece === undefined || textOfPiece(piece) !== "",
    );
    if (pieces.length === 0) return { ...from, endsInSlash: true };
    const { start, end } = node;
    const use = useOfPath(this.script, node);
    const path: ComputedPath = { start, end, from, ...splitPieces(pieces), use };
    this.paths.set(node, path);
    if (path.rest) return undefined;
    return { origin: path, up: 0, endsInSlash: fixedPartOf(path).endsWith("/") };
  }
}

/** A relative URL replaces the last name of its base. */
function folderOfUrl({ origin, up, endsInSlash }: Location): Location {
  return { origin, up: endsInSlash ? up : up + 1 };
}

function withoutLeadingSlash(piece: PathPiece): Reference | string | undefined {
  if (typeof piece !== "object") return piece?.replace(/^\//, "");
  return piece.raw.startsWith("/") ? sliceReference(piece, 1, piece.raw.length) : piece;
}
