import { baseName, folderOf, foldersAbove } from "../../base/paths.js";
import { isFolderEntry, nameBeforeDots, withoutExtension } from "../../base/relative-paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { mayHaveReferences } from "../../project/file-kind/file-kind.js";
import type { ProjectModel } from "../../project/project-model.js";
import { plainOrigin, resolve } from "../../project/resolve/resolve.js";
import { beforeStar, type Route } from "../../project/resolve/routes.js";
import { stringReference, type Reference } from "../../syntax/reference/reference.js";

/** Past this many literals, reading every file is quicker than searching for them first. */
const MAX_LITERALS = 300;

/** A file that refers to one of some paths holds one of these literals, or lies in these folders. */
export interface Clues {
  readonly literals: Set<string>;
  readonly folders: Set<string>;
}

/** Adds the clues for references that lead, in this layout, to one of `paths`. */
export function addClues(clues: Clues, layout: ProjectModel, paths: readonly string[]): void {
  const { literals, folders } = clues;
  const wanted = new Set(paths);
  const addFolder = (folder: string): void => {
    // From inside, a folder can be spelled with dots alone.
    folders.add(folder);
    if (folder !== "") literals.add(literalIn(baseName(folder)));
  };
  for (const path of paths) {
    literals.add(literalIn(nameBeforeDots(path)));
    if (isFolderEntry(path) && !/\.(?:md|json)$/i.test(path)) addFolder(folderOf(path));
    else if (baseName(path) === "package.json") addFolder(folderOf(path));
  }

  const root = plainOrigin(layout, "");
  const leadsToWanted = (target: string): boolean =>
    wanted.has(resolve(root, `./${target}`, "module")?.path ?? "");
  const names = new Set(paths.map(withoutExtension));
  const holders = new Set(["", ...paths.flatMap(foldersAbove)]);
  const hides = (target: string): boolean => {
    if (!target.includes("*")) return names.has(withoutExtension(target)) || leadsToWanted(target);
    // Behind `folder/*` or `folder/*.ts` the specifier itself still holds the file's name.
    if (/^(?:[^*]*\/)?\*(?:\.[^/*]*)?$/.test(target)) return false;
    const folder = folderOf(beforeStar(target));
    return holders.has(folder) || !layout.folders.has(folder);
  };
  for (const route of routesIn(layout)) {
    if (route.targets.some(hides)) literals.add(literalIn(beforeStar(route.key), /[^!-.0-~]+/));
  }
  for (const { folder } of layout.packages.byFolder.values()) {
    if (leadsToWanted(`${folder}/`)) addFolder(folder);
  }
}

function routesIn(layout: ProjectModel): Route[] {
  return [
    ...[...layout.tsconfigs.values()].flatMap(({ aliases }) => aliases),
    ...[...layout.packages.byFolder.values()].flatMap(({ exports, imports }) => [exports, imports]),
  ].flatMap(({ routes }) => routes);
}

/** The longest stretch of a name that no syntax escapes and every encoding spells alike. */
export function literalIn(name: string, separator: RegExp = /[^A-Za-z\d-]+/): string {
  return name.split(separator).reduce((best, part) => (part.length > best.length ? part : best));
}

/** The files that the clues point to, in the project's order. */
export async function candidatesFor(project: ProjectView, clues: Clues): Promise<string[]> {
  const { literals } = clues;
  if (!areSelective(literals)) return [...project.paths];
  const sought = [...literals, ...escapesOf([...literals].join(""))];
  const found = new Set(await project.filterByLiterals(project.paths, sought));
  return project.paths.filter(
    (path) => found.has(path) || (liesInside(clues, path) && mayHaveReferences(path)),
  );
}

function liesInside({ folders }: Clues, path: string): boolean {
  return folders.size > 0 && [...foldersAbove(path), ""].some((folder) => folders.has(folder));
}

function areSelective(literals: ReadonlySet<string>): boolean {
  return !literals.has("") && literals.size <= MAX_LITERALS;
}

/** What a script that escapes one of these ASCII characters holds in its place. */
function escapesOf(characters: string): Set<string> {
  const codes = [...new Set(characters)].map((one) => one.charCodeAt(0).toString(16));
  const forms = (code: string): string[] => [
    `\\x${code}`,
    `\\x${code.toUpperCase()}`,
    `\\u{${code.charAt(0)}`,
  ];
  return new Set(["\\u00", "\\u{0", ...codes.flatMap(forms)]);
}

/** A pattern that finds any of the literals; nothing where that would narrow no search. */
export function anyOf(literals: ReadonlySet<string>, flags = ""): RegExp | undefined {
  if (!areSelective(literals)) return undefined;
  const escaped = [...literals].map((literal) => literal.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&"));
  return new RegExp(escaped.join("|"), flags);
}

// The lookahead lets every quote open a string, so no stray quote can put the search out of step.
const QUOTED = /(["'`])(?![\s;,)])(?=((?:(?!\1)[^\\\n]|\\\r?[^]){1,999})\1)/g;
const DOTS_OR_ESCAPE = /^[./]+$|\\/;

export type StringSearch = (
  path: string,
  text: string,
  test: (string: Reference) => boolean,
) => boolean;

/**
 * Gives the search for whether a script holds a string that fits the clues and, were it a
 * reference, would pass a test. It errs only towards yes, at a fraction of the cost of a parse.
 */
export function stringSearch(clues: Clues): StringSearch {
  const hint = anyOf(clues.literals);
  return (path, text, test) => {
    const needed = liesInside(clues, path) ? undefined : hint;
    const hasUrls = /import\s*\.\s*meta|__filename|(?:template|style)Url/.test(text);
    const hasDirectives = text.includes("<reference");
    for (const { index, 2: content = "" } of text.matchAll(QUOTED)) {
      if (needed && !needed.test(content) && !DOTS_OR_ESCAPE.test(content)) continue;
      const span = { start: index, end: index + content.length + 2 };
      if (
        test(stringReference(text, span, "module")) ||
        (hasUrls && test(stringReference(text, span, "url", true))) ||
        (hasDirectives && test(stringReference(text, span, "entry")))
      ) {
        return true;
      }
    }
    return false;
  };
}
