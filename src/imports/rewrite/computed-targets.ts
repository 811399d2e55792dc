// Decides where the fixed part of a computed path must lead after the moves.
import { memoizeWeakly } from "../../base/memoize.js";
import { addToGroup } from "../../base/multimap.js";
import { folderOf, foldersAbove, inFolder, isWithin, stripFolder } from "../../base/paths.js";
import { withoutExtension } from "../../base/relative-paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import {
  locateFixedPart,
  locatePattern,
  UNKNOWN,
  type PathOwner,
} from "../../project/resolve/computed.js";
import { dependsOn, packagesAround } from "../../project/resolve/packages.js";
import { rebasePath } from "../../project/resolve/probe.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import { createPlainImporter, resolveToPath } from "../../project/resolve/resolve.js";
import type { ComputedPath } from "../../syntax/computed/computed-path.js";
import { createReference, type LookupKind } from "../../syntax/reference/reference.js";
import { createCapturingGlob, MAX_GLOB_LENGTH } from "../../text/glob.js";
import type { MoveContext, MoveIndex, Relocation } from "../moves/move-index.js";
import { findNewTarget, type NewTarget } from "./new-target.js";

/** Resolves a path's fixed part as a reference from the root. */
export function resolveFixedPart(
  model: ProjectModel,
  owner: PathOwner,
  path: ComputedPath,
): ResolvedReference | undefined {
  const place = locateFixedPart(owner, path);
  if (place === undefined) return undefined;
  const resolveAs = (lookup: LookupKind, ending = ""): ResolvedReference | undefined => {
    const specifier = `./${place}${ending}`;
    const importer = { ...createPlainImporter(model, owner.path), folder: "" };
    const target = resolveToPath(importer, specifier, lookup);
    const syntax = { escapes: "none", quote: "", isUrl: false } as const;
    const reference = createReference(
      specifier,
      { start: 0, end: specifier.length },
      lookup,
      syntax,
    );
    return target && { reference, specifier, target };
  };
  if (path.rest) return resolveAs("pattern", "/");
  const exact = resolveAs("pattern");
  const mayOmitEnding = path.use === "module" || exact?.target.kind === "missing";
  const loaded = mayOmitEnding && !model.files.has(place) ? resolveAs("entry") : undefined;
  return loaded?.target.kind === "file" ? loaded : exact;
}

/** Returns undefined for a path that must stay as it is written. */
export function findNewPlace(
  context: MoveContext,
  location: Relocation,
  owner: PathOwner,
  path: ComputedPath,
  fixed: ResolvedReference,
): NewTarget | undefined {
  const { kind, path: place } = fixed.target;
  const isSetting = path.key !== undefined;
  const target = findNewTarget(context, location, fixed);
  // A folder's only file may have moved out of it, and what starts at the folder may not mean the file.
  const isAlone = path.literals.length === 0 && target?.movedBy.length === 1 && kind === "folder";
  if (isAlone && folderOf(place) !== folderOf(target.path)) return { path: place, movedBy: [] };
  if (kind === "file" || path.use === "reference" || target?.movedBy.length) return target;
  if (kind === "folder")
    return (!isSetting && followMatches(context, owner, path, place)) || target;
  if (location.copy || mayMeanBundle(context.before, location.from, path, fixed)) return undefined;
  // What a script writes into a folder goes where that folder goes.
  const { before, moves } = context;
  const move = moves.movedFolders.get(
    foldersAbove(place).find((one) => before.folders.has(one)) ?? "",
  );
  if (!move || move.files.length === 1)
    return isSetting && !path.key?.endsWith("Dir") ? undefined : target;
  return { path: rebasePath(place, move.from, move.to) ?? place, movedBy: move.files };
}

/** These bundle a package's own code for Node. The others more often build only a page. */
const NODE_BUNDLERS = "tsup tsdown unbuild bunchee pkgroll rollup esbuild @vercel/ncc".split(" ");
const BUNDLERS = [
  ...NODE_BUNDLERS,
  ..."webpack vite next nuxt rolldown @rspack/core @angular/core".split(" "),
];

