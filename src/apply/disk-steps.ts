import * as fs from "node:fs";
import { errnoOf } from "../errors.js";
import { type Body, bytesOf, writeBody } from "../files/body.js";
import { statOf } from "../files/disk.js";
import { diskPath, folderOf, inFolder } from "../files/names.js";
import type { Kept } from "../journal/entry.js";

/** The steps that change users' files. Each is atomic. */
export interface DiskSteps {
  /** Puts a whole file or link at a path, by way of a temporary file beside it. */
  put(path: string, body: Body, traits: Traits): void;
  /** The same for a file, but another thread waits for the rename. One at a time in each folder. */
  putInBackground(path: string, body: Body, traits: Traits): Promise<void>;
  /** Never overwrites. */
  move(from: string, to: string): void;
  remove(path: string): void;
  /** With `kept`, it also mends a folder that is there, so that a step cut off can be run again. */
  makeFolder(path: string, kept?: Kept): void;
  removeFolderIfEmpty(path: string): void;
  /** The temporary file that `put` may have left in a folder. */
  temporaryIn(folder: string): string;
  /** Where a move waits for its destination to be free. */
  parking(index: number): string;
}

interface Traits extends Kept {
  readonly symlink?: boolean;
}

export function diskSteps(root: string, token: string): DiskSteps {
  const at = (path: string): string | Buffer => diskPath(root, path);
  const temporaryIn = (folder: string): string => inFolder(folder, `.repomend-${token}.tmp`);
  return {
    temporaryIn,
    parking: (index) => `.repomend-${token}.${index}.tmp`,
    put: (path, body, traits) => {
      const temporary = at(temporaryIn(folderOf(path)));
      if (traits.symlink) {
        fs.symlinkSync(bytesOf(body), temporary);
        keepOwner(traits, (uid, gid) => fs.lchownSync(temporary, uid, gid));
      } else writeNew(temporary, body, traits);
      renameOver(temporary, at(path));
    },
    putInBackground: async (path, body, traits) => {
      const temporary = at(temporaryIn(folderOf(path)));
      writeNew(temporary, body, traits);
      await fs.promises.rename(temporary, at(path)).catch(() => renameOver(temporary, at(path)));
    },
    move: (from, to) => {
      if (statOf(root, to)) throw new Error(`${to} exists`);
      renameOver(at(from), at(to));
    },
    remove: (path) => fs.unlinkSync(at(path)),
    makeFolder: (path, kept) => {
      if (!statOf(root, path)?.isDirectory()) fs.mkdirSync(at(path), { mode: kept?.mode });
      if (!kept) return;
      const now = fs.lstatSync(at(path));
      if (now.uid !== kept.uid || now.gid !== kept.gid)
        keepOwner(kept, (uid, gid) => fs.lchownSync(at(path), uid, gid));
      if ((now.mode & 0o7777) !== kept.mode)
        asFarAsAllowed(() => fs.chmodSync(at(path), kept.mode));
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

function writeNew(file: string | Buffer, body: Body, kept: Kept): void {
  const fd = fs.openSync(file, "wx", 0o600);
  try {
    writeBody(fd, body);
    keepOwner(kept, (uid, gid) => fs.fchownSync(fd, uid, gid));
    asFarAsAllowed(() => fs.fchmodSync(fd, kept.mode & 0o7777));
  } finally {
    fs.closeSync(fd);
  }
}

const OWN = { uid: process.getuid?.(), gid: process.getgid?.() };

/** So that a run as root, in a container, does not take a user's files from them. */
function keepOwner({ uid, gid }: Kept, chown: (uid: number, gid: number) => void): void {
  if (OWN.uid === undefined || uid === undefined || gid === undefined) return;
  if (uid !== OWN.uid || gid !== OWN.gid)
    asFarAsAllowed(() => chown(OWN.uid === 0 ? uid : -1, gid));
}

/** Some disks keep no modes or owners, and only root may give a file away. */
function asFarAsAllowed(change: () => void): void {
  try {
    change();
  } catch (error) {
    if (!["EPERM", "EINVAL", "ENOTSUP", "ENOSYS"].includes(errnoOf(error) ?? "")) throw error;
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
