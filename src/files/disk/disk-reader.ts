import { errnoOf, messageOf } from "../../base/errors.js";
import { formatSize } from "../../text/quantities.js";
import { readIntoSharedBuffer, symlinkFinder } from "./access.js";

/** Why there are no bytes. There is no reason to give for a link, a submodule or an absent file. */
export interface UnreadFile {
  readonly reason: string | undefined;
}

export const NOT_TEXT: UnreadFile = { reason: undefined };

const ABSENT = ["ENOENT", "ENOTDIR", "EISDIR", "ELOOP", "EMLINK"];

export function tooLarge(size: number, limit: number): UnreadFile {
  return { reason: `it is ${formatSize(size)}, over maxFileSize (${formatSize(limit)})` };
}

/** Reads files, never through a link. The bytes are good until the next call. */
export function diskReader(root: string, limit: number): (path: string) => Buffer | UnreadFile {
  const linkAbove = symlinkFinder(root);
  return (path) => {
    try {
      const link = linkAbove(path);
      if (link !== undefined) return { reason: `its folder ${link} is a symlink` };
      const bytes = readIntoSharedBuffer(root, path, limit);
      return typeof bytes === "number" ? tooLarge(bytes, limit) : bytes;
    } catch (error) {
      if (ABSENT.includes(errnoOf(error) ?? "")) return NOT_TEXT;
      return { reason: `it cannot be read: ${messageOf(error).split(",")[0]}` };
    }
  };
}
