import type { readdirSync } from "node:fs";
import { messageOf } from "../../base/errors.js";
import { inFolder } from "../../base/paths.js";
import { listFolder } from "../../base/system/list-folder.js";

const EVERY_NAME = ["*", "[\n\r\u2028\u2029]*"];
const LEFT_OUT = new Set([".git", ".hg", ".svn", ".jj", ".bzr", "CVS", "node_modules"]);

/** The files and links under a folder, less VCS folders and node_modules. Links are not followed. */
export async function walkFolder(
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
      const list = (() => listFolder(root, folder)) as unknown as typeof readdirSync;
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
