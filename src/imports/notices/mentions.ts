import { memoize, once } from "../../base/memoize.js";
import { addToGroup } from "../../base/multimap.js";
import { baseName, folderOf, foldersAbove, isInNodeModules, isWithin } from "../../base/paths.js";
import {
  isRelativeSpecifier,
  isFolderEntry,
  joinPath,
  nameBeforeDots,
  withoutExtension,
} from "../../base/relative-paths.js";
import { fileKindOf, isScriptOrComponent } from "../../project/file-kind/file-kind.js";
import type { ProjectModel } from "../../project/project-model.js";
import { buildsOf, toOutputPath } from "../../project/resolve/probe.js";
import { byStart, type Span } from "../../text/edits.js";
import { anyLiteralRegex } from "../find/candidates.js";
import type { MoveContext } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "./notice.js";
import { createOverlapTest, findJoinedWords, findWordsAround } from "./words.js";

/** These tell what was once true, or are written again by a build. */
const CHANGELOG_OR_SOURCE_MAP =
  /(?:^|\/)(?:changelog|history)(?:\.\w+)?$|\.(?:[cm]?[jt]s|css)\.map$/i;
const SERVED = /^(?:(.*?)\/)??(?:public|static)(\/.+)$/s;
const LOCKFILE =
  /(?:^|\/)(?:package-lock\.json|npm-shrinkwrap\.json|pnpm-lock\.yaml|(?:yarn|bun|deno)\.lock)$/;

/** Returns true if the old path at this offset is meant to stay, or the caller rewrites it. */
export type MentionFilter = (path: string, text: string, start: number) => boolean;

/** Returns at most one notice, for the old paths that a file mentions outside the `handled` spans. */
export type MentionCheck = (path: string, text: string, handled: readonly Span[]) => MoveNotice[];

