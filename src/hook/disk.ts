import * as fs from "node:fs";
import { dirname } from "node:path";
import { errnoOf, messageOf, RepomendError } from "../base/errors.js";
import { nameFromBytes, nameToBytes } from "../base/paths.js";

/** Changes to hooks and their set-up that are taken back if a later one fails. */
export interface Disk {
  /** Replaces a file whole, following a link. Its mode stays, unless one is given. */
  write(path: string, text: string, mode?: number): void;
  move(from: string, to: string): void;
  /** Removes a file, a link or an empty folder. */
  remove(path: string): void;
}

/** A file as text that `Disk.write` turns back into the same bytes; nothing for a non-file. */
export function readText(path: string): string | undefined {
  return statOf(path)?.isFile() ? nameFromBytes(fs.readFileSync(path)) : undefined;
}

export function isLink(path: string): boolean {
  return statOf(path, fs.lstatSync)?.isSymbolicLink() ?? false;
}

/** True for a dangling link too. */
export function isPresent(path: string): boolean {
  return statOf(path, fs.lstatSync) !== undefined;
}

export function isExecutable(path: string): boolean {
  try {
    fs.accessSync(path, fs.constants.X_OK);
    return fs.statSync(path).isFile();
  } catch {
    return false;
  }
}

export function namesIn(folder: string): string[] {
  return statOf(folder)?.isDirectory() ? fs.readdirSync(folder).sort() : [];
}

function statOf(
  path: string,
  stat: (path: string) => fs.Stats = fs.statSync,
): fs.Stats | undefined {
  try {
    return stat(path);
  } catch (error) {
    if (["ENOENT", "ENOTDIR", "ELOOP"].includes(errnoOf(error) ?? "")) return undefined;
    throw error;
  }
}

/** Runs `work`; if it throws, every change that it made through its `Disk` is taken back. */
export async function allOrNothing<T>(work: (disk: Disk) => T | Promise<T>): Promise<T> {
  const undo: (() => void)[] = [];
  try {
    return await work(recordingDisk(undo));
  } catch (cause) {
    for (const step of undo.reverse()) step();
    if (cause instanceof RepomendError || !errnoOf(cause)) throw cause;
    throw new RepomendError("io", "could not read or write a file of the hook's set-up", {
      details: [messageOf(cause)],
      hint: "Check that you may change that file and its folder.",
      cause,
    });
  }
}

function recordingDisk(undo: (() => void)[]): Disk {
  const makeFolder = (folder: string): void => {
    if (isPresent(folder)) return;
    makeFolder(dirname(folder));
    fs.mkdirSync(folder);
    undo.push(() => fs.rmSync(folder, { recursive: true }));
  };
  return {
    write(named, text, mode) {
      const path = statOf(named) ? fs.realpathSync(named) : named;
      const [before, oldMode] = [readText(path), statOf(path)?.mode];
      if (before === text && mode === undefined) return;
      makeFolder(dirname(path));
      replace(path, text, mode ?? oldMode);
      undo.push(() => (before === undefined ? fs.rmSync(path) : replace(path, before, oldMode)));
    },
    move(from, to) {
      makeFolder(dirname(to));
      fs.renameSync(from, to);
      undo.push(() => fs.renameSync(to, from));
    },
    remove(path) {
      const stat = fs.lstatSync(path);
      const content = stat.isSymbolicLink() ? fs.readlinkSync(path) : readText(path);
      if (content === undefined) fs.rmdirSync(path);
      else fs.unlinkSync(path);
      undo.push(() => {
        if (content === undefined) fs.mkdirSync(path);
        else if (stat.isSymbolicLink()) fs.symlinkSync(content, path);
        else replace(path, content, stat.mode);
      });
    },
  };
}

/** By renaming, since a shell may be in the middle of reading the old file. */
function replace(path: string, text: string, mode: number | undefined): void {
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    fs.writeFileSync(temporary, nameToBytes(text));
    if (mode !== undefined) fs.chmodSync(temporary, mode);
    fs.renameSync(temporary, path);
  } finally {
    if (isPresent(temporary)) fs.rmSync(temporary);
  }
}
