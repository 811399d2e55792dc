import { type Dirent, readdirSync } from "node:fs";
import { errnoOf, messageOf } from "../../base/errors.js";
import { diskPath, inFolder, nameFromBytes } from "../../base/paths.js";

const EVERY_NAME = ["*", "[\n\r\u2028\u2029]*"];
const LEFT_OUT = new Set([".git", ".hg", ".svn", ".jj", ".bzr", "CVS", "node_modules"]);

/** The entries of a folder, under names that lead back to them whatever their bytes. */
export function entriesOf(root: string, folder: string): Dirent[] {
  return readdirSync(diskPath(root, folder), { withFileTypes: true, encoding: "buffer" }).map(
    (entry) => Object.assign(entry, { name: nameFromBytes(entry.name) }) as unknown as Dirent,
  );
}

/** The names in a folder; none if it is gone, is a file, or may not be listed. */
export function namesIn(root: string, folder: string): string[] {
  try {
    return entriesOf(root, folder).map(({ name }) => name);
  } catch (error) {
    if (errnoOf(error) === undefined) throw error;
    return [];
  }
}

/** The files and links under a folder, less VCS folders and node_modules. Links are not followed. */
export async function walk(
  root: string,
  top: string,
  skip: (path: string, reason: string) => void,
): Promise<string[]> {
  const { default: glob } = await import("fast-glob");
  const paths: string[] = [];
  const folders = [top];
  for (const folder of folders) {
    try {
      // A level at a time, as `**` stops at a line break in a name; and with our own listing, as
      // fast-glob's loses the bytes of a name that is not UTF-8.
      const list = (() => entriesOf(root, folder)) as unknown as typeof readdirSync;
      const options = {
        dot: true,
        onlyFiles: false,
        followSymbolicLinks: false,
        deep: 1,
        unique: false,
      };
      const entries = glob.sync(EVERY_NAME, {
        ...options,
        objectMode: true,
        fs: { readdirSync: list },
      });
      for (const { name, dirent } of entries) {
        if (name === ".git" || (dirent.isDirectory() && LEFT_OUT.has(name))) continue;
        if (dirent.isDirectory()) folders.push(inFolder(folder, name));
        else if (dirent.isFile() || dirent.isSymbolicLink()) paths.push(inFolder(folder, name));
      }
    } catch (error) {
      skip(folder || ".", `the folder cannot be read: ${messageOf(error).split(",")[0]}`);
    }
  }
  return paths;
}