export function createMentionCheck(
  { before, after, moves }: MoveContext,
  isExpected: MentionFilter,
): MentionCheck {
  const removed = new Set([
    ...[...moves.moved.keys()].filter((file) => !moves.treeAfter.files.has(file)),
    ...[...before.folders.keys()].filter((folder) => !moves.treeAfter.folders.has(folder)),
  ]);
  if (removed.size === 0) return () => [];
  const removedNames = new Set([...removed].map(nameBeforeDots));
  const anyRemovedName = anyLiteralRegex(removedNames, "g") ?? /[./]/g;
  // Namesakes that stay are indexed too, so that a mention of one is not taken for a removed path.
  const byForm = new Map<string, string>();
  const byTail = new Map<string, string[]>();
  for (const path of [...before.files, ...before.folders.keys()]) {
    if (!removedNames.has(nameBeforeDots(path))) continue;
    const forms = before.files.has(path) ? formsOf(path) : [path];
    for (const form of builtFormsOf(before, path))
      if (!byForm.has(form) && !before.files.has(form)) byForm.set(form, path);
    for (const form of new Set(forms)) {
      if (form === path || !byForm.has(form)) byForm.set(form, path);
      for (const tail of tailsOf(form)) addToGroup(byTail, tail, path);
    }
  }
  // A file in a public folder is fetched by its path in there.
  const byAddress = new Map<string, { path: string; app: string }[]>();
  for (const { from, to } of moves.moved.values()) {
    const [, app = "", address] = SERVED.exec(from) ?? [];
    if (address && address !== SERVED.exec(to)?.[2] && SERVED.test(to) && removed.has(from))
      for (const form of [address, address.slice(1)])
        addToGroup(byAddress, form, { path: from, app });
  }
  const newPathOf = (path: string): string =>
    (moves.moved.get(path) ?? moves.movedFolders.get(path))?.to ?? "";

  /** Returns the removed path that a word in `file` means, unless the word is still right afterwards. */
  const resolveWord = (file: string, word: string, isFolder: boolean): string | undefined => {
    const isBare = !word.includes("/") && !isFolder;
    const isCommonName = isBare && (isFolderEntry(word) || word === "package.json");
    const mayHoldProse = /^(?:script|component|astro|markdown)$/.test(fileKindOf(file) ?? "");
    if (isCommonName && mayHoldProse) return undefined;
    for (const base of isBare ? [folderOf(file)] : [...foldersAbove(file), ""]) {
      const meant = byForm.get(joinPath(base, word));
      if (meant === undefined || (isBare && baseName(meant) !== word)) continue;
      const newBase =
        base === folderOf(file) ? folderOf(newPathOf(file) || file) : newPathOf(base) || base;
      const newForms = [...formsOf(newPathOf(meant)), ...builtFormsOf(after, newPathOf(meant))];
      const isStillRight = newForms.includes(joinPath(newBase, word));
      return removed.has(meant) && !isStillRight ? meant : undefined;
    }
    // A script's path may be written for its place in the build's output.
    const below = word.replace(/^(?:\.\.\/)+/, "");
    if (below !== word) return isScriptOrComponent(file) && removed.has(below) ? below : undefined;
    if (isCommonName) return undefined;
    // The word may start with an unknown alias, variable or URL, so look for a path that ends like it.
    const tails = isBare ? [word] : tailsOf(word).filter((tail) => tail.includes("/"));
    const afterAlias = /^(?:[@~]|\$\w+)\/([^/]+)$/.exec(word)?.[1];
    const tail = tails.concat(afterAlias ?? []).find((ending) => byTail.has(ending)) ?? "";
    const [meant, ...others] = byTail.get(tail) ?? [];
    if (meant === undefined || others.length > 0 || !removed.has(meant)) return undefined;
    const isOtherPath = isBare
      ? baseName(meant) !== word
      : isRelativeSpecifier(word) && tail !== word.slice(2);
    if (isOtherPath || (tail === afterAlias && !before.files.has(meant))) return undefined;
    const isWholePath = withoutExtension(meant) === withoutExtension(tail) && !isBare;
    // One name may stand for any start. More that differ show another path.
    if (!isWholePath && word.split("/").length > tail.split("/").length + 1) return undefined;
    const keepsTail = `/${withoutExtension(newPathOf(meant))}`.endsWith(
      `/${withoutExtension(tail)}`,
    );
    return keepsTail && !isWholePath && !afterAlias ? undefined : meant;
  };

  /** Like `resolveWord`, but also tries each folder that the word starts with. */
  const findMention = (file: string, word: string, isPattern: boolean): string | undefined => {
    if (isInNodeModules(word)) return undefined;
    const served = byAddress.get(word)?.find((one) => isWithin(one.app, file));
    if (served) return served.path;
    const names = word.split("/");
    for (let length = names.length; length > 0; length--) {
      if (!removedNames.has(nameBeforeDots(names[length - 1] ?? ""))) continue;
      const prefix = names.slice(0, length).join("/").replace(/^\/+/, "");
      const isFolder = length < names.length;
      const meant = resolveWord(file, prefix, isFolder);
      if (meant === undefined || (isFolder && !before.folders.has(meant))) continue;
      // A longer path names something that moves only if the rest of it is in the folder.
      const rest = joinPath(meant, names.slice(length).join("/"));
      const isOpen = isPattern || names.slice(length).some((name) => name.includes("$"));
      if (!isOpen && !before.folders.has(rest) && !filesByForm().has(rest)) continue;
      // An address on the web can be one of the repository's only by its whole path.
      if (!word.startsWith("//") || formsOf(meant).some((form) => prefix.endsWith(`/${form}`)))
        return meant;
    }
    return undefined;
  };
  const filesByForm = once(() => new Set([...before.files].flatMap(formsOf)));
  const holdsPackage = (folder: string): boolean =>
    [...before.packages.byFolder.keys()].some((other) => isWithin(folder, other));

  return (path, text, handled) => {
    if (CHANGELOG_OR_SOURCE_MAP.test(path)) return [];
    const isHandled = createOverlapTest(handled);
    const mentionOf = memoize((word) => findMention(path, word, false));
    const notices: MoveNotice[] = [];
    const isCode = isScriptOrComponent(path);
    const plain = Array.from(findWordsAround(text, anyRemovedName), (span) => ({
      ...span,
      word: text.slice(span.start, span.end).replace(/^\[|[.\]]+$/g, ""),
    }));
    const joined = isCode && plain.length > 0 ? [...findJoinedWords(text)] : [];
    const isJoined = createOverlapTest(joined.filter(({ word }) => mentionOf(word) !== undefined));
    for (const { word, ...span } of [...plain.filter((one) => !isJoined(one)), ...joined].sort(
      byStart,
    )) {
      const isClosingTag =
        text[span.start - 1] === "<" && text[span.end] === ">" && word.startsWith("/");
      if (isClosingTag || !/[./]/.test(word) || isHandled(span)) continue;
      const meant = /[*{]/.test(text.charAt(span.end))
        ? findMention(path, word, true)
        : mentionOf(word);
      if (meant === undefined || isExpected(path, text, span.start)) continue;
      // In code, `/docs/` is an address more often than the folder of that name.
      if (
        isCode &&
        /^\/[^/]+\/?$/.test(word) &&
        !before.files.has(meant) &&
        /["'`]/.test(text.charAt(span.start - 1))
      )
        continue;
      // A lockfile is full of other packages' paths. Of the project's, it holds only its packages'.
      if (LOCKFILE.test(path) && !holdsPackage(meant)) continue;
      const result = newPathOf(meant) ? `moves to ${newPathOf(meant)}` : "is left empty";
      const message =
        word.replace(/\/$/, "") === meant
          ? `${meant}, which ${result}`
          : `${word}, but ${meant} ${result}`;
      notices.push(noticeAt("mention", path, text, span.start, `still mentions ${message}`));
    }
    const [first, ...others] = notices;
    return first ? [{ ...first, others }] : [];
  };
}

/** Lists the ways to write a file's path: in full, without its extension, and as it is compiled. */
function formsOf(file: string): string[] {
  return [file, withoutExtension(file), file.replace(/\.([cm]?)tsx?$/, ".$1js")];
}

/** The paths of what a tsconfig's build makes of a file or a folder. */
function builtFormsOf(model: ProjectModel, path: string): string[] {
  const emitted = path.replace(/\.([cm]?)tsx?$/, ".$1js");
  const outputs = buildsOf(model, path).flatMap((build) => toOutputPath(emitted, build) ?? []);
  return outputs
    .filter((output) => !model.isBundle(output))
    .flatMap((output) => [output, withoutExtension(output)]);
}

/** For `a/b/c`, returns `a/b/c`, `b/c` and `c`. */
function tailsOf(path: string): string[] {
  return path.split("/").map((_, index, names) => names.slice(index).join("/"));
}
