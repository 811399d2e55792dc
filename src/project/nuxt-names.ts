// The names that Nuxt derives from the paths of components, layouts and middleware.
import { baseName, folderOf } from "../base/paths.js";
import { withoutExtension } from "../base/relative-paths.js";

/** How a folder of components names its files. */
export interface NamingOptions {
  readonly prefix?: string;
  /** False leaves the subfolders out of the name. */
  readonly pathPrefix?: boolean;
}

/** A word ends at a separator, before a capital after a small letter, and before an acronym's last capital. */
const WORD_BOUNDARY =
  /[-_/.]|(?<=[^\p{Lu}\d\-_/.])(?=\p{Lu})|(?<=[^-_/.])(?=\p{Lu}[^\p{Lu}\d\-_/.])/u;

const RENDER_SUFFIXES = /(?:\.(?:client|server))?(?:\.global|\.island)*$/;

/** The PascalCase name of the component at `path`, which is relative to its scanned folder. */
export function nameComponent(path: string, options: NamingOptions = {}): string {
  const stem = withoutExtension(baseName(path)).replace(RENDER_SUFFIXES, "");
  const usesFolders = options.pathPrefix !== false;
  const folders = usesFolders ? wordsOf(folderOf(path)) : [];
  const ofIndex = usesFolders ? "" : baseName(folderOf(path));
  const own = stem.toLowerCase() === "index" ? ofIndex : stem;
  return capitalize(joinWords([...wordsOf(options.prefix ?? ""), ...folders], wordsOf(own)));
}

/** The name of the component that a tag stands for: `InfoTip` for `info-tip`. */
export function toComponentName(tag: string): string {
  return capitalize(wordsOf(tag));
}

export function toKebabName(name: string): string {
  return wordsOf(name).join("-").toLowerCase();
}

/** The name under which the default export of the file at `path` is auto-imported. */
export function nameDefaultExport(path: string): string {
  const own = withoutExtension(baseName(path));
  const stem = own === "index" ? baseName(folderOf(path)) : own;
  return /[-_.]/.test(stem)
    ? toComponentName(stem).replace(/^./, (first) => first.toLowerCase())
    : stem;
}

function capitalize(words: readonly string[]): string {
  return words.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("");
}

/** The kebab-case name of the layout or middleware at `path`, which is relative to its folder. */
export function nameLayout(path: string): string {
  const stem = withoutExtension(baseName(path));
  const own = stem.toLowerCase() === "index" ? [] : wordsOf(stem);
  return joinWords(wordsOf(folderOf(path)), own)
    .join("-")
    .toLowerCase();
}

function wordsOf(text: string): string[] {
  return text.replace(/["']/g, "").split(WORD_BOUNDARY).filter(Boolean);
}

/** Puts the folders' words before the file's, without those that the file's name repeats. */
function joinWords(folders: readonly string[], own: readonly string[]): string[] {
  const isSame = (a: string, b: string | undefined): boolean =>
    a.toLowerCase() === b?.toLowerCase();
  const repeatedFrom = folders.findIndex(
    (word, at) =>
      folders.slice(at).every((each, index) => isSame(each, own[index])) ||
      (own.length === 1 && isSame(word, own[0]) && word === folders[at + 1]),
  );
  return [...(repeatedFrom < 0 ? folders : folders.slice(0, repeatedFrom)), ...own];
}
