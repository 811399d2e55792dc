import { baseName, folderOf, foldersAbove } from "../files/names.js";
import { stringReference } from "./reference.js";
import type { Reference } from "./reference.js";
import { isFolderEntry, rootOfName, withoutExtension } from "./paths.js";
import type { Layout } from "./resolve/layout.js";
import { plainOrigin, resolve } from "./resolve/resolve.js";
import { beforeStar } from "./resolve/routes.js";
import type { Route } from "./resolve/routes.js";
import type { ProjectView } from "../files/project-view.js";
import { formatOf } from "./find/formats.js";

/** Past this many literals, reading every file is quicker than searching for them first. */
const MAX_LITERALS = 300;

/** A file that refers to one of some paths holds one of these literals, or lies in these folders. */
export interface Clues {
  readonly literals: Set<string>;
  readonly folders: Set<string>;
}

/** Adds the clues for references that lead, in this layout, to one of `paths`. */
export function addClues(clues: Clues, layout: Layout, paths: readonly string[]): void {
  const { literals, folders } = clues;
  const wanted = new Set(paths);
  const addFolder = (folder: string): void => {
    // From inside, a folder can be spelled with dots alone.
    folders.add(folder);
    if (folder !== "") literals.add(literalIn(baseName(folder)));
  };
  for (const path of paths) {
    literals.add(literalIn(rootOfName(path)));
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
    if (route.targets.some(hides)) literals.add(literalIn(beforeStar(route.key), /[^\p{ASCII}]+/u));
  }
  for (const { folder } of layout.packages.byFolder.values()) {
    if (leadsToWanted(`${folder}/`)) addFolder(folder);
  }
}

function routesIn(layout: Layout): Route[] {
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
  const { literals, folders } = clues;
  if (literals.has("") || literals.size > MAX_LITERALS) return [...project.paths];
  // A script can escape any character of a name.
  const escapes = ["\\u00", "\\u{", "\\x", "\\/"];
  const found = new Set(await project.mentioning(project.paths, [...literals, ...escapes]));
  const liesInside = (path: string): boolean =>
    folders.size > 0 &&
    (folders.has("") || foldersAbove(path).some((folder) => folders.has(folder))) &&
    formatOf(path) !== undefined;
  return project.paths.filter((path) => found.has(path) || liesInside(path));
}

// The lookahead lets every quote open a string, so no stray quote can put the search out of step.
const QUOTED =
  /(?=("(?:[^"\\\n]|\\[^]){1,999}"|'(?:[^'\\\n]|\\[^]){1,999}'|`(?:[^`\\\n]|\\[^]){1,999}`))./g;

/**
 * Whether a script holds a string that passes the test, were it a reference. It errs only towards
 * yes, at a fraction of the cost of a parse.
 */
export function someString(text: string, test: (reference: Reference) => boolean): boolean {
  const hasUrls = /import\s*\.\s*meta/.test(text);
  const hasDirectives = text.includes("<reference");
  const seen = new Set<string>();
  for (const { index, 1: quoted = "" } of text.matchAll(QUOTED)) {
    if (seen.has(quoted)) continue;
    seen.add(quoted);
    const span = { start: index, end: index + quoted.length };
    if (
      test(stringReference(text, span, "module")) ||
      (hasUrls && test(stringReference(text, span, "url", true))) ||
      (hasDirectives && test(stringReference(text, span, "entry")))
    ) {
      return true;
    }
  }
  return false;
}
