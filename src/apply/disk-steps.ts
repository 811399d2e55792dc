import * as fs from "node:fs";
import { errnoOf } from "../base/errors.js";
import { diskPath, folderOf, inFolder } from "../base/paths.js";
import { listFolder } from "../base/system/list-folder.js";
import { statPath } from "../files/disk/access.js";
import { type FileBytes, readAllBytes, writeFileBytes } from "../files/disk/file-bytes.js";
import { mayBeBusy, renameOver, retryWhileBusy } from "../journal/busy-files.js";
import type { Kept } from "../journal/entry.js";
import { asFarAsAllowed } from "../journal/permissions.js";

/** The steps that change users' files. Each is atomic. */
export interface DiskSteps {
  /** Puts a whole file or link at a path, by way of a temporary file beside it. */
  put(path: string, body: FileBytes, traits: Traits): void;
  /** The same for a file, but another thread waits for the rename. One at a time in each folder. */
  putInBackground(path: string, body: FileBytes, traits: Traits): Promise<void>;
  /** Never overwrites. */
  move(from: string, to: string): void;
  remove(path: string): void;
  /** With `kept`, it also mends a folder that is there, so that a step cut off can be run again. */
  makeFolder(path: string, kept?: Kept): void;
  removeFolderIfEmpty(path: string): void;
  /** Deletes what a removal that was cut off has left under a temporary name. */
  finishRemovals(): void;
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
  const isRemoved = (name: string): boolean =>
    name.startsWith(`.repomend-${token}.`) && name.endsWith(".removed.tmp");
  // On Windows, what is deleted while a program has it open keeps its name taken, and its folder from
  // being removed. So it is first renamed out of the way.
  const removeOnWindows = (path: string, remove: (renamed: string | Buffer) => void): void => {
    const renamed = at(`.repomend-${token}.${Math.random().toString(36).slice(2)}.removed.tmp`);
    fs.renameSync(at(path), renamed);
    try {
      remove(renamed);
    } catch (error) {
      renameOver(renamed, at(path));
      throw error;
    }
  };
  return {
    temporaryIn,
    parking: (index) => `.repomend-${token}.${index}.tmp`,
    put: (path, body, traits) => {
      const temporary = at(temporaryIn(folderOf(path)));
      if (traits.symlink) {
        fs.symlinkSync(readAllBytes(body), temporary);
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
      if (statPath(root, to)) throw new Error(`${to} exists`);
      renameOver(at(from), at(to));
    },
    remove: (path) => {
      if (process.platform !== "win32") fs.unlinkSync(at(path));
      else retryWhileBusy(() => removeOnWindows(path, fs.unlinkSync));
    },
    finishRemovals: () => {
      for (const entry of listFolder(root, "").filter(({ name }) => isRemoved(name))) {
        try {
          (entry.isDirectory() ? fs.rmdirSync : fs.unlinkSync)(at(entry.name));
        } catch (error) {
          // It is deleted already, and goes when the program that has it open closes it.
          if (!mayBeBusy(error) && errnoOf(error) !== "ENOENT") throw error;
        }
      }
    },
    makeFolder: (path, kept) => {
      if (!statPath(root, path)?.isDirectory()) fs.mkdirSync(at(path), { mode: kept?.mode });
      if (!kept) return;
      const now = fs.lstatSync(at(path));
      if (now.uid !== kept.uid || now.gid !== kept.gid)
        keepOwner(kept, (uid, gid) => fs.lchownSync(at(path), uid, gid));
      if ((now.mode & 0o7777) !== kept.mode)
        asFarAsAllowed(() => fs.chmodSync(at(path), kept.mode));
    },
    removeFolderIfEmpty: (path) => {
      try {
        if (process.platform !== "win32") fs.rmdirSync(at(path));
        else if (statPath(root, path)?.isDirectory() && listFolder(root, path).length === 0)
          removeOnWindows(path, fs.rmdirSync);
      } catch (error) {
        // It holds something, is gone, or is not ours to remove.
        const harmless = ["ENOTEMPTY", "EEXIST", "ENOENT", "ENOTDIR", "EBUSY", "EACCES", "EPERM"];
        if (!harmless.includes(errnoOf(error) ?? "")) throw error;
      }
    },
  };
}

function writeNew(file: string | Buffer, body: FileBytes, kept: Kept): void {
  const fd = fs.openSync(file, "wx", 0o600);
  try {
    writeFileBytes(fd, body);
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
