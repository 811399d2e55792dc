import { type Dirent, readdirSync } from "node:fs";
import { errnoOf } from "../errors.js";
import { diskPath, nameFromBytes } from "../paths.js";

/** Lists a folder. Unlike plain `readdirSync`, it keeps the bytes of names that are not UTF-8. */
export function listFolder(root: string, folder: string): Dirent[] {
  return readdirSync(diskPath(root, folder), { withFileTypes: true, encoding: "buffer" }).map(
    (entry) => Object.assign(entry, { name: nameFromBytes(entry.name) }) as unknown as Dirent,
  );
}

/** Lists the names in a folder. The list is empty if it is missing, is a file or cannot be read. */
export function listNames(root: string, folder: string): string[] {
  try {
    return listFolder(root, folder).map(({ name }) => name);
  } catch (error) {
    if (errnoOf(error) === undefined) throw error;
    return [];
  }
}
