// Reads how a file writes its imports, and writes new ones likewise.
import type { Node } from "oxc-parser";
import { lineEndingOf } from "../../../text/lines.js";
import { importsOf } from "../bindings.js";
import type { AnalysedScript } from "../scopes.js";

/** One name to import, or with no `local`, a module to run. */
export interface NewImport {
  readonly specifier: string;
  /** An export's name, which may be "default", or "*" for the whole module. */
  readonly imported: string;
  readonly local: string | undefined;
  readonly isTypeOnly: boolean;
  /** Such as ` with { type: "json" }`. */
  readonly attributes: string;
}

export interface ImportStyle {
  readonly isCommonJs: boolean;
  readonly quote: string;
  readonly semicolon: string;
  /** The space inside braces. */
  readonly padding: string;
  /** `const`, or `var` in a file that declares its requires so. */
  readonly keyword: string;
  readonly lineEnding: string;
}

/** Returns undefined if the code has no sign of either kind of module. */
export function usesCommonJs(script: AnalysedScript): boolean | undefined {
  const isModuleSyntax = (node: Node): boolean =>
    /^(?:Import|Export\w+|TSImportEquals)Declaration$/.test(node.type) ||
    (node.type === "MetaProperty" && node.meta.name === "import");
  if (script.program.sourceType === "module" || script.nodes.some(isModuleSyntax)) return false;
  return (
    script.freeNames.some(({ name }) => /^(?:require|module|exports)$/.test(name)) || undefined
  );
}

/** Signs that count only in plain JavaScript, since a compiler may accept them in an ES module. */
export function hintsAtCommonJs({ freeNames, nodes, parentOf, program }: AnalysedScript): boolean {
  const isInFunction = (node: Node | undefined): boolean =>
    node !== undefined && (node.type.includes("Function") || isInFunction(parentOf(node)));
  return (
    freeNames.some(({ name }) => name === "__dirname" || name === "__filename") ||
    program.body.some((node) => "directive" in node && node.directive === "use strict") ||
    nodes.some((node) => node.type === "ReturnStatement" && !isInFunction(node))
  );
}

const TAKES_SEMICOLON =
  /^(?:(?:Import|Variable|ExportAll)Declaration|(?:Expression|Return)Statement)$/;

export function readImportStyle(script: AnalysedScript, isCommonJs: boolean): ImportStyle {
  const { text, nodes, parentOf } = script;
  const textOf = (node: Node | undefined): string => text.slice(node?.start ?? 0, node?.end ?? 0);
  const imports = listImportStatements(script);
  const isPlainString = (node: Node): boolean =>
    node.type === "Literal" &&
    typeof node.value === "string" &&
    parentOf(node)?.type !== "JSXAttribute";
  const sample = imports
    .map(textOf)
    .join("\n")
    .replace(/\/\/.*|\/\*[^]*?\*\//g, "");
  const load = textOf(importsOf(script).loads[0]?.node);
  const statement =
    imports[0] ??
    nodes.find(
      (node) => TAKES_SEMICOLON.test(node.type) && !/^For/.test(parentOf(node)?.type ?? ""),
    );
  return {
    isCommonJs,
    quote: /["']/.exec(sample + load + textOf(nodes.find(isPlainString)))?.[0] ?? '"',
    semicolon: !statement || /[^\s];$/.test(textOf(statement)) ? ";" : "",
    padding: /\{[^\s}]/.test(sample) ? "" : " ",
    keyword: sample.startsWith("var") ? "var" : "const",
    lineEnding: lineEndingOf(text),
  };
}

/** The top-level statements that import or require something, in order. */
export function listImportStatements(script: AnalysedScript): Node[] {
  const statements = new Set<Node | undefined>();
  for (const load of importsOf(script).loads) {
    let node: Node | undefined = load.node;
    // `const debug = require("debug")("app")` is an import too.
    const isPart = (parent: Node | undefined): boolean =>
      /^(?:MemberExpression|VariableDeclarator|VariableDeclaration|ExpressionStatement|TSImportEqualsDeclaration)$/.test(
        parent?.type ?? "",
      ) ||
      (parent?.type === "CallExpression" && parent.callee === node);
    while (node && isPart(script.parentOf(node))) node = script.parentOf(node);
    if (load.node.type !== "AwaitExpression") statements.add(node);
  }
  return script.program.body.filter(
    (node) => node.type === "ImportDeclaration" || statements.has(node),
  );
}

export function quoteString(value: string, { quote }: ImportStyle): string {
  return (
    quote +
    value.replace(/[\\"']/g, (mark) => (mark === "\\" || mark === quote ? `\\${mark}` : mark)) +
    quote
  );
}

/** Writes `a`, or `a as b` with the given separator. An export's name may need quotes. */
export function formatItem(
  from: string,
  separator: string,
  to: string,
  style: ImportStyle,
): string {
  const quoted = (name: string): string =>
    /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u.test(name) ? name : quoteString(name, style);
  return from === to ? quoted(from) : quoted(from) + separator + quoted(to);
}

/** Writes the statements for some imports of one module. */
export function formatStatements(imports: readonly NewImport[], style: ImportStyle): string[] {
  return [false, true].flatMap((isTypeOnly) => {
    const group = imports.filter((item) => item.isTypeOnly === isTypeOnly);
    const [first] = group;
    if (!first) return [];
    const isRequire = style.isCommonJs && !isTypeOnly;
    const source = quoteString(first.specifier, style);
    const bound = group.flatMap(({ imported, local }) => (local ? { imported, local } : []));
    const isWhole = ({ imported }: { imported: string }): boolean =>
      /^(?:\*|default)$/.test(imported);
    const clauses = bound
      .filter(isWhole)
      .map(({ imported, local }) => (imported === "*" && !isRequire ? `* as ${local}` : local));
    const named = bound
      .filter((item) => !isWhole(item))
      .map(({ imported, local }) => formatItem(imported, isRequire ? ": " : " as ", local, style));
    if (named.length > 0) {
      const joinsDefault =
        !isRequire && !isTypeOnly && clauses.length === 1 && !clauses[0]?.startsWith("*");
      clauses.push(`${joinsDefault ? `${clauses.pop()}, ` : ""}${formatBraces(named, style)}`);
    }
    const end = (isRequire ? "" : first.attributes) + style.semicolon;
    if (clauses.length === 0) return (isRequire ? `require(${source})` : `import ${source}`) + end;
    return clauses.map((clause) =>
      isRequire
        ? `${style.keyword} ${clause} = require(${source})${end}`
        : `import ${isTypeOnly ? "type " : ""}${clause} from ${source}${end}`,
    );
  });
}

/** Writes the declarations that load some names of one module by `loader`: `require` or `await import`. */
export function formatLoads(
  imports: readonly NewImport[],
  loader: string,
  style: ImportStyle,
): string[] {
  const isWhole = ({ imported }: NewImport): boolean =>
    imported === "*" || (imported === "default" && loader !== AWAIT_IMPORT);
  const named = imports
    .filter((item) => !isWhole(item))
    .map(({ imported, local = "" }) => formatItem(imported, ": ", local, style));
  const patterns = imports.filter(isWhole).map(({ local = "" }) => local);
  if (named.length > 0) patterns.push(formatBraces(named, style));
  const load = `${loader}(${quoteString(imports[0]?.specifier ?? "", style)})`;
  return patterns.map((pattern) => `${style.keyword} ${pattern} = ${load}${style.semicolon}`);
}

export const AWAIT_IMPORT = "await import";

export function formatBraces(items: readonly string[], { padding }: ImportStyle): string {
  return `{${padding}${items.join(", ")}${padding}}`;
}
