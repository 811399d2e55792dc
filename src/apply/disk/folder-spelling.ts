// On a disk that ignores case, src/Foo and src/foo are one folder, so moving its files does not
// rename it. The folder itself has to be renamed, with whatever else it holds.
import { renameSync } from "node:fs";
import { RepomendError } from "../../base/errors.js";
import { baseName, diskPath, folderOf, foldCase, inFolder } from "../../base/paths.js";
import { statPath } from "../../files/disk/access.js";
import { createSameFileFinder, createListedPathFinder } from "../../files/disk/listed-names.js";
import { renameOver } from "../../journal/busy-files.js";
import type { JournalHeader, RespelledFolder } from "../../journal/entry.js";

/**
 * Finds the folders that files leave under one spelling and enter under another, where the disk
 * treats both as one. For an undo, `undone` lists the folders that the original write respelled.
 */
export function findRespelledFolders(
  root: string,
  left: ReadonlySet<string>,
  entered: ReadonlySet<string>,
  undone: readonly RespelledFolder[] = [],
): RespelledFolder[] {
  const onlyLeft = [...left].filter((folder) => !entered.has(folder));
  const findLeftFolder = createSameFileFinder(root, onlyLeft);
  const listedPathOf = createListedPathFinder(root);
  const originalNames = new Map(undone.map(({ path, from }) => [foldCase(path), from]));
  const respelled = new Map<string, RespelledFolder>();
  for (const path of [...entered].sort()) {
    if (findLeftFolder(path) === undefined || !statPath(root, path)?.isDirectory()) continue;
    const listed = listedPathOf(path) ?? path;
    const to = originalNames.get(foldCase(path)) ?? baseName(path);
    respelled.set(listed, { path, from: baseName(listed), to });
  }
  return [...respelled.values()];
}

export function respellFolders(
  root: string,
  { token, respelledFolders = [] }: JournalHeader,
): void {
  for (const [index, { path, to }] of respelledFolders.entries())
    renameFolder(root, path, to, temporaryPathFor(path, token, index));
}

/** Restores the old spellings, even after an interrupted respell or restore. Returns notices. */
export function restoreFolderSpellings(
  root: string,
  { token, respelledFolders = [] }: JournalHeader,
): string[] {
  const notices: string[] = [];
  for (const [index, { path, from }] of respelledFolders.entries()) {
    const temporary = temporaryPathFor(path, token, index);
    const old = inFolder(folderOf(path), from);
    if (!statPath(root, temporary)) renameFolder(root, path, from, temporary);
    else if (!statPath(root, old)) renameOver(diskPath(root, temporary), diskPath(root, old));
    else notices.push(`${old} is taken, so the folder that was there is now ${temporary}`);
  }
  return notices;
}

function temporaryPathFor(path: string, token: string, index: number): string {
  return inFolder(folderOf(path), `.repomend-${token}.${index}.folder.tmp`);
}

function renameFolder(root: string, path: string, name: string, temporary: string): void {
  const newPath = inFolder(folderOf(path), name);
  const listedName = (): string => baseName(createListedPathFinder(root)(path) ?? "");
  if (!statPath(root, path)?.isDirectory() || listedName() === name) return;
  const current = diskPath(root, inFolder(folderOf(path), listedName()));
  try {
    renameSync(current, diskPath(root, newPath));
  } catch {
    // If this failed for any reason but the two names being one, the next rename reports it.
  }
  if (listedName() === name) return;
  // Some disks refuse or ignore a rename between two spellings of one name, so go by a third.
  renameOver(current, diskPath(root, temporary));
  renameOver(diskPath(root, temporary), diskPath(root, newPath));
  // HFS+ stores every name in one Unicode form, whichever it is given.
  if (listedName().normalize() === name.normalize()) return;
  throw new RepomendError("io", `this disk cannot spell a folder ${newPath}`, {
    hint: "It does not keep the case of names. Choose a name that differs in more than case.",
  });
}
