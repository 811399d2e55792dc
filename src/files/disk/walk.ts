import type { Entry } from "fast-glob";
import { systemMessageOf } from "../../base/errors.js";
import { folderOf, hasRawBytes, inFolder, toForwardSlashes } from "../../base/paths.js";
import { listFolder } from "../../base/system/list-folder.js";

const IGNORED_FOLDERS = [".git", ".hg", ".svn", ".jj", ".bzr", "CVS", "node_modules"];

// Names that fast-glob cannot handle. It turns bytes that are not UTF-8 into U+FFFD, takes `.\` for
// `./`, and its `**` stops at a line break: https://github.com/micromatch/picomatch/pull/202
const UNSUPPORTED_NAME = /[\ufffd\n\r\u2028\u2029]|^\.\\/;

/** Lists the files and links under `top`, without following links or descending into ignored folders. */
export async function walkFolder(
  root: string,
  top: string,
  skip: (path: string, reason: string) => void,
): Promise<string[]> {
  const { default: glob } = await import("fast-glob");
  const cwd = toForwardSlashes(`${root}/${top}`);
  // With such a `cwd`, fast-glob would walk another folder: it takes a backslash for a separator.
  const isUnsupportedCwd = cwd.includes("\\") || hasRawBytes(cwd);
  // `*` does not match a name that starts with a line break.
  const entries = glob.sync(isUnsupportedCwd ? [] : ["**/*", "**/[\n\r\u2028\u2029]*"], {
    cwd,
    // A plain `**/CVS/**` would also hide a file or a link of that name.
    ignore: IGNORED_FOLDERS.map((name) => `**/${name}/@(*)/**`),
    dot: true,
    onlyFiles: false,
    followSymbolicLinks: false,
    objectMode: true,
    suppressErrors: true,
    unique: false,
  });

  const paths: string[] = [];
  const globbedNames = new Map([[top, new Set<string>()]]);
  const add = (path: string, entry: Entry["dirent"]): void => {
    if (entry.name === ".git") return;
    if (entry.isFile() || entry.isSymbolicLink()) paths.push(path);
    else if (entry.isDirectory() && !IGNORED_FOLDERS.includes(entry.name))
      globbedNames.set(path, new Set());
  };
  const incomplete = new Set([top]);
  for (const entry of entries) {
    const path = inFolder(top, entry.path);
    if (UNSUPPORTED_NAME.test(entry.name)) incomplete.add(folderOf(path));
    else if (globbedNames.get(folderOf(path))?.add(entry.name)) add(path, entry.dirent);
  }
  // Folders that may hold an unsupported name are listed again. So are those that seem empty, as
  // fast-glob can stop at an unreadable folder or hide it, but cannot name it and carry on.
  for (const [folder, names] of globbedNames) {
    if (names.size > 0 && !incomplete.has(folder)) continue;
    try {
      for (const entry of listFolder(root, folder))
        if (!names.has(entry.name)) add(inFolder(folder, entry.name), entry);
    } catch (error) {
      skip(folder || ".", `the folder cannot be read: ${systemMessageOf(error)}`);
    }
  }
  return paths;
}
