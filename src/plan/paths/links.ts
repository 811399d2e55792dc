// Reads and changes the symlinks of the overlay.
import { nameFromBytes, nameToBytes, toForwardSlashes } from "../../base/paths.js";
import { isLinkOrSubmodule } from "../../files/sources/source.js";
import type { LinkUpdate } from "../../imports/index.js";
import { noticeForFiles } from "../../text/messages/notices.js";
import { ADVICE } from "../file/messages.js";
import { markChanged, type RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import type { Transfer } from "./conflicts.js";

/** A link's update, with the file that it is about. */
export interface LinkChange extends LinkUpdate {
  readonly file: OverlayFile;
  /** What the link says in the source. */
  readonly original: Buffer;
}

/** Says what these moves, or copies, mean for each symlink. */
export async function planLinkChanges(
  { overlay, selection }: RulePass,
  transfers: readonly Transfer[],
  copy: boolean,
): Promise<LinkChange[]> {
  const transferred = new Set(transfers.map(({ file }) => file));
  const files = overlay.files.filter(({ deleted }) => !deleted);
  const mayBeLink = (file: OverlayFile): boolean =>
    transferred.has(file) || (!copy && (!file.source.entry || isLinkOrSubmodule(file.source)));
  const candidates = files.filter(mayBeLink);
  const originals = await selection.source.readLinks(candidates.map(({ source }) => source));
  if (originals.size === 0) return [];

  const links = new Map<string, string>();
  for (const { path, source, link } of candidates) {
    const bytes = link?.after ?? originals.get(source.path);
    if (bytes) links.set(path, toForwardSlashes(nameFromBytes(bytes)));
  }
  const paths = files.flatMap((file) =>
    file.readOnly !== "untracked" || transferred.has(file) ? file.path : [],
  );
  const isOnDisk = (path: string): boolean => !!selection.source.workingTree.typeAt(path);
  const { followLinks } = await import("../../imports/index.js");
  return followLinks(
    { root: selection.root, paths, links, isOnDisk },
    transfers.map(({ file, to }) => ({ from: file.path, to, copy })),
  ).flatMap((update) => {
    const file = overlay.getOrAdd(update.link.from);
    const original = originals.get(file.source.path);
    return original && update.link.copy === copy ? { ...update, file, original } : [];
  });
}

/** The `link` that the overlay's file, or its copy, has after the change. */
export function linkAfter({ file, text, original }: LinkChange): OverlayFile["link"] {
  return text === undefined ? file.link : { before: original, after: nameToBytes(text) };
}

export function retargetLinks(context: RulePass, changes: readonly LinkChange[]): void {
  const untracked: string[] = [];
  for (const change of changes) {
    const { file, text, problem } = change;
    if (problem)
      context.notices.add(...noticeForFiles([file.path], (path) => `${path} ${problem}`));
    if (text === undefined) continue;
    if (file.readOnly === "untracked") untracked.push(file.path);
    else {
      file.link = linkAfter(change);
      markChanged(context, file);
    }
  }
  const describe = (list: string): string =>
    `symlinks still lead to an old path, being untracked (${ADVICE.includeUntracked}): ${list}`;
  context.notices.add(...noticeForFiles(untracked, describe));
}
