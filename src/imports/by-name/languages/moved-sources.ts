import { shortcutsEnabled } from "../../../base/debug.js";
import { foldersAbove, inFolder, isInNodeModules } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import type { FileTree } from "../../../project/project-model.js";
import type { MoveIndex, Relocation } from "../../moves/move-index.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";

export interface SourceText {
  readonly path: string;
  readonly text: string;
}

/** What the checks of every language need to know of a move. */
export class MovedSources {
  constructor(
    private readonly project: ProjectView,
    readonly before: FileTree,
    readonly moves: MoveIndex,
  ) {}

  pathAfter(path: string): string {
    return this.moves.moved.get(path)?.to ?? path;
  }

  folderAfter(folder: string): string {
    return this.moves.movedFolders.get(folder)?.to ?? folder;
  }

  listMoves(pattern: RegExp): Relocation[] {
    return [...this.moves.moved.values()].filter(({ from }) => pattern.test(from));
  }

  listFiles(pattern: RegExp): string[] {
    return this.project.paths.filter((path) => pattern.test(path) && !isInNodeModules(path));
  }

  /** With `words`, it may leave out the files that hold none of them and do not move. */
  async read(paths: readonly string[], words?: Iterable<string>): Promise<SourceText[]> {
    const holding =
      words &&
      shortcutsEnabled() &&
      new Set(await this.project.filterByLiterals(paths, [...new Set(words)]));
    const wanted = holding
      ? paths.filter((path) => holding.has(path) || this.moves.moved.has(path))
      : paths;
    const read = await this.project.open(wanted);
    return wanted.map((path) => ({ path, text: read(path) ?? "" }));
  }
}

/** The nearest folder above `path` that holds a file of this name. */
export function findFolderWith(
  { files }: FileTree,
  name: string,
  path: string,
): string | undefined {
  return [...foldersAbove(path), ""].find((folder) => files.has(inFolder(folder, name)));
}

export function noticeIn({ path, text }: SourceText, offset: number, message: string): MoveNotice {
  return noticeAt("name", path, text, offset, message);
}

/** Blanks the comments and, if asked, the strings of a language in the C family, keeping every offset. */
export function blankComments(text: string, blanksStrings = false): string {
  return text.replace(
    /\/\/.*|\/\*[^]*?(?:\*\/|$)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])'|`[^`]*`/g,
    (found) => (blanksStrings || found.startsWith("/") ? found.replace(/[^\n]/g, " ") : found),
  );
}

/** The offset of the first of these words in the text, or -1. */
export function findFirstWord(
  text: string,
  words: ReadonlySet<string>,
  pattern = /(?<![\w.$])\w+/g,
): number {
  for (const { 0: word, index } of text.matchAll(pattern)) if (words.has(word)) return index;
  return -1;
}
