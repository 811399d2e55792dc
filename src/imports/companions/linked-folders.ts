// An import may reach a file through a symlink to its folder. To follow it, the file is listed a
// second time under the link's path, and that entry moves like any other file.
import {
  compareNames,
  inFolder,
  isInNodeModules,
  isWithin,
  stripFolder,
} from "../../base/paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { Relocation } from "../moves/move-index.js";
import type { LinkUpdate } from "./symlinks.js";

export interface ExpandedProject {
  readonly project: ProjectView;
  readonly relocations: readonly Relocation[];
  /** For the `from` of a relocation, those of the real ones behind it. */
  readonly realCauses: (from: string) => readonly string[];
}

/** Lists the files of each linked folder through which some path changes. They cannot be read. */
export function expandLinkedFolders(
  project: ProjectView,
  moves: readonly Relocation[],
  updates: readonly LinkUpdate[],
): ExpandedProject {
  const movedTo = new Map(moves.map(({ from, to }) => [from, to]));
  const byLink = new Map(updates.map((update) => [update.link.from, update]));
  const expanded = new Set<string>();
  const entries: Relocation[] = [];
  const causes = new Map<string, string[]>();
  for (const { link, target: first } of updates) {
    const target = followToEnd(byLink, first);
    // A link to a folder above itself has no end.
    if (isWithin(target.from, link.from) || isInNodeModules(link.from)) continue;
    const files = listFilesIn(project.paths, target.from);
    const inLink = files.map((file) => {
      const to = movedTo.get(file) ?? file;
      return {
        from: inFolder(link.from, stripFolder(target.from, file)),
        to: isWithin(target.to, to) ? inFolder(link.to, stripFolder(target.to, to)) : to,
        copy: false,
      };
    });
    if (inLink.every(({ from, to }) => from === to)) continue;
    expanded.add(link.from);
    for (const [index, entry] of inLink.entries()) {
      entries.push(entry);
      causes.set(entry.from, [link.from, files[index] ?? ""]);
    }
  }
  const realCauses = (from: string): string[] => causes.get(from) ?? [from];
  if (expanded.size === 0) return { project, relocations: moves, realCauses };
  const paths = project.paths.filter((path) => !expanded.has(path));
  return {
    project: {
      ...project,
      paths: paths.concat(entries.map(({ from }) => from)).sort(compareNames),
    },
    // The real moves come last, so that a path which both kinds arrive at is known by the real one.
    relocations: entries.concat(moves.filter(({ from }) => !expanded.has(from))),
    realCauses,
  };
}

function followToEnd(
  byLink: ReadonlyMap<string, LinkUpdate>,
  first: LinkUpdate["target"],
): LinkUpdate["target"] {
  const seen = new Set([first]);
  for (const { from } of seen) seen.add(byLink.get(from)?.target ?? first);
  return [...seen].at(-1) ?? first;
}

/** A binary search, since a repository may have thousands of links. */
function listFilesIn(sorted: readonly string[], folder: string): string[] {
  const countBefore = (limit: string): number => {
    let [low, high] = [0, sorted.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((sorted[middle] ?? "") < limit) low = middle + 1;
      else high = middle;
    }
    return low;
  };
  // "0" is the character after "/".
  return sorted.slice(countBefore(`${folder}/`), countBefore(`${folder}0`));
}
