// A moved file may hold relative paths in places that no reader knows, such as a library's option.
import { folderOf } from "../../base/paths.js";
import { joinPath } from "../../base/relative-paths.js";
import { fileKindOf } from "../../project/file-kind/file-kind.js";
import type { Span } from "../../text/edits.js";
import type { MoveContext } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "./notice.js";
import { createOverlapTest } from "./words.js";

/** A relative path at the start of a string. It has a name in it, as dots alone are often no path. */
const RELATIVE_PATH = /(?<=["'`])(?:\.\.?\/)+[^\s"'`*?#{}$\\]+/g;

/** Names each relative path outside the `handled` spans that led to something, and no longer does. */
export function checkOwnPaths(
  { before, moves }: MoveContext,
  path: string,
  text: string,
  handled: readonly Span[],
): MoveNotice[] {
  const to = moves.moved.get(path)?.to ?? path;
  // The code samples of a document are not run from its folder.
  if (folderOf(to) === folderOf(path) || fileKindOf(path) === "markdown") return [];
  const isHandled = createOverlapTest(handled);
  return [...text.matchAll(RELATIVE_PATH)].flatMap(({ index, 0: written }) => {
    const old = joinPath(folderOf(path), written);
    const exists = before.files.has(old) || (before.folders.has(old) && /\w/.test(written));
    const target = (moves.moved.get(old) ?? moves.movedFolders.get(old))?.to ?? old;
    const isRight = joinPath(folderOf(to), written) === target;
    if (!exists || isRight || isHandled({ start: index, end: index + written.length })) return [];
    return noticeAt(
      "own",
      path,
      text,
      index,
      `says ${written}, which does not lead to ${target} from ${to}`,
    );
  });
}
