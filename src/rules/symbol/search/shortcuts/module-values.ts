import { posix } from "node:path";
import { ts } from "ts-morph";
import { memoize } from "../../../base/memoize.js";
import { wordOffsets } from "../compiler/identifiers.js";
import type { ProgramLoader } from "../compiler/program.js";
import { scopeAround, scopeDeclaredBy, scopesOf } from "./scopes.js";
import { isScoped, siteAt, sitesIn } from "./sites.js";

// `x.map` can be a module's `map` only if that module is somewhere handed on as a value. Showing
// that it is not takes a look at its importers, and spares working out the type of every `x`.

const SPECIFIER = /(?:\bfrom|\()\s*(?:\/\*.*?\*\/\s*)*["'`]([\w.@#$~][^"'`\n]*)["'`]/dg;
const PLAIN_IMPORT = /^import\s+(?:type\s+)?(?:\{([^{}]*)\}|\*\s*as\s+([\w$]+))\s*from\s*["']$/;

/** The offset of a specifier in a file. */
interface Mention {
  readonly path: string;
  readonly offset: number;
}

/** False only when each of these modules is used by nothing but a dot and a name after it. */
export function isUsedAsValue(loader: ProgramLoader, modules: readonly string[]): boolean {
  const importersOf = importerIndex(loader);
  const seen = new Set<string>();
  /** With `name`, the module in question is what `path` exports under that name. */
  const escapes = (path: string, name?: string): boolean => {
    if (seen.has(`${path}\0${name}`)) return false;
    seen.add(`${path}\0${name}`);
    if (loader.files.textOf(path)?.includes("export as namespace")) return true;
    return importersOf(path).some((mention) => {
      if (isPlainImport(loader.files.textOf(mention.path) ?? "", mention.offset, name))
        return false;
      const file = loader.parse(mention.path);
      const specifier = file && siteAt(file, mention.offset);
      if (!specifier || !ts.isStringLiteralLike(specifier)) return false;
      // In a comment, the search for a node ends at the token that follows.
      if (specifier.getStart(file) !== mention.offset - 1) return false;
      return leaks(specifier.parent, file, name, (as) => escapes(mention.path, as));
    });
  };
  return modules.some((path) => escapes(path));
}

function importerIndex({ files, resolve }: ProgramLoader): (path: string) => Mention[] {
  const mentions = new Map<string, Mention[]>();
  for (const path of files.sources) {
    for (const match of (files.textOf(path) ?? "").matchAll(SPECIFIER)) {
      const [specifier = "", offset = 0] = [match[1], match.indices?.[1]?.[0]];
      const call = match.input.slice(Math.max(0, match.index - 24), match.index + 1);
      if (call.endsWith("(") && !/(?:import|require|[mM]ock|Actual|Module|>)\w*\s*\($/.test(call))
        continue;
      const known = mentions.get(specifier) ?? [];
      if (known.length === 0) mentions.set(specifier, known);
      known.push({ path, offset });
    }
  }
  const stemOf = (path: string): string => posix.basename(path).replace(/[.?].*/, "");
  return memoize((target) => {
    const stem = stemOf(target);
    return [...mentions].flatMap(([specifier, places]) => {
      const namesOther = /^\..*\.[cm]?[jt]sx?$/.test(specifier) && stemOf(specifier) !== stem;
      if (namesOther) return [];
      return places.filter(({ path }) => {
        const found = resolve(specifier, files.fileNameOf(path));
        return found && files.pathOf(found.resolvedFileName) === target;
      });
    });
  });
}

/** Clears the usual imports by their text, which saves parsing their files. */
function isPlainImport(text: string, offset: number, name: string | undefined): boolean {
  const statement = text.slice(Math.max(0, text.lastIndexOf("import", offset - 1)), offset);
  const [, named, namespace] = PLAIN_IMPORT.exec(statement) ?? [];
  if (named !== undefined) return name === undefined || !named.includes(name);
  if (namespace === undefined || name !== undefined) return false;
  const isBare = (at: number): boolean =>
    text[at + namespace.length] !== "." &&
    !/^.\/\w+["']/.test(text.slice(at - 2, at + namespace.length + 1));
  return wordOffsets(text, namespace).filter(isBare).length === 1;
}

function leaks(
  importer: ts.Node,
  file: ts.SourceFile,
  name: string | undefined,
  escapesAs: (name: string) => boolean,
): boolean {
  const isNamed = (one: ts.ImportOrExportSpecifier): boolean =>
    (one.propertyName ?? one.name).text === name;
  if (ts.isExportDeclaration(importer)) {
    const clause = importer.exportClause;
    if (!clause) return name !== undefined && escapesAs(name);
    if (ts.isNamespaceExport(clause)) return name !== undefined || escapesAs(clause.name.text);
    return clause.elements.some((one) => isNamed(one) && escapesAs(one.name.text));
  }
  if (!ts.isImportDeclaration(importer)) return true;
  const bindings = importer.importClause?.namedBindings;
  if (name === "default" && importer.importClause?.name) return true;
  if (!bindings) return false;
  if (ts.isNamespaceImport(bindings)) return name !== undefined || standsAlone(file, bindings.name);
  return bindings.elements.some((one) => isNamed(one) && standsAlone(file, one.name));
}

/** True when a binding is used as a value, other than before a dot. */
function standsAlone(file: ts.SourceFile, binding: ts.Identifier): boolean {
  const sites = sitesIn(file, binding.text);
  const hiding = scopesOf(
    sites.filter(({ parent }) => ts.isParameter(parent) || ts.isVariableDeclaration(parent)),
  );
  return sites.some((site) => {
    const { parent } = site;
    const isDotted = ts.isPropertyAccessExpression(parent) || ts.isQualifiedName(parent);
    const isType = ts.isTypeReferenceNode(parent) || ts.isExpressionWithTypeArguments(parent);
    if (isDotted || isType || ts.isJSDocLinkLike(parent) || !isScoped(site)) return false;
    return !scopeDeclaredBy(site) && !scopeAround(site, hiding);
  });
}
