// Compares the names that Nuxt gives components, layouts or middleware before and after a move.
import { groupBy } from "../../../base/multimap.js";
import { findLayerOf, type NuxtLayer, type NuxtName } from "../../../project/nuxt.js";
import { findLayerAfter, type NuxtMove } from "./nuxt-move.js";

export interface NamedFile extends NuxtName {
  readonly path: string;
}

/** What becomes of a name in one file: another name, or a problem that needs a person. */
export interface NameChange {
  /** The files that the name stood for. */
  readonly files: readonly NamedFile[];
  /** Absent if no name is sure to stand for just those files. */
  readonly newName?: string;
  /** The rest of a sentence that starts with "uses the component X, ". */
  readonly problem: string;
  /** The name stays, but a string can no longer reach the component at run time. */
  readonly isOnlyForStrings?: boolean;
  readonly causes: readonly string[];
}

export interface NameChanges {
  /** The names that may mean something else afterwards, in a file that stays in its layer. */
  readonly names: ReadonlySet<string>;
  /** The files whose name changes or is lost, with what they are afterwards. */
  readonly files: ReadonlyMap<NamedFile, NamedFile | undefined>;
  /** The files that some name which was judged so far stands for. */
  readonly used: ReadonlySet<string>;
  /** Whether `name` stands for anything before the move. */
  isKnown(name: string): boolean;
  /** Returns undefined if `name`, in the file at `path`, needs nothing. */
  judge(path: string, name: string): NameChange | undefined;
}

export function compareNuxtNames(
  move: NuxtMove,
  nameOf: (layers: readonly NuxtLayer[], path: string) => NuxtName | undefined,
): NameChanges {
  const list = (layers: readonly NuxtLayer[], paths: readonly string[]): NamedFile[] =>
    paths.flatMap((path) => {
      const named = nameOf(layers, path);
      return named ? { ...named, path } : [];
    });
  const [before, after] = [list(move.before, move.pathsBefore), list(move.after, move.pathsAfter)];
  const byPathAfter = new Map(after.map((file) => [file.path, file]));
  const oldByName = groupBy(before, ({ name }) => name);
  const newByName = groupBy(after, ({ name }) => name);
  const files = new Map<NamedFile, NamedFile | undefined>();
  const arrivals = new Set(after);
  for (const file of before) {
    const next = byPathAfter.get(move.pathAfter(file.path));
    const isSame =
      next?.name === file.name &&
      next.isGlobal === file.isGlobal &&
      next.layer === move.layerAfter(file.layer);
    if (isSame) arrivals.delete(next);
    else files.set(file, next);
  }
  const moved = move.pathsBefore.filter((path) => move.pathAfter(path) !== path);
  const pathBefore = new Map(moved.map((path) => [move.pathAfter(path), path]));

  const used = new Set<string>();
  const judge = (path: string, name: string): NameChange | undefined => {
    const [layer, layerAfter] = [findLayerOf(move.before, path), findLayerAfter(move, path)];
    const old = oldByName.get(name)?.filter((file) => layer?.peers.has(file.layer.root)) ?? [];
    for (const file of old) used.add(file.path);
    const [first] = old;
    if (!first || !layerAfter) return undefined;
    const holdersOf = (one: string): NamedFile[] =>
      newByName.get(one)?.filter((file) => layerAfter.peers.has(file.layer.root)) ?? [];
    const wanted = old.map((file) => move.pathAfter(file.path));
    const now = wanted.map((each) => byPathAfter.get(each));
    const newName = now[0]?.name ?? name;
    const holders = holdersOf(newName);
    const rival = holders.find((file) => !wanted.includes(file.path));
    const involved = [
      path,
      ...old.map((file) => file.path),
      pathBefore.get(rival?.path ?? "") ?? "",
    ];
    const own = involved.filter((each) => move.pathAfter(each) !== each);
    const change = { files: old, causes: own.length > 0 ? own : moved };

    const lostAt = now.findIndex((file) => !file || !holdersOf(file.name).includes(file));
    if (lostAt >= 0)
      return { ...change, problem: `which Nuxt will not find for this file at ${wanted[lostAt]}` };
    const other = now.find((file) => file?.name !== newName);
    if (other) {
      const problem = `which stands for both ${wanted[0]}, now ${newName}, and ${other.path}, now ${other.name}`;
      return { ...change, problem };
    }
    if (rival)
      return {
        ...change,
        problem: `but ${wanted[0]} and ${rival.path} will both be named ${newName}`,
      };
    if (newName === name) {
      const isStillGlobal = !first.isGlobal || now[0]?.isGlobal;
      const problem = `which is no longer global at ${wanted[0]}`;
      return isStillGlobal ? undefined : { ...change, problem, isOnlyForStrings: true };
    }
    const problem = `which is named ${newName} at ${wanted[0]}`;
    return first.layer.settings.isComputed
      ? { ...change, problem: `${problem}, unless what nuxt.config computes changes that` }
      : { ...change, problem, newName };
  };
  return {
    names: new Set([...files.keys(), ...arrivals].map(({ name }) => name)),
    files,
    used,
    isKnown: (name) => oldByName.has(name),
    judge,
  };
}
