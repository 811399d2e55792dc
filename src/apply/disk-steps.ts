import * as fs from "node:fs";
import { errnoOf } from "../errors.js";
import { type Body, bytesOf, writeBody } from "../files/body.js";
import { statOf } from "../files/disk.js";
import { diskPath, folderOf, inFolder } from "../files/names.js";

/** The steps that change users' files. Each is atomic. */
export interface DiskSteps {
  /** Puts a whole file or link at a path, by way of a temporary file beside it. */
  put(path: string, body: Body, traits: Traits): void;
  /** Never overwrites. */
  move(from: string, to: string): void;
  remove(path: string): void;
  makeFolder(path: string, mode?: number): void;
  removeFolderIfEmpty(path: string): void;
  /** The temporary file that `put` may have left in a folder. */
  temporaryIn(folder: string): string;
  /** Where a move waits for its destination to be free. */
  parking(index: number): string;
}

export interface Traits {
  readonly mode: number;
  readonly symlink?: boolean;
  readonly uid?: number;
  readonly gid?: number;
}

export function diskSteps(root: string, token: string): DiskSteps {
  const at = (path: string): string | Buffer => diskPath(root, path);
  const temporaryIn = (folder: string): string => inFolder(folder, `.repomend-${token}.tmp`);
  return {
    temporaryIn,
    parking: (index) => `.repomend-${token}.${index}.tmp`,
    put: (path, body, traits) => {
      const temporary = at(temporaryIn(folderOf(path)));
      if (traits.symlink) fs.symlinkSync(bytesOf(body), temporary);
      else writeNew(temporary, body, traits);
      renameOver(temporary, at(path));
    },
    move: (from, to) => {
      if (statOf(root, to)) throw new Error(`${to} exists`);
      renameOver(at(from), at(to));
    },
    remove: (path) => fs.unlinkSync(at(path)),
    makeFolder: (path, mode) => {
      if (statOf(root, path)?.isDirectory()) return;
      fs.mkdirSync(at(path));
      if (mode !== undefined) fs.chmodSync(at(path), mode);
    },
    removeFolderIfEmpty: (path) => {
      try {
        fs.rmdirSync(at(path));
      } catch (error) {
        // It holds something, is gone, or is not ours to remove.
        const harmless = ["ENOTEMPTY", "EEXIST", "ENOENT", "ENOTDIR", "EBUSY", "EACCES", "EPERM"];
        if (!harmless.includes(errnoOf(error) ?? "")) throw error;
      }
    },
  };
}

function writeNew(file: string | Buffer, body: Body, { mode, uid, gid }: Traits): void {
  const fd = fs.openSync(file, "wx", 0o600);
  try {
    writeBody(fd, body);
    if (uid !== undefined && gid !== undefined) keepOwner(fd, uid, gid);
    fs.fchmodSync(fd, mode & 0o7777);
  } finally {
    fs.closeSync(fd);
  }
}

const OWN = { uid: process.getuid?.(), gid: process.getgid?.() };

/** So that a run as root, in a container, does not take a user's files from them. */
function keepOwner(fd: number, uid: number, gid: number): void {
  if (OWN.uid === undefined || (uid === OWN.uid && gid === OWN.gid)) return;
  try {
    fs.fchownSync(fd, OWN.uid === 0 ? uid : -1, gid);
  } catch (error) {
    if (errnoOf(error) !== "EPERM" && errnoOf(error) !== "EINVAL") throw error;
  }
}

/** Windows refuses to replace a read-only file, or one that a scanner or an editor has open for a moment. */
export function renameOver(from: string | Buffer, to: string | Buffer): void {
  for (let wait = 10; ; wait *= 2) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      const passing =
        process.platform === "win32" && ["EPERM", "EACCES", "EBUSY"].includes(errnoOf(error) ?? "");
      if (!passing || wait > 1000) throw error;
      if (fs.existsSync(to)) fs.chmodSync(to, 0o666);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, wait);
    }
  }
}
