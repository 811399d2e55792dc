import * as fs from "node:fs";
import { join } from "node:path";
import { errnoOf, ignoreErrors, RepomendError } from "../../base/errors.js";
import { diskPath, folderOf, inFolder } from "../../base/paths.js";
import { listFolder } from "../../base/system/list-folder.js";
import { statPath } from "../../files/disk/access.js";
import { type FileBytes, readAllBytes, writeFileBytes } from "../../files/disk/file-bytes.js";
import { mayBeBusy, renameOver, retryWhileBusy } from "../../journal/busy-files.js";
import { type FilePermissions, ignorePermissionErrors } from "../../journal/permissions.js";
import { truncateList } from "../../text/messages/wording.js";

/** The operations that change users' files. Each is atomic. Paths are relative to the root. */
export interface FileOperations {
  /** Writes a file or link under a temporary name in its folder, then renames it into place. */
  writeFile(path: string, content: FileBytes, metadata: FileMetadata): void;
  /** The same for a file, but renames on another thread. Run only one at a time in each folder. */
  writeFileAsync(path: string, content: FileBytes, metadata: FileMetadata): Promise<void>;
  /** Never overwrites. */
  move(from: string, to: string): void;
  remove(path: string): void;
  /** If the folder exists, only sets its permissions, so an interrupted call can be repeated. */
  makeFolder(path: string, permissions?: FilePermissions): void;
  removeFolderIfEmpty(path: string): void;
  /** Deletes whatever an interrupted removal has left under a temporary name. */
  finishRemovals(): void;
  temporaryPathIn(folder: string): string;
  /** The temporary path at which a moved file waits until its destination is free. */
  parkingPath(index: number): string;
}

interface FileMetadata extends FilePermissions {
  readonly symlink?: boolean;
}

export function createFileOperations(root: string, token: string): FileOperations {
  const onDisk = (path: string): string | Buffer => diskPath(root, path);
  const temporaryPathIn = (folder: string): string => inFolder(folder, `.repomend-${token}.tmp`);
  const isPendingRemoval = (name: string): boolean =>
    name.startsWith(`.repomend-${token}.`) && name.endsWith(".removed.tmp");
  // On Windows, a deleted file that a program still has open keeps its name, and stops its folder
  // from being removed. So it is renamed out of the way first.
  const removeOnWindows = (path: string, remove: (renamed: string | Buffer) => void): void => {
    const renamed = onDisk(`.repomend-${token}.${Math.random().toString(36).slice(2)}.removed.tmp`);
    fs.renameSync(onDisk(path), renamed);
    try {
      remove(renamed);
    } catch (error) {
      renameOver(renamed, onDisk(path));
      throw error;
    }
  };
  return {
    temporaryPathIn,
    parkingPath: (index) => `.repomend-${token}.${index}.tmp`,
    writeFile: (path, content, metadata) => {
      const temporary = onDisk(temporaryPathIn(folderOf(path)));
      if (metadata.symlink) {
        fs.symlinkSync(readAllBytes(content), temporary);
        keepOwner(metadata, (uid, gid) => fs.lchownSync(temporary, uid, gid));
      } else createFile(temporary, content, metadata);
      renameOver(temporary, onDisk(path));
    },
    writeFileAsync: async (path, content, metadata) => {
      const temporary = onDisk(temporaryPathIn(folderOf(path)));
      createFile(temporary, content, metadata);
      await fs.promises
        .rename(temporary, onDisk(path))
        .catch(() => renameOver(temporary, onDisk(path)));
    },
    move: (from, to) => {
      if (statPath(root, to)) throw new Error(`${to} exists`);
      renameOver(onDisk(from), onDisk(to));
    },
    remove: (path) => {
      if (process.platform !== "win32") fs.unlinkSync(onDisk(path));
      else retryWhileBusy(() => removeOnWindows(path, fs.unlinkSync));
    },
    finishRemovals: () => {
      for (const entry of listFolder(root, "").filter(({ name }) => isPendingRemoval(name))) {
        try {
          (entry.isDirectory() ? fs.rmdirSync : fs.unlinkSync)(onDisk(entry.name));
        } catch (error) {
          // If it is busy, it is already deleted, and disappears once its last user closes it.
          if (!mayBeBusy(error) && errnoOf(error) !== "ENOENT") throw error;
        }
      }
    },
    makeFolder: (path, permissions) => {
      if (!statPath(root, path)?.isDirectory())
        fs.mkdirSync(onDisk(path), { mode: permissions?.mode });
      if (!permissions) return;
      const stats = fs.lstatSync(onDisk(path));
      if (stats.uid !== permissions.uid || stats.gid !== permissions.gid)
        keepOwner(permissions, (uid, gid) => fs.lchownSync(onDisk(path), uid, gid));
      if ((stats.mode & 0o7777) !== permissions.mode)
        ignorePermissionErrors(() => fs.chmodSync(onDisk(path), permissions.mode));
    },
    removeFolderIfEmpty: (path) => {
      // The folder may not be empty, may be gone, or may be protected.
      const harmless = ["ENOTEMPTY", "EEXIST", "ENOENT", "ENOTDIR", "EBUSY", "EACCES", "EPERM"];
      ignoreErrors(harmless, () => {
        if (process.platform !== "win32") fs.rmdirSync(onDisk(path));
        else if (statPath(root, path)?.isDirectory() && listFolder(root, path).length === 0)
          removeOnWindows(path, fs.rmdirSync);
      });
    },
  };
}

function createFile(file: string | Buffer, content: FileBytes, permissions: FilePermissions): void {
  const fd = fs.openSync(file, "wx", 0o600);
  try {
    writeFileBytes(fd, content);
    keepOwner(permissions, (uid, gid) => fs.fchownSync(fd, uid, gid));
    ignorePermissionErrors(() => fs.fchmodSync(fd, permissions.mode & 0o7777));
  } finally {
    fs.closeSync(fd);
  }
}

/**
 * Making a symlink needs a privilege on Windows. Without it, a link could be deleted but never
 * restored, not even by a rollback. This tries to make one in `tempFolder`.
 */
export function refuseIfLinksCannotBeMade(tempFolder: string, links: { path: string }[]): void {
  if (process.platform !== "win32" || links.length === 0) return;
  const testLink = join(tempFolder, `trial-link-${process.pid}`);
  try {
    fs.symlinkSync("nowhere", testLink);
    fs.lstatSync(testLink);
  } catch (cause) {
    const message =
      "Windows does not let you make symlinks, so these can be neither copied, changed, deleted nor restored";
    const details = truncateList(links.map(({ path }) => path));
    const hint = "Turn on Developer Mode, run as an administrator, or exclude them.";
    throw new RepomendError("io", message, { details, hint, cause });
  } finally {
    fs.rmSync(testLink, { force: true });
  }
}

const PROCESS_OWNER = { uid: process.getuid?.(), gid: process.getgid?.() };

/** Without this, a run as root, say in a container, would come to own the user's files. */
function keepOwner({ uid, gid }: FilePermissions, chown: (uid: number, gid: number) => void): void {
  if (PROCESS_OWNER.uid === undefined || uid === undefined || gid === undefined) return;
  if (uid !== PROCESS_OWNER.uid || gid !== PROCESS_OWNER.gid)
    ignorePermissionErrors(() => chown(PROCESS_OWNER.uid === 0 ? uid : -1, gid));
}
