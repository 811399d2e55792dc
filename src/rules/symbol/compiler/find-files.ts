import type { FileHost } from "./file-host.js";
import { hasWord } from "./identifiers.js";

/** The sources in which the compiler would see one of these words. */
export async function findFilesWithWords(files: FileHost, words: string[]): Promise<string[]> {
  const paths = await files.project.filterByLiterals(files.sources, words);
  return paths.filter((path) => words.some((word) => hasWord(files.textOf(path) ?? "", word)));
}
