import { isAbsolute, posix } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { memoize } from "../../base/memoize.js";
import {
  baseName,
  folderOf,
  foldersAbove,
  inFolder,
  isWithin,
  nameToBytes,
  pathUnder,
  toForwardSlashes,
} from "../../base/paths.js";
import type { RulePass } from "../state/context.js";
import { findWindowsNameProblem } from "./windows-names.js";

// With the spellings by which Windows reaches the same folder, and the characters that macOS ignores.
const GIT_FOLDER = /^(\.git[. ]*(:.*)?|git~1)$/i;
const IGNORED_BY_MACOS = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** Turns a rule's destination into a path from the root, and refuses one that must not be written. */
export function createDestinationResolver(
  context: RulePass,
): (from: string, destination: string) => string {
  const { root, base, boundary, source } = context.selection;
  const findProblem = createDestinationCheck(context);
  return (from, destination) => {
    const refuse = (problem: string, hint = "Change the rule, or exclude the file."): never => {
      const message = `rule "${context.rule.id}" would send ${from} to ${destination || '""'}, which ${problem}`;
      throw new RepomendError("conflict", message, { hint });
    };
    if (destination === "") refuse("is empty");
    if (destination.includes("\0")) refuse("holds a NUL");
    if (/(^|\/)\.{0,2}$/.test(destination)) refuse("has no file name");
    const to = isAbsolute(destination)
      ? pathUnder(root, destination)
      : posix.join(base, toForwardSlashes(destination));
    if (to === undefined || to.startsWith("../") || !isWithin(boundary, to))
      return refuse(`is outside ${source.repository ? "the repository" : "the current folder"}`);
    const found = findProblem(from, to);
    return found ? refuse(found.problem, found.hint) : to;
  };
}

/** Says why a file must not be written at `to`, a path from the root, in words that follow that path. */
export function createDestinationCheck(
  context: RulePass,
): (from: string, to: string) => { problem: string; hint?: string } | undefined {
  const { repository, workingTree } = context.selection.source;
  const isRepository = memoize((folder) => !!workingTree.typeAt(inFolder(folder, ".git")));
  return (from, to) => {
    const names = to.split("/");
    if (names.some((name) => GIT_FOLDER.test(name.replace(IGNORED_BY_MACOS, ""))))
      return { problem: "is in .git" };
    if (names.some((name) => nameToBytes(name).length > 255))
      return { problem: "has a name of over 255 bytes" };
    for (const path of process.platform === "win32" ? [to, ...foldersAbove(to)] : []) {
      // The rule is not to blame for a name that the file, or a folder above it, has already.
      const problem = !isWithin(path, from) && findWindowsNameProblem(baseName(path));
      if (problem) return { problem: `has a name that Windows does not allow: ${problem}` };
    }
    const link = workingTree.symlinkAbove(to);
    if (link !== undefined)
      return { problem: `lies beyond the symlink ${link}`, hint: "Name the real folder." };
    const changesFolder = folderOf(to) !== folderOf(from);
    const nested = repository && changesFolder && foldersAbove(to).find(isRepository);
    return nested ? { problem: `is in ${nested}, another repository` } : undefined;
  };
}
