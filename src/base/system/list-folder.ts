import { type Dirent, readdirSync } from "node:fs";
import { errnoOf } from "../errors.js";
import { diskPath, nameFromBytes } from "../paths.js";

/** The entries of a folder, under names that lead back to them whatever their bytes. */
export function listFolder(root: string, folder: string): Dirent[] {
  return readdirSync(diskPath(root, folder), { withFileTypes: true, encoding: "buffer" }).map(
    (entry) => Object.assign(entry, { name: nameFromBytes(entry.name) }) as unknown as Dirent,
  );
}

/** The names in a folder; none if it is gone, is a file, or may not be listed. */
export function listNames(root: string, folder: string): string[] {
  try {
    return listFolder(root, folder).map(({ name }) => name);
  } catch (error) {
    if (errnoOf(error) === undefined) throw error;
    return [];
  }
}
