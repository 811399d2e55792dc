// Narrows the files that may refer to some paths, by a search for literal text, before any is parsed.
import { baseName, folderOf, foldersAbove, inFolder } from "../../base/paths.js";
import { isFolderEntry, nameBeforeDots, withoutExtension } from "../../base/relative-paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { mayHaveReferences } from "../../project/file-kind/file-kind.js";
import { listAliases, resolveImport } from "../../project/importer.js";
import type { ProjectModel } from "../../project/project-model.js";
import { beforeWildcard } from "../../project/resolve/alias-table.js";
import { createPlainImporter } from "../../project/resolve/resolve.js";
import { createStringReference, type Reference } from "../../syntax/reference/reference.js";

/** Past this many literals, reading every file is quicker than searching for them first. */
const MAX_LITERALS = 300;

/** A file is a candidate if it holds one of the literals, or lies in one of the folders. */
export interface CandidateFilter {
  readonly literals: Set<string>;
  readonly folders: Set<string>;
}

/** Returns a filter that passes every file that refers to one of the paths. Pass one to add to it. */
export function filterForPaths(
  model: ProjectModel,
  paths: readonly string[],
  { literals, folders }: CandidateFilter = { literals: new Set(), folders: new Set() },
): CandidateFilter {
  const addFolder = (folder: string): void => {
    // A file inside the folder can name it with dots alone.
    folders.add(folder);
    if (folder !== "") literals.add(longestPlainPart(baseName(folder)));
  };
  const suffixes = [...model.tsconfigs.byPath.values()].flatMap((config) => config.moduleSuffixes);
  for (const path of paths) {
    literals.add(longestPlainPart(nameBeforeDots(path)));
    const isIndex = isFolderEntry(path) && !/\.(?:md|json)$/i.test(path);
    if (isIndex || baseName(path) === "package.json") addFolder(folderOf(path));
    // An import leaves out a module suffix, so no literal is certain. The empty one passes every file.
    const stem = withoutExtension(path);
    if (suffixes.some((suffix) => suffix && stem.endsWith(suffix))) literals.add("");
  }

  const pathSet = new Set(paths);
  const leadsToTarget = (specifier: string, from = ""): boolean =>
    resolveImport(createPlainImporter(model, from), specifier).some(({ path }) =>
      pathSet.has(path),
    );
  const stems = new Set(paths.map(withoutExtension));
  const enclosing = new Set(["", ...paths.flatMap(foldersAbove)]);
  const mayHideName = (target: string): boolean => {
    if (!target.includes("*"))
      return stems.has(withoutExtension(target)) || leadsToTarget(`./${target}`);
    // With `folder/*` or `folder/*.ts`, the specifier itself still holds the file's name.
    if (/^(?:[^*]*\/)?\*(?:\.[^/*]*)?$/.test(target)) return false;
    const folder = folderOf(beforeWildcard(target));
    return enclosing.has(folder) || !model.folders.has(folder);
  };
  const addAlias = (key: string): void =>
    void literals.add(longestPlainPart(beforeWildcard(key), /[^!-.0-~]+/));
  for (const { key, targets } of listAliases(model)) if (targets.some(mayHideName)) addAlias(key);
  for (const { folder, name, exports, imports } of model.packages.byFolder.values()) {
    if (leadsToTarget(`./${folder}/`)) addFolder(folder);
    if (!enclosing.has(folder)) continue;
    // The source of a bundle may be found by the package's layout, and not by an alias's target.
    for (const key of [name ?? "", ...exports.exact.keys(), ...imports.exact.keys()]) {
      if (leadsToTarget(key, inFolder(folder, "package.json"))) addAlias(key);
    }
  }
  return { literals, folders };
}

/** Returns the longest part of a name that no syntax escapes, and that is the same in every encoding. */
export function longestPlainPart(name: string, separator: RegExp = /[^A-Za-z\d-]+/): string {
  return name.split(separator).reduce((best, part) => (part.length > best.length ? part : best));
}

/** Returns the files that pass the filter, in the project's order. */
export async function findCandidates(
  project: ProjectView,
  filter: CandidateFilter,
): Promise<readonly string[]> {
  const { literals } = filter;
  if (!areSelective(literals)) return project.paths;
  const searched = [...literals, ...escapedForms([...literals].join(""))];
  const matching = new Set(await project.filterByLiterals(project.paths, searched));
  return project.paths.filter(
    (path) => matching.has(path) || (isInFilterFolder(filter, path) && mayHaveReferences(path)),
  );
}

export function isInFilterFolder({ folders }: CandidateFilter, path: string): boolean {
  return folders.size > 0 && [...foldersAbove(path), ""].some((folder) => folders.has(folder));
}

function areSelective(literals: ReadonlySet<string>): boolean {
  return !literals.has("") && literals.size <= MAX_LITERALS;
}

/** Returns how each escape sequence starts that could stand for one of these ASCII characters. */
function escapedForms(characters: string): Set<string> {
  const forms = [...new Set(characters)].flatMap((character) => {
    const firstHexDigit = character.charCodeAt(0).toString(16).charAt(0);
    const byCode = ["\\x", "\\u{", "\\", "%"].map((start) => start + firstHexDigit);
    return character === "-" ? [...byCode, "\\-"] : byCode;
  });
  return new Set(["\\u00", "\\u{0", "\\0", "&#", "&fjlig;", ...forms]);
}

/** Returns a regex that finds any of the literals, or undefined if that would not narrow a search. */
export function anyLiteralRegex(literals: ReadonlySet<string>, flags = ""): RegExp | undefined {
  if (!areSelective(literals)) return undefined;
  const escaped = [...literals].map((literal) => literal.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(escaped.join("|"), flags);
}

// The lookahead lets every quote open a string, so a quote in a comment or regex cannot hide one.
const QUOTED = /(["'`])(?![\s;,)])(?=((?:(?!\1)[^\\\n]|\\\r?[^]){1,999})\1)/g;
const DOTS_OR_ESCAPE = /^[./]+$|\\|%[\da-f]{2}/i;

type StringSearch = (path: string, text: string) => Iterable<Reference>;

/**
 * Creates a search for the strings of a script that pass the filter, each as the references that it
 * could be. It finds too many, but never too few. Parsing only the scripts in which one of them
 * matters halves the time to move effect's `internal/errors.ts` or eslint's `string-utils.js`.
 */
export function createStringSearch(filter: CandidateFilter): StringSearch {
  const anyLiteral = anyLiteralRegex(filter.literals);
  return function* (path, text) {
    const required = isInFilterFolder(filter, path) ? undefined : anyLiteral;
    const hasUrls = /import\s*\.\s*meta|__filename|(?:template|style)Url/.test(text);
    const hasDirectives = text.includes("<reference");
    for (const { index, 2: content = "" } of text.matchAll(QUOTED)) {
      if (required && !required.test(content) && !DOTS_OR_ESCAPE.test(content)) continue;
      const span = { start: index, end: index + content.length + 2 };
      yield createStringReference(text, span, "module");
      if (hasUrls) yield createStringReference(text, span, "url", true);
      if (hasDirectives) yield createStringReference(text, span, "entry");
    }
  };
}
