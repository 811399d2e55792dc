import { errnoOf, systemMessageOf } from "../../base/errors.js";
import { formatSize } from "../../text/messages/quantities.js";
import { readIntoSharedBuffer, createSymlinkFinder } from "./access.js";

/** Why a file was not read. A link, a submodule or a missing file has no reason worth reporting. */
export interface UnreadFile {
  readonly reason: string | undefined;
}

export const NOT_A_FILE: UnreadFile = { reason: undefined };

const NO_FILE_CODES = ["ENOENT", "ENOTDIR", "EISDIR", "ELOOP", "EMLINK"];

export function unreadAsTooLarge(size: number, limit: number): UnreadFile {
  return { reason: `it is ${formatSize(size)}, over maxFileSize (${formatSize(limit)})` };
}

/** Reads files, never through a link. The next call may overwrite the bytes that one returns. */
export function createDiskReader(
  root: string,
  limit: number,
): (path: string) => Buffer | UnreadFile {
  const findLinkAbove = createSymlinkFinder(root);
  return (path) => {
    try {
      const link = findLinkAbove(path);
      if (link !== undefined) return { reason: `its folder ${link} is a symlink` };
      const bytes = readIntoSharedBuffer(root, path, limit);
      return typeof bytes === "number" ? unreadAsTooLarge(bytes, limit) : bytes;
    } catch (error) {
      if (NO_FILE_CODES.includes(errnoOf(error) ?? "")) return NOT_A_FILE;
      return { reason: `it cannot be read: ${systemMessageOf(error)}` };
    }
  };
}
