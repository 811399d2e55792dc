import { isUtf8 } from "node:buffer";
import { dirname, isAbsolute, posix, relative, sep } from "node:path";

// Paths are strings relative to the root, with `/`. A file name can be any bytes: those that are not UTF-8
// are stored as the lone surrogates U+DC80 to U+DCFF, so every name converts to a string and back.
const ESCAPED_BYTE = /([\udc80-\udcff])/u;

export function nameFromBytes(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = "";
  for (let at = 0; at < bytes.length;) {
    const from = at;
    const length = [1, 2, 3, 4].find((size) => isUtf8(bytes.subarray(from, from + size)));
    name += length
      ? bytes.toString("utf8", at, at + length)
      : String.fromCharCode(0xdc00 + (bytes[at] ?? 0));
    at += length ?? 1;
  }
  return name;
}

export function nameToBytes(name: string): Buffer {
  if (!hasRawBytes(name)) return Buffer.from(name);
  return Buffer.concat(
    name
      .split(ESCAPED_BYTE)
      .map((part, index) => (index % 2 ? Buffer.of(part.charCodeAt(0) & 255) : Buffer.from(part))),
  );
}

/** True for a name that is not valid UTF-8 on disk. */
export function hasRawBytes(name: string): boolean {
  return ESCAPED_BYTE.test(name);
}

export function splitNul(bytes: Buffer): string[] {
  const records = nameFromBytes(bytes).split("\0");
  if (records.at(-1) === "") records.pop();
  return records;
}

export function joinNul(records: readonly string[]): Buffer {
  return nameToBytes(records.map((record) => `${record}\0`).join(""));
}

/** The form of a path under `root` that `node:fs` needs. */
export function diskPath(root: string, path: string): string | Buffer {
  const full = `${root}/${path}`;
  return hasRawBytes(full) ? nameToBytes(full) : full;
}

/** The folder of a path; "" at the root. */
export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

/** The folders above a path, innermost first, without the root. */
export function foldersAbove(path: string): string[] {
  const folders: string[] = [];
  for (let folder = folderOf(path); folder; folder = folderOf(folder)) folders.push(folder);
  return folders;
}

/** An absolute folder and each one above it, innermost first. */
export function foldersUpwards(folder: string): string[] {
  return dirname(folder) === folder ? [folder] : [folder, ...foldersUpwards(dirname(folder))];
}

/** True when `path` is `folder` or lies in it. Every path lies in "". */
export function isWithin(folder: string, path: string): boolean {
  if (folder === "") return true;
  return path.startsWith(folder) && (path.length === folder.length || path[folder.length] === "/");
}

/** Makes `path`, which must lie in `folder`, relative to it. */
export function stripFolder(folder: string, path: string): string {
  return folder === "" ? path : path.slice(folder.length + 1);
}

export function inFolder(folder: string, path: string): string {
  return folder === "" ? path : `${folder}/${path}`;
}

/** Returns the same string for two names that a case-insensitive disk treats as one. */
export function foldCase(path: string): string {
  return path.normalize("NFC").toLowerCase();
}

/** An order that is the same on every machine. */
export function compareNames(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}

export function isInNodeModules(path: string): boolean {
  return /(?:^|\/)node_modules\//.test(path);
}

/** Makes `path` relative to `folder`. Both start at the root. */
export function relativeTo(folder: string, path: string): string {
  return isWithin(folder, path)
    ? stripFolder(folder, path)
    : posix.relative(`/${folder}`, `/${path}`);
}

/** Makes an absolute path relative to `root`, with `/`. Returns undefined if it lies outside. */
export function pathUnder(root: string, absolute: string): string | undefined {
  const path = toForwardSlashes(relative(root, absolute));
  return path === ".." || path.startsWith("../") || isAbsolute(path) ? undefined : path;
}

export function toForwardSlashes(path: string): string {
  return sep === "/" ? path : path.replaceAll(sep, "/");
}