/** In a bundle, `__dirname` is the bundle's folder, wherever the source was. */
export function mayMeanBundle(
  model: ProjectModel,
  file: string,
  path: ComputedPath,
  { target }: ResolvedReference,
): boolean {
  const sources = inFolder(packagesAround(model.packages, file)[0]?.folder ?? "", "src");
  const isSource = isWithin(sources, file) && !/\.(?:test|spec)\.|__tests__/.test(file);
  if (!isSource || path.from.origin === "specifier") return false;
  const isMissing = target.kind === "missing";
  return (
    (isMissing || !isWithin(sources, target.path)) &&
    (isMissing ? BUNDLERS : NODE_BUNDLERS).some((name) => dependsOn(model.packages, file, name))
  );
}

/** If all the files that a pattern matches go to one folder and keep their names, it follows them. */
function followMatches(
  { before, moves }: MoveContext,
  owner: PathOwner,
  path: ComputedPath,
  folder: string,
): NewTarget | undefined {
  const matches = createPatternTest(owner, path);
  const movedBy = listMovesIn(moves, folder).filter(
    ({ from }) => from !== owner.path && matches(from),
  );
  const [first] = movedBy;
  const name = first && stripFolder(folder, first.from);
  if (!first || !`/${first.to}`.endsWith(`/${name}`)) return undefined;
  const newFolder = first.to.slice(0, -`/${name}`.length);
  const follows = (file: string): boolean =>
    file === owner.path || moves.moved.get(file)?.to === rebasePath(file, folder, newFolder);
  for (const file of before.files) if (matches(file) && !follows(file)) return undefined;
  // It must not start to match the files that are in the new folder already.
  const isOther = (file: string): boolean =>
    isWithin(newFolder, file) &&
    matches(rebasePath(file, newFolder, folder) ?? "") &&
    !matches(moves.byNewPath.get(file)?.from ?? "");
  for (const file of moves.treeAfter.files) if (isOther(file)) return undefined;
  return { path: newFolder, movedBy };
}

const indexByFolder = memoizeWeakly(({ moved }: MoveIndex) => {
  const byFolder = new Map<string, Relocation[]>();
  for (const move of moved.values())
    for (const folder of [...foldersAbove(move.from), ""]) addToGroup(byFolder, folder, move);
  return byFolder;
});

export function listMovesIn(moves: MoveIndex, folder: string): readonly Relocation[] {
  return indexByFolder(moves).get(folder) ?? [];
}

/** Creates a test of whether a path with a rest may name a file. */
export function createPatternTest(owner: PathOwner, path: ComputedPath): (file: string) => boolean {
  const pattern = path.rest && locatePattern(owner, path);
  if (pattern === undefined) return () => false;
  const [head = "", ...parts] = pattern.split(UNKNOWN);
  const folder = folderOf(head);
  // `join(root, name)` says nothing about which file it means.
  const isBlind = path.use === undefined && !path.glob && path.rest?.join("") === "";
  if (isBlind && isWithin(folder, owner.path)) return () => false;
  const fixed = locateFixedPart(owner, path);
  const isGlob = path.glob && path.glob.length <= MAX_GLOB_LENGTH && fixed !== undefined;
  const glob = isGlob ? createCapturingGlob(`./${path.glob}`) : undefined;
  return (file) => {
    if (glob) return isWithin(fixed ?? "", file) && !!glob.match(stripFolder(fixed ?? "", file));
    const names = [file, withoutExtension(file), `${withoutExtension(file)}.js`];
    if (parts.length === 0) return names.includes(head);
    return file.startsWith(head) && names.some((name) => holdsInOrder(name, head.length, parts));
  };
}

/** True if `name` has the parts in order from `start` on, and ends with the last. */
function holdsInOrder(name: string, start: number, parts: readonly string[]): boolean {
  let at = start;
  for (const part of parts.slice(0, -1)) {
    at = name.indexOf(part, at);
    if (at === -1) return false;
    at += part.length;
  }
  return name.slice(at).endsWith(parts.at(-1) ?? "");
}
