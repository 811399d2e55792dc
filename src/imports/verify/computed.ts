// Compares what each computed path meant before the moves with what its new text means after them.
import { folderOf, isWithin, stripFolder } from "../../base/paths.js";
import { createPathOwner } from "../../project/importer.js";
import type { ProjectModel } from "../../project/project-model.js";
import {
  locateFixedPart,
  locatePattern,
  UNKNOWN,
  type PathOwner,
} from "../../project/resolve/computed.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { rebasePath } from "../../project/resolve/probe.js";
import { fixedPartOf, type ComputedPath } from "../../syntax/computed/computed-path.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";
import { startsAtUnknownCwd } from "../rewrite/computed-edits.js";
import {
  createPatternTest,
  findNewPlace,
  listMovesIn,
  mayMeanBundle,
  resolveFixedPart,
} from "../rewrite/computed-targets.js";

/** One path, as it is in the file before the moves, and as it is in the edited file after them. */
interface PathPair {
  readonly context: MoveContext;
  readonly location: Relocation;
  readonly old: ComputedPath;
  readonly oldOwner: PathOwner;
  readonly next: ComputedPath;
  readonly nextOwner: PathOwner;
  /** All the paths of the edited file. */
  readonly allNext: readonly ComputedPath[];
}

const CHANGES_FOLDER = "this file changes folder";

/** Describes each path that may be wrong afterwards. The two lists have the same order. */
export function checkComputedPaths(
  context: MoveContext,
  location: Relocation,
  text: string,
  [allOld, allNext]: readonly [readonly ComputedPath[], readonly ComputedPath[]],
): { path: ComputedPath; message: string }[] {
  if (allOld.length === 0) return [];
  const oldOwner = createPathOwner(context.before, location.from);
  const nextOwner = createPathOwner(context.after, location.to);
  return allOld.flatMap((old, at) => {
    const next = allOld.length === allNext.length ? allNext[at] : undefined;
    if (old.use === "reference" || old.use === "exclusion") return [];
    const pair = next && { context, location, old, oldOwner, next, nextOwner, allNext };
    const reason = pair ? findRisk(pair) : "it cannot be read after the edits";
    const isEdited = !!next && fixedPartOf(next) !== fixedPartOf(old);
    const doubt = pair && isEdited && !reason ? findDoubt(pair) : undefined;
    const written = text.slice(old.start, old.end).replace(/\s+/g, " ");
    const shown = written.length > 100 ? `${written.slice(0, 99)}…` : written;
    const isUnknown =
      old.literals.length === 0 && old.from.origin === "specifier" && !old.rest?.join("");
    const verb = old.key === undefined ? "computes" : "has";
    const subject = isUnknown ? "computes a path" : `${verb} the path ${shown}`;
    if (doubt) return { path: old, message: `${subject}, which was rewritten, but ${doubt}` };
    const outcome = isEdited
      ? "which cannot be kept right, as"
      : "which was left as it is although";
    return reason ? { path: old, message: `${subject}, ${outcome} ${reason}` } : [];
  });
}

function findRisk(pair: PathPair): string | undefined {
  const { context, location, old, oldOwner, next, nextOwner } = pair;
  const { before, after } = context;
  const pattern = locatePattern(oldOwner, old);
  if (pattern === undefined) {
    const mayBeRelative = old.literals.length === 0 && old.rest?.[0] === "";
    const changesFolder =
      folderInPackage(after, location.to) !== folderInPackage(before, location.from);
    // If it is relative, it most likely names a neighbour, and those move with the folder.
    const keepsNeighbours =
      (context.moves.movedFolders.get(folderOf(location.from))?.files.length ?? 0) > 1;
    return mayBeRelative && changesFolder && !keepsNeighbours ? CHANGES_FOLDER : undefined;
  }
  const broken = old.rest ? findLostMatch(pair, pattern) : findLeftTest(pair);
  if (broken) return broken;

  // All of it may be known, though a constant holds a part.
  const newPlace =
    (context.moves.moved.get(pattern) ?? context.moves.movedFolders.get(pattern))?.to ?? pattern;
  const isKnown =
    old.rest?.length === 1 && (before.files.has(pattern) || before.folders.has(pattern));
  if (isKnown && !location.copy && !startsAtUnknownCwd(context, location, old))
    return locatePattern(nextOwner, next) === newPlace
      ? undefined
      : newPlace === pattern
        ? CHANGES_FOLDER
        : `${pattern} moves`;

  const fixed = resolveFixedPart(before, oldOwner, old);
  const wanted = fixed && findNewPlace(context, location, oldOwner, old, fixed);
  if (!fixed) return undefined;
  if (!wanted) {
    const isBundled = !location.copy && mayMeanBundle(before, location.from, old, fixed);
    const leadsElsewhere =
      folderInPackage(after, location.to).split("/").length !==
      folderInPackage(before, location.from).split("/").length;
    return isBundled && leadsElsewhere
      ? `${CHANGES_FOLDER}: that is right only if it runs from a bundle`
      : undefined;
  }
  const { kind, path: place } = fixed.target;
  const isGone = kind === "folder" && !after.folders.has(wanted.path);
  const isWrong =
    kind === "file"
      ? resolveFixedPart(after, nextOwner, next)?.target.path !== wanted.path
      : locateFixedPart(nextOwner, next) !== wanted.path;
  if (!isWrong && !isGone) return undefined;
  if (wanted.path !== place || isGone) return `${place} moves`;
  return startsAtUnknownCwd(context, location, old) ? undefined : CHANGES_FOLDER;
}

