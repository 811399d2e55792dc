import { isAbsolute } from "node:path";
import { nameFromBytes, nameToBytes, splitNul } from "../../base/paths.js";
import { unquotePath } from "../../git/patch/quoting.js";
import { statPath } from "../disk/access.js";
import { decodeConfigText } from "../encodings/config-text.js";
import { encodingFromBom, detectUtf16ByOpening } from "../encodings/encoding.js";

/** Parses a list of paths that are separated by NULs or by line breaks, in UTF-8 or UTF-16. */
export function parseFileList(bytes: Buffer, name: string, cwd: string): string[] {
  const exists = (path: string): boolean =>
    statPath(isAbsolute(path) ? "" : cwd, path) !== undefined;
  // One-letter names between NULs look just like UTF-16, so the disk decides.
  const isPath = (path: string): boolean => path !== "" && exists(path);
  const isUtf16 = detectUtf16ByOpening(bytes) && !splitNul(bytes).slice(0, 2).every(isPath);
  const text =
    encodingFromBom(bytes) || isUtf16 ? decodeConfigText(bytes, name).text : nameFromBytes(bytes);
  if (text.includes("\0"))
    return text.split("\0").filter((path) => path !== "" && !/^\r?\n$/.test(path));
  return text
    .split(/\r\n?|\n/)
    .filter((line) => line.trim() !== "")
    .map((line) => {
      const trimmed = line.trim();
      if (!/^\s|\s$|^".*"$/.test(line) || exists(line)) return line;
      // Git puts an unusual name in quotes.
      return /^".*"$/.test(trimmed)
        ? unquotePath(nameToBytes(trimmed).toString("latin1"))
        : trimmed;
    });
}
