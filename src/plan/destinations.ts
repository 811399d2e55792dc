import { isAbsolute, posix } from "node:path";
import { RepomendError } from "../base/errors.js";
import {
  baseName,
  folderOf,
  foldersAbove,
  inFolder,
  isWithin,
  nameToBytes,
  pathUnder,
  toForwardSlashes,
} from "../base/paths.js";
import { symlinkFinder, statPath } from "../files/disk/access.js";
import { windowsNameProblem } from "../files/disk/windows-names.js";
import type { Selection } from "../files/select.js";
import type { Rule } from "../rules/contract/rule.js";

// Also the spellings under which Windows and macOS reach the same folder.
const GIT_FOLDER = /^(\.git[. ]*(:.*)?|git~1)$/i;
const IGNORABLE = /[\u200c-\u200f\u202a-\u202e\u206a-\u206f\ufeff]/g;

/** Turns what a rule gave into a path from the root, and refuses one that must not be written. */
export function destinationChecker(
  { root, base, boundary, repository }: Selection,
  rule: Rule,
): (from: string, given: string) => string {
  const linkAbove = symlinkFinder(root);
  const isRepository = new Map<string, boolean>();
  const nested = (folder: string): boolean => {
    if (!isRepository.has(folder))
      isRepository.set(folder, !!statPath(root, inFolder(folder, ".git")));
    return isRepository.get(folder) ?? false;
  };
  return (from, given) => {
    const refuse = (
      problem: string,
      hint: string = "Change the rule, or exclude the file.",
    ): never => {
      const message = `rule "${rule.id}" would send ${from} to ${given || '""'}, which ${problem}`;
      throw new RepomendError("conflict", message, { hint });
    };
    if (given === "") refuse("is empty");
    if (given.includes("\0")) refuse("holds a NUL");
    if (/(^|\/)\.{0,2}$/.test(given)) refuse("has no file name");
    const to = isAbsolute(given)
      ? pathUnder(root, given)
      : posix.join(base, toForwardSlashes(given));
    if (to === undefined || to.startsWith("../") || !isWithin(boundary, to)) {
      return refuse(`is outside ${repository ? "the repository" : "the current folder"}`);
    }
    const parts = to.split("/");
    if (parts.some((part) => GIT_FOLDER.test(part.replace(IGNORABLE, "")))) refuse("is in .git");
    if (parts.some((part) => nameToBytes(part).length > 255))
      refuse("has a name of over 255 bytes");
    for (const path of process.platform === "win32" ? [to, ...foldersAbove(to)] : []) {
      // A name that the file already has, or already lies under, is not the rule's doing.
      const problem = !isWithin(path, from) && windowsNameProblem(baseName(path));
      if (problem) refuse(`has a name that Windows does not allow: ${problem}`);
    }
    const link = linkAbove(to);
    if (link !== undefined) refuse(`lies beyond the symlink ${link}`, "Name the real folder.");
    const inner = repository && folderOf(to) !== folderOf(from) && foldersAbove(to).find(nested);
    if (inner) refuse(`is in ${inner}, another repository`);
    return to;
  };
}
