// On a disk that ignores case, src/Foo and src/foo are one folder, so moving its files does not
// rename it. The folder itself is renamed, and whatever else it holds goes along.
import { renameSync } from "node:fs";
import { RepomendError } from "../base/errors.js";
import { baseName, diskPath, folderOf, foldCase, inFolder } from "../base/paths.js";
import { statPath } from "../files/disk/access.js";
import { sameFileFinder, listedPathFinder } from "../files/disk/listed-names.js";
import { renameOver } from "../journal/busy-files.js";
import type { Header, RespelledFolder } from "../journal/entry.js";

/**
 * The folders that files enter under one spelling and leave under another, where the disk takes both
 * for one folder. `undone` is the list of the write that this one takes back.
 */
export function findRespelledFolders(
  root: string,
  left: ReadonlySet<string>,
  entered: ReadonlySet<string>,
  undone: readonly RespelledFolder[] = [],
): RespelledFolder[] {
  const amongLeft = sameFileFinder(
    root,
    [...left].filter((folder) => !entered.has(folder)),
  );
  const listedPathOf = listedPathFinder(root);
  const earlier = new Map(undone.map(({ path, from }) => [foldCase(path), from]));
  const respelled = new Map<string, RespelledFolder>();
  for (const path of [...entered].sort()) {
    if (amongLeft(path) === undefined || !statPath(root, path)?.isDirectory()) continue;
    const listed = listedPathOf(path) ?? path;
    const to = earlier.get(foldCase(path)) ?? baseName(path);
    respelled.set(listed, { path, from: baseName(listed), to });
  }
  return [...respelled.values()];
}

/** Gives each folder its new spelling. */
export function respellFolders(root: string, { token, respelledFolders = [] }: Header): void {
  for (const [index, { path, to }] of respelledFolders.entries())
    respell(root, path, to, waitingPlace(path, token, index));
}

/** Gives each folder its old spelling, wherever `respellFolders` or this was cut off. Gives notices. */
export function restoreFolderSpellings(
  root: string,
  { token, respelledFolders = [] }: Header,
): string[] {
  const notices: string[] = [];
  for (const [index, { path, from }] of respelledFolders.entries()) {
    const waiting = waitingPlace(path, token, index);
    const old = inFolder(folderOf(path), from);
    if (!statPath(root, waiting)) respell(root, path, from, waiting);
    else if (!statPath(root, old)) renameOver(diskPath(root, waiting), diskPath(root, old));
    else notices.push(`${old} is taken, so the folder that was there is now ${waiting}`);
  }
  return notices;
}

function waitingPlace(path: string, token: string, index: number): string {
  return inFolder(folderOf(path), `.repomend-${token}.${index}.folder.tmp`);
}

function respell(root: string, path: string, name: string, waiting: string): void {
  const wanted = inFolder(folderOf(path), name);
  const listedName = (): string => baseName(listedPathFinder(root)(path) ?? "");
  if (!statPath(root, path)?.isDirectory() || listedName() === name) return;
  const current = diskPath(root, inFolder(folderOf(path), listedName()));
  try {
    renameSync(current, diskPath(root, wanted));
  } catch {
    // If the cause is more than the two names being one, the next rename reports it.
  }
  if (listedName() === name) return;
  // Some disks refuse or ignore a rename between two spellings of one name.
  renameOver(current, diskPath(root, waiting));
  renameOver(diskPath(root, waiting), diskPath(root, wanted));
  // HFS+ stores every name in one Unicode form, whichever it is given.
  if (listedName().normalize() === name.normalize()) return;
  throw new RepomendError("io", `this disk cannot spell a folder ${wanted}`, {
    hint: "It does not keep the case of names. Choose a name that differs in more than case.",
  });
}
