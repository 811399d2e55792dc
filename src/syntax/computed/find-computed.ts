import type { Node } from "oxc-parser";
import type { Span } from "../../text/edits.js";
import { analyseScript, type AnalysedScript, type CodeBlock } from "../modules/scopes.js";
import type { ParsedReferences } from "../reference/reference.js";
import { dottedNameOf, isString, skipTypeCasts } from "../script/nodes.js";
import { FOLDER_CALL, GLOB_CALL } from "../script/path-calls.js";
import { findAliases, type DeclaredAlias } from "./aliases.js";
import { splitPieces, textOfPiece, type ComputedPath, type PathPiece } from "./computed-path.js";
import { findGlobs } from "./globs.js";
import { LocationReader } from "./locations.js";
import { isJoinCall, isNewUrl, loadedBy, skipConversions } from "./path-functions.js";
import { findSettings } from "./settings.js";
import { mayComputePath } from "./signs.js";
import { followConstants, keyOf, pieceOf, termsOf } from "./values.js";

export interface FileContents extends ParsedReferences {
  readonly computed?: readonly ComputedPath[];
  /** The keys of its `exports` and `imports`, which look like paths but are names. */
  readonly keys?: readonly Span[];
  /** The aliases that it gives a bundler or a test runner. */
  readonly aliases?: readonly DeclaredAlias[];
}

/** Finds the computed paths of a script, or of a component's blocks. */
export async function findComputedPaths(
  text: string,
  blocks: readonly CodeBlock[],
  isToolConfig: boolean,
): Promise<FileContents> {
  const script = await analyseScript(text, blocks);
  if ("problem" in script) {
    const { start, problem: message } = script;
    if (isToolConfig || mayComputePath(text, true))
      return { references: [], failure: { start, message } };
    // All that the analysis could have told is that the script loads something unknown.
    const from = { origin: "specifier", up: 0 } as const;
    return {
      references: [],
      computed: [{ start, end: start, from, literals: [], rest: ["", ""] }],
    };
  }
  const reader = new LocationReader(script);
  const others = script.nodes.flatMap((node) => [
    ...findBareLocation(reader, node),
    ...findLoadedPaths(reader, node),
  ]);
  const paths = [...reader.paths.values(), ...others];
  if (!isToolConfig) return { references: [], computed: paths };
  const { references, settings } = findSettings(reader, paths);
  const computed = [...paths, ...settings.values()];
  return { references, computed, aliases: findAliases(reader, settings) };
}

/** A folder such as `__dirname` that the code passes on as it is. Parents must be asked about first. */
function findBareLocation(reader: LocationReader, node: Node): ComputedPath[] {
  const { script } = reader;
  const parent = script.parentOf(node);
  if (!parent || isNameOnly(script, node, parent)) return [];
  const from = reader.locate(node) ?? reader.locateHelper(node);
  if (!from || from.up === 0 || reader.consumed.has(node) || node !== skipTypeCasts(node))
    return [];
  // A constant counts where it is used, unless that may be in another file.
  const isConstant =
    parent.type === "VariableDeclarator" && followConstants(script, parent.id) !== parent.id;
  const declaration = script.parentOf(parent);
  const isExported = declaration && script.parentOf(declaration)?.type === "ExportNamedDeclaration";
  if ((isConstant && !isExported) || parent.type === "UnaryExpression") return [];
  return [{ start: node.start, end: node.end, from, literals: [] }];
}

/** True for a name that declares a variable or is a key, and so has no value. */
function isNameOnly(script: AnalysedScript, node: Node, parent: Node): boolean {
  if (node.type !== "Identifier") return false;
  if (script.variableOf(node)?.identifiers.includes(node)) return true;
  if (parent.type === "Property") return parent.key === node && !parent.computed;
  return parent.type === "MemberExpression" && parent.property === node && !parent.computed;
}

/** The paths in `import(…)`, `require(…)`, `require.context(…)` and `import.meta.glob(…)`. */
function findLoadedPaths(reader: LocationReader, node: Node): ComputedPath[] {
  const { script } = reader;
  const name = node.type === "CallExpression" ? dottedNameOf(node.callee) : "";
  if (node.type === "CallExpression" && GLOB_CALL.test(name)) return findGlobs(script, node);
  const [folder, ...options] = node.type === "CallExpression" ? node.arguments : [];
  const argument = FOLDER_CALL.test(name) ? folder : loadedBy(script, node);
  if (!argument) return [];
  const written = skipTypeCasts(argument);
  const value = skipConversions(script, followConstants(script, skipConversions(script, written)));
  const { start, end } = followConstants(script, written);
  reader.locate(value);
  const isAbsolute = /\b(?:pathToFileURL|toFileUrl)\(/.test(script.text.slice(start, end));
  const isFoundElsewhere =
    (isString(written) && !FOLDER_CALL.test(name)) ||
    loadedBy(script, value) !== undefined ||
    reader.paths.has(value) ||
    reader.locate(value) !== undefined ||
    isNewUrl(value) ||
    isAbsolute ||
    (value.type === "CallExpression" &&
      isJoinCall(script, value) &&
      keyOf(value.callee) === "resolve");
  if (isFoundElsewhere) return [];

  const isShared = (script.variableOf(written)?.references.length ?? 0) > 2;
  const pieces = termsOf(script, value)
    .map((term) => pieceOf(script, term))
    .map((piece): PathPiece => (isShared && piece ? textOfPiece(piece) : piece));
  if (FOLDER_CALL.test(name)) pieces.push("/", globOfContext(options));
  const from = { origin: "specifier", up: 0 } as const;
  return [{ start: written.start, end: written.end, from, ...splitPieces(pieces), use: "module" }];
}

/** The files that `require.context` takes, as far as its flag and its regex's extensions tell. */
function globOfContext([recursive, filter]: readonly Node[]): string {
  const pattern = filter?.type === "Literal" && "regex" in filter ? filter.regex.pattern : "";
  const [, one, several] = /^[^|]*\\\.(?:(\w+)|\((?:\?:)?([\w|]+)\))\$$/.exec(pattern) ?? [];
  const extensions = (one ?? several)?.split("|") ?? [];
  const ending =
    extensions.length > 1
      ? `.{${extensions.join(",")}}`
      : one || several
        ? `.${extensions[0]}`
        : "";
  return `${recursive?.type === "Literal" && recursive.value === false ? "" : "**/"}*${ending}`;
}
