// A module or a computed config can register a component under a name that no path shows.
import { extensionOf, nameBeforeDots } from "../../../base/relative-paths.js";
import { toComponentName } from "../../../project/nuxt-names.js";
import { findComponentName, findLayerOf } from "../../../project/nuxt.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import type { NameChanges } from "./name-changes.js";
import { NATIVE_TAGS } from "./native-tags.js";
import type { NuxtMove } from "./nuxt-move.js";
import type { NuxtSource } from "./nuxt-source.js";
import { isOwnComponent } from "./own-components.js";

/** A moved component, with the end that any name for it has. */
export interface Suspect {
  readonly path: string;
  readonly ending: string;
}

/** The components whose file name, or default name, changes. */
export function listSuspects(move: NuxtMove, moved: Iterable<string>): Suspect[] {
  return [...moved].flatMap((path) => {
    const layer = findLayerOf(move.before, path);
    if (extensionOf(path) !== ".vue" || !layer || !/(?:^|\/)components\//.test(path)) return [];
    if (layer.settings.namedByIndex && path.startsWith(`${layer.settings.namedByIndex}/`))
      return [];
    const newPath = move.pathAfter(path);
    const [ending = "", newEnding] = [path, newPath].map((each) =>
      toComponentName(nameBeforeDots(each)),
    );
    const isSame =
      findComponentName(move.before, path)?.name === findComponentName(move.after, newPath)?.name;
    return (isSame && ending === newEnding) || ending === "Index" ? [] : { path, ending };
  });
}

/**
 * Finds the tags that stand for nothing known, and end in a suspect's name. The notice for one counts
 * only if nothing turns out to use the suspect by the name that its path gives it.
 */
export function findStrayTags(
  move: NuxtMove,
  source: NuxtSource,
  suspects: readonly Suspect[],
  changes: NameChanges,
): { suspect: string; notice: MoveNotice }[] {
  const { path, text } = source;
  const peers = findLayerOf(move.before, path)?.peers;
  return source.tagNames.flatMap(({ start, text: tag }) => {
    const name = toComponentName(tag).replace(/^Lazy(?=[A-Z])/, "");
    if (text[start - 1] === "/" || NATIVE_TAGS.has(tag) || changes.isKnown(name)) return [];
    const suspect = suspects.find(
      (one) =>
        name.endsWith(one.ending) && peers?.has(findLayerOf(move.before, one.path)?.root ?? ""),
    );
    if (!suspect || isOwnComponent(source, tag)) return [];
    const message = `uses <${tag}>, which may be ${suspect.path}, and that moves to ${move.pathAfter(suspect.path)}`;
    return { suspect: suspect.path, notice: noticeAt("name", path, text, start, message) };
  });
}
