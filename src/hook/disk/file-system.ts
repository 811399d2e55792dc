import * as fs from "node:fs";
import { dirname } from "node:path";
import { errnoOf, ignoreErrors, messageOf, RepomendError } from "../../base/errors.js";
import { nameFromBytes, nameToBytes } from "../../base/paths.js";

/** Changes files, and remembers how to undo each change. See `withRollback`. */
export interface HookWriter {
  /** Replaces a file whole, following a link. Its mode stays, unless one is given. */
  write(path: string, text: string, mode?: number): void;
  move(from: string, to: string): void;
  /** Removes a file, a link or an empty folder. */
  remove(path: string): void;
}

/** Returns undefined if `path` is not a file. The writer turns the text back into the same bytes. */
export function readTextIfFile(path: string): string | undefined {
  return tryStat(path)?.isFile() ? nameFromBytes(fs.readFileSync(path)) : undefined;
}

export function isSymlink(path: string): boolean {
  return tryStat(path, { followLink: false })?.isSymbolicLink() ?? false;
}

/** True for a dangling link too. */
export function entryExists(path: string): boolean {
  return tryStat(path, { followLink: false }) !== undefined;
}

export function isExecutable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Unlike `listNames`, throws if the folder cannot be read, so that no hook in it is overlooked. */
export function listSortedNames(folder: string): string[] {
  return tryStat(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

function tryStat(path: string, { followLink = true } = {}): fs.Stats | undefined {
  const stat = followLink ? fs.statSync : fs.lstatSync;
  return ignoreErrors(["ENOENT", "ENOTDIR", "ELOOP"], () => stat(path));
}

/** Runs `work`. If it throws, every change that it made through the writer is undone. */
export async function withRollback<T>(work: (writer: HookWriter) => T | Promise<T>): Promise<T> {
  const undoSteps: (() => void)[] = [];
  try {
    return await work(createWriter(undoSteps));
  } catch (cause) {
    for (const step of undoSteps.reverse()) step();
    if (cause instanceof RepomendError || !errnoOf(cause)) throw cause;
    throw new RepomendError("io", "could not read or write a file of the hook's set-up", {
      details: [messageOf(cause)],
      hint: "Check that you may change that file and its folder.",
      cause,
    });
  }
}

function createWriter(undoSteps: (() => void)[]): HookWriter {
  const makeFolder = (folder: string): void => {
    if (entryExists(folder)) return;
    makeFolder(dirname(folder));
    fs.mkdirSync(folder);
    undoSteps.push(() => fs.rmSync(folder, { recursive: true }));
  };
  return {
    write(pathOrLink, text, mode) {
      const path = tryStat(pathOrLink) ? fs.realpathSync(pathOrLink) : pathOrLink;
      const [oldText, oldMode] = [readTextIfFile(path), tryStat(path)?.mode];
      if (oldText === text && mode === undefined) return;
      makeFolder(dirname(path));
      replaceFile(path, text, mode ?? oldMode);
      undoSteps.push(() =>
        oldText === undefined ? fs.rmSync(path) : replaceFile(path, oldText, oldMode),
      );
    },
    move(from, to) {
      makeFolder(dirname(to));
      fs.renameSync(from, to);
      undoSteps.push(() => fs.renameSync(to, from));
    },
    remove(path) {
      const stat = fs.lstatSync(path);
      const content = stat.isSymbolicLink() ? fs.readlinkSync(path) : readTextIfFile(path);
      if (content === undefined) fs.rmdirSync(path);
      else fs.unlinkSync(path);
      undoSteps.push(() => {
        if (content === undefined) fs.mkdirSync(path);
        else if (stat.isSymbolicLink()) fs.symlinkSync(content, path);
        else replaceFile(path, content, stat.mode);
      });
    },
  };
}

/** Writes a new file and renames it, because a shell may still be reading the old one. */
function replaceFile(path: string, text: string, mode: number | undefined): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(temporary, nameToBytes(text));
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } finally {
    if (entryExists(temporary)) fs.rmSync(temporary);
  }
}
