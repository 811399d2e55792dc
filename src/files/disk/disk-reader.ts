import { errnoOf, systemMessageOf } from "../../base/errors.js";
import { formatSize } from "../../text/quantities.js";
import { readIntoSharedBuffer, symlinkFinder } from "./access.js";

/** Why a file was not read. A link, a submodule or a missing file has no reason worth reporting. */
export interface UnreadFile {
  readonly reason: string | undefined;
}

export const NOT_TEXT: UnreadFile = { reason: undefined };

const NO_FILE_CODES = ["ENOENT", "ENOTDIR", "EISDIR", "ELOOP", "EMLINK"];

export function tooLarge(size: number, limit: number): UnreadFile {
  return { reason: `it is ${formatSize(size)}, over maxFileSize (${formatSize(limit)})` };
}

/** Reads files, never through a link. The next call may overwrite the bytes that one returns. */
export function diskReader(root: string, limit: number): (path: string) => Buffer | UnreadFile {
  const findLinkAbove = symlinkFinder(root);
  return (path) => {
    try {
      const link = findLinkAbove(path);
      if (link !== undefined) return { reason: `its folder ${link} is a symlink` };
      const bytes = readIntoSharedBuffer(root, path, limit);
      return typeof bytes === "number" ? tooLarge(bytes, limit) : bytes;
    } catch (error) {
      if (NO_FILE_CODES.includes(errnoOf(error) ?? "")) return NOT_TEXT;
      return { reason: `it cannot be read: ${systemMessageOf(error)}` };
    }
  };
}
