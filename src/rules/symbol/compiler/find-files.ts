import { memoize, memoizeWeakly } from "../../../base/memoize.js";
import { listAngularLiterals, listComponentLiterals } from "../templates/spellings.js";
import { type FileHost, isComponent } from "./file-host.js";
import { hasWord } from "./identifiers.js";

/** The sources in which the compiler would see one of these words. */
export async function findFilesWithWords(files: FileHost, words: string[]): Promise<string[]> {
  const paths = words.length > 0 ? await findFilesThatMayUse(files, words) : [];
  const hasAny = (text = ""): boolean => words.some((word) => hasWord(text, word));
  return paths.filter(
    (path) => hasAny(files.textOf(path)) || hasAny(files.templates.translationOf(path)?.text),
  );
}

/** The sources that may hold one of the words, or whose templates may, in any spelling. */
export function findFilesThatMayUse(files: FileHost, words: string[]): Promise<string[]> {
  return searchesOf(files)(words.join(" "));
}

const searchesOf = memoizeWeakly((files: FileHost) =>
  memoize((words) => searchFiles(files, words.split(" "))),
);

async function searchFiles(files: FileHost, words: string[]): Promise<string[]> {
  const { project, sources, templates } = files;
  const filter = async (paths: readonly string[], literals: string[]): Promise<string[]> =>
    paths.length > 0 ? project.filterByLiterals(paths, literals) : [];
  const literals = templates.isMember ? words.flatMap(listAngularLiterals) : words;
  const found = new Set([
    ...(await filter(
      sources.filter((path) => !isComponent(path)),
      literals,
    )),
    ...(await filter(sources.filter(isComponent), words.flatMap(listComponentLiterals))),
    ...(await filter(templates.pages, literals)).flatMap((page) => templates.findOwners(page)),
  ]);
  return sources.filter((path) => found.has(path));
}