/** Names a file that a pattern matched, and no longer does by the same name. */
function findLostMatch(pair: PathPair, pattern: string): string | undefined {
  const { context, location, old, oldOwner, next, nextOwner, allNext } = pair;
  const folder = folderOf(pattern.split(UNKNOWN)[0] ?? "");
  const newFolder = folderOf(locatePattern(nextOwner, next)?.split(UNKNOWN)[0] ?? "");
  const [matched, matches] = [createPatternTest(oldOwner, old), createPatternTest(nextOwner, next)];
  const moved = listMovesIn(context.moves, folder).filter(
    ({ from }) => from !== location.from && matched(from),
  );
  if (old.use === "setting") return undefined;
  if (old.use === "inputs") {
    // A tool takes whatever one of its globs matches, by any name.
    const tests = allNext
      .filter(({ key }) => key === old.key)
      .map((one) => createPatternTest(nextOwner, one));
    const left = moved.find(({ to }) => !tests.some((test) => test(to)));
    return left && `${left.from} moves out of it`;
  }
  // A glob takes a file by any name that it matches, unless the code looks the file up by that name.
  const { keys, glob, from } = old;
  const needsNames = keys
    ? keys.areReadOtherwise || keys.prefixes.length > 0
    : !glob || from.origin === "specifier";
  const keepsName = ({ from, to }: Relocation): boolean =>
    rebasePath(from, folder, newFolder) === to;
  const lost = moved.find((move) => !matches(move.to) || (needsNames && !keepsName(move)));
  if (lost) return `${lost.from} moves`;
  if (!old.glob || newFolder === folder || location.copy) return undefined;
  const oldPathOf = (file: string): string => context.moves.byNewPath.get(file)?.from ?? file;
  const added = [...context.after.files].find(
    (file) => file !== location.to && matches(file) && !matched(oldPathOf(file)),
  );
  return added && `it would match ${added} too`;
}

/** What a rewritten path may still break. */
function findDoubt({ context, location, old, oldOwner, next }: PathPair): string | undefined {
  if (old.keys?.areReadOtherwise)
    return "that changes the keys of its result: check what reads them";
  const hasUrlSyntax = (path: ComputedPath): boolean => /[#?%]/.test(fixedPartOf(path).slice(1));
  if (old.from.origin === "specifier" && hasUrlSyntax(next) && !hasUrlSyntax(old))
    return "the tools that take an import for a URL cannot load that";
  const fixed = resolveFixedPart(context.before, oldOwner, old);
  const changesFolder = folderOf(location.from) !== folderOf(location.to);
  return fixed && changesFolder && mayMeanBundle(context.before, location.from, old, fixed)
    ? "that is wrong if this file runs from a bundle"
    : undefined;
}

/** Names a test that leaves the folders in which its runner looks. */
function findLeftTest({
  context,
  old,
  oldOwner,
  nextOwner,
  allNext,
}: PathPair): string | undefined {
  const folder = /^(?:roots|testDir)$/.test(old.key ?? "")
    ? locateFixedPart(oldOwner, old)
    : undefined;
  if (folder === undefined) return undefined;
  const folders = allNext.flatMap((one) =>
    one.key === old.key ? (locateFixedPart(nextOwner, one) ?? []) : [],
  );
  const left = listMovesIn(context.moves, folder).find(
    ({ from, to }) =>
      /\.(?:test|spec)\.|__tests__\//.test(from) && !folders.some((one) => isWithin(one, to)),
  );
  return left && `${left.from} moves out of it`;
}

/** Returns a file's folder within its package, which stays the same when the whole package moves. */
function folderInPackage(model: ProjectModel, path: string): string {
  return folderOf(stripFolder(packagesAround(model.packages, path)[0]?.folder ?? "", path));
}
