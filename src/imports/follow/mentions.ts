import { addTo } from "../../base/multimap.js";
import { baseName, folderOf, foldersAbove } from "../../base/paths.js";
import {
  isRelative,
  isFolderEntry,
  joinPath,
  nameBeforeDots,
  withoutExtension,
} from "../../base/relative-paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import { byStart, type Span } from "../../text/edits.js";
import { countAtMost } from "../../text/lines.js";
import { anyOf } from "../find/candidates.js";
import type { Change } from "./file-edits.js";
import { lineAt, type Notice } from "./notices.js";

const IN_PATH = /[\w@$~+[\]./\p{L}\p{M}\p{N}-]/u;
const MAX_PATH = 1024;
const HISTORY = /(?:^|\/)(?:changelog|history)(?:\.\w+)?$/i;

/** True for an old path, at an offset of a file, that is meant to stay or that the caller rewrites. */
export type Excuse = (path: string, text: string, start: number) => boolean;

/** Gives the notice, if one is due, for old paths in a text outside the spans that were followed. */
export function mentionCheck(
  change: Change,
  excused: Excuse,
): (path: string, text: string, followed: readonly Span[]) => Notice[] {
  const { before, moves } = change;
  const gone = [
    ...[...moves.moved.values()]
      .filter(({ from }) => !moves.tree.files.has(from))
      .map((m) => m.from),
    ...[...before.folders.keys()].filter((folder) => !moves.tree.folders.has(folder)),
  ];
  if (gone.length === 0) return () => [];
  const isGone = new Set(gone);
  const roots = new Set(gone.map(nameBeforeDots));
  const anchor = anyOf(roots, "g") ?? /[./]/g;
  const namesakes = new Map<string, string[]>();
  for (const path of [...before.files, ...before.folders.keys()]) {
    if (roots.has(nameBeforeDots(path))) addTo(namesakes, nameBeforeDots(path), path);
  }
  const spellings = (file: string): string[] =>
    before.files.has(file)
      ? [file, withoutExtension(file), file.replace(/\.([cm]?)tsx?$/, ".$1js")]
      : [file];
  const bySpelling = new Map<string, string>();
  const byTail = new Map<string, string[]>();
  for (const path of [...namesakes.values()].flat()) {
    for (const spelling of new Set(spellings(path))) {
      if (spelling === path || !bySpelling.has(spelling)) bySpelling.set(spelling, path);
      for (const tail of tailsOf(spelling)) addTo(byTail, tail, path);
    }
  }
  const newPath = (path: string): string =>
    (moves.moved.get(path) ?? moves.movedFolders.get(path))?.to ?? "";

  /** The old path that a word in `file` means, unless the word is still true afterwards. */
  const meaningOf = (file: string, word: string, isFolder: boolean): string | undefined => {
    const isBare = !word.includes("/") && !isFolder;
    const inProse = /^(?:script|component|astro|markdown)$/.test(fileKindOf(file) ?? "");
    const isNoisy = isBare && (isFolderEntry(word) || word === "package.json");
    if (isNoisy && inProse) return undefined;
    const starts = isBare ? [folderOf(file)] : [...foldersAbove(file), ""];
    for (const start of starts) {
      const meant = bySpelling.get(joinPath(start, word));
      if (meant === undefined || (isBare && baseName(meant) !== word)) continue;
      const startAfter =
        start === folderOf(file) ? folderOf(newPath(file) || file) : newPath(start) || start;
      const now = joinPath(startAfter, word);
      const isTrue = [
        newPath(meant),
        withoutExtension(newPath(meant)),
        newPath(meant).replace(/tsx?$/, "js"),
      ];
      return isGone.has(meant) && !isTrue.includes(now) ? meant : undefined;
    }
    if (isNoisy || word.startsWith("../")) return undefined;
    // The start may be an alias, a variable or an address that is unknown here.
    const tails = isBare ? [word] : tailsOf(word).filter((tail) => tail.includes("/"));
    const unaliased = /^(?:[@~]|\$\w+)\/([^/]+)$/.exec(word)?.[1];
    const tail = [...tails, ...(unaliased ? [unaliased] : [])].find((one) => byTail.has(one)) ?? "";
    const [meant, ...others] = byTail.get(tail) ?? [];
    if (meant === undefined || others.length > 0 || !isGone.has(meant)) return undefined;
    if (isBare ? baseName(meant) !== word : isRelative(word) && tail !== word.slice(2))
      return undefined;
    if (tail === unaliased && !before.files.has(meant)) return undefined;
    const tailNow = `/${withoutExtension(newPath(meant))}`;
    const isRooted = withoutExtension(meant) === withoutExtension(tail) && !isBare;
    return !isRooted && !unaliased && tailNow.endsWith(`/${withoutExtension(tail)}`)
      ? undefined
      : meant;
  };

  const mentionIn = (file: string, word: string): string | undefined => {
    const names = word.split("/");
    for (let length = names.length; length > 0; length--) {
      if (!roots.has(nameBeforeDots(names[length - 1] ?? ""))) continue;
      const part = names.slice(0, length).join("/").replace(/^\/+/, "");
      const isFolder = length < names.length;
      const meant = meaningOf(file, part, isFolder);
      if (meant !== undefined && (!isFolder || before.folders.has(meant))) return meant;
    }
    return undefined;
  };

  return (path, text, followed) => {
    if (HISTORY.test(path)) return [];
    const isFollowed = overlapTest(followed);
    const found: { start: number; meant: string }[] = [];
    const meanings = new Map<string, string | undefined>();
    for (const span of wordsAround(text, anchor)) {
      const { start } = span;
      const match = text.slice(start, span.end);
      if (!/[./]/.test(match)) continue;
      if (!meanings.has(match)) {
        meanings.set(match, mentionIn(path, match.replace(/^\[|[.\]]+$/g, "")));
      }
      const meant = meanings.get(match);

      if (meant === undefined || isFollowed(span)) continue;
      if (!excused(path, text, start)) found.push({ start, meant });
    }
    const [first] = found;
    if (!first) return [];
    const more = found.length > 1 ? ` (the first of ${found.length} old paths in this file)` : "";
    const fate = newPath(first.meant) ? `moves to ${newPath(first.meant)}` : "is left empty";
    const says = `still mentions ${first.meant}, which ${fate}${more}`;
    return [{ topic: "mention", path, line: lineAt(text, first.start), says }];
  };
}

/** Gives a test of whether a span overlaps any of these, which does not go through them all. */
function overlapTest(spans: readonly Span[]): (span: Span) => boolean {
  let end = 0;
  const reaches = spans
    .toSorted(byStart)
    .map((span) => ({ start: span.start, end: (end = Math.max(end, span.end)) }));
  return (span) =>
    (reaches[countAtMost(reaches, span.end - 1, ({ start }) => start) - 1]?.end ?? 0) > span.start;
}

/** Each match of the pattern, widened to the characters around it that a path may hold. */
function* wordsAround(text: string, pattern: RegExp): Generator<Span> {
  const search = new RegExp(pattern);
  let done = 0;
  for (let hit = search.exec(text); hit; hit = search.exec(text)) {
    let start = hit.index;
    while (start > done && IN_PATH.test(text.charAt(start - 1))) start--;
    done = search.lastIndex;
    while (IN_PATH.test(text.charAt(done))) done++;
    search.lastIndex = done;
    if (done - start <= MAX_PATH) yield { start, end: done };
  }
}

/** `a/b/c`, `b/c` and `c`. */
function tailsOf(path: string): string[] {
  return path.split("/").map((_, index, names) => names.slice(index).join("/"));
}
