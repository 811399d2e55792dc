// Moves a file's snapshots and mocks along with it.
import { folderOf, inFolder } from "../../base/paths.js";
import {
  findPackageMocks,
  findTwins,
  fitsOwner,
  type Twin,
  TWIN_FOLDERS,
} from "../../imports/index.js";
import type { ConflictPolicy } from "../../rules/contract/matcher.js";
import { ADVICE } from "../file/messages.js";
import type { RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { createProjectView, whyNotEditable } from "../state/project-view.js";
import { resolveConflicts, type Transfer } from "./conflicts.js";
import { createDestinationCheck } from "./destinations.js";

export interface TwinPlanner {
  /** The twins that the rule itself sends where their owners need them. They go only if those do. */
  readonly tied: ReadonlySet<OverlayFile>;
  /** Takes moves that do not conflict, without those of tied twins. */
  addTwins(moves: readonly Transfer[]): Promise<MovesWithTwins>;
}

export interface MovesWithTwins {
  readonly moves: readonly Transfer[];
  /** For each twin among the moves, its owner's path. */
  readonly ownerOf: ReadonlyMap<string, string>;
  /** Why a move that was passed in cannot be made, by its file's path. */
  readonly whyBlocked: ReadonlyMap<string, string>;
  /** What to say of a twin that does not follow, by its path. */
  readonly problems: ReadonlyMap<string, string>;
}

export function createTwinPlanner(
  context: RulePass,
  requested: readonly Transfer[],
  policy: ConflictPolicy,
): TwinPlanner {
  const { overlay } = context;
  const requestedTo = new Map(requested.map(({ file, to }) => [file.path, to]));
  const twins = findTwins(overlay.paths().concat(listUnstagedNeighbours(context, requested)));
  const twinPaths = new Set(twins.map(({ path }) => path));
  const tied = twins.flatMap((twin) => {
    if (twin.owners.some((owner) => twinPaths.has(owner))) return [];
    const to = requestedTo.get(twin.path);
    const ownersTo = twin.owners.map((owner) => requestedTo.get(owner));
    const agrees = to && ownersTo.every((ownerTo) => ownerTo && twin.pathFor(ownerTo) === to);
    return agrees ? overlay.getOrAdd(twin.path) : [];
  });
  const tiedPaths = new Set(tied.map(({ path }) => path));
  return {
    tied: new Set(tied),
    addTwins: (moves) => addTwins(context, moves, { twins, tiedPaths, policy }),
  };
}

/** A plan for the index has to know of the twins that are only on disk, to say that they stay. */
function listUnstagedNeighbours(context: RulePass, moves: readonly Transfer[]): string[] {
  const { kind, workingTree } = context.selection.source;
  if (kind !== "index") return [];
  return [...new Set(moves.map(({ file }) => folderOf(file.path)))]
    .flatMap((folder) => TWIN_FOLDERS.map((name) => inFolder(folder, name)))
    .flatMap((folder) => (workingTree.typeAt(folder) === "folder" ? workingTree.list(folder) : []))
    .flatMap(({ path }) =>
      context.overlay.get(path) || context.overlay.vacated.has(path) ? [] : path,
    );
}

async function addTwins(
  context: RulePass,
  moves: readonly Transfer[],
  { twins, tiedPaths, policy }: { twins: Twin[]; tiedPaths: Set<string>; policy: ConflictPolicy },
): Promise<MovesWithTwins> {
  const { overlay, selection } = context;
  const byPath = new Map(moves.map((move) => [move.file.path, move]));
  const overwritten = new Set(moves.map(({ replaces }) => replaces));
  const ownerOf = new Map<string, string>();
  const whyBlocked = new Map<string, string>();
  const problems = new Map<string, string>();
  const following = twins.filter(({ owners }) => owners.some((owner) => byPath.has(owner)));
  const mocks = following.flatMap(({ path, isMock }) =>
    isMock && !tiedPaths.has(path) ? path : [],
  );
  const packageMocks =
    mocks.length > 0 && (await findPackageMocks(await createProjectView(context), mocks));
  const findDestinationProblem = createDestinationCheck(context);
  const stay = (path: string, why: string): void =>
    void problems.set(path, `belongs to ${ownerOf.get(path)}, but does not move with it: ${why}`);

  const added: Transfer[] = [];
  for (const twin of following) {
    const { path, owners } = twin;
    const owner = owners.find((each) => byPath.has(each)) ?? "";
    const ownerTo = byPath.get(owner)?.to ?? owner;
    const [file, to, ownTo] = [overlay.get(path), twin.pathFor(ownerTo), byPath.get(path)?.to];
    if (fitsOwner(twin, ownTo ?? path, ownerTo) && (ownTo !== undefined || to === path)) continue;
    ownerOf.set(path, owner);
    const otherOwner = owners.find((each) => twin.pathFor(byPath.get(each)?.to ?? each) !== to);
    const problem = findDestinationProblem(path, to)?.problem;
    if (!file) stay(path, `it is not in the index; ${ADVICE.stageIt}`);
    else if (ownTo !== undefined) stay(path, `the rule sends it to ${ownTo}, and not to ${to}`);
    else if (otherOwner !== undefined) stay(path, `it may belong to ${otherOwner} too`);
    else if (packageMocks && packageMocks.has(path))
      stay(path, "it may mock the package of its name");
    else if (problem) stay(path, `${to} ${problem}`);
    else if (selection.source.entryType(file.source)) {
      const reason = whyNotEditable(context, file);
      if (reason) whyBlocked.set(owner, reason);
      const mayOverwrite = policy === "overwrite" && selection.source.kind !== "index";
      added.push({ file, to, replaces: mayOverwrite ? to : undefined });
    } else {
      const why = selection.source.whyAbsent(file.source);
      if (why) stay(path, why);
    }
  }
  const all =
    added.length === 0
      ? moves
      : resolveConflicts(context, [...moves, ...added], "skip", ({ file }, reason) =>
          byPath.has(file.path) ? whyBlocked.set(file.path, reason) : stay(file.path, reason),
        );
  const touched = new Set(all.flatMap(({ file, replaces }) => [file.path, replaces]));
  for (const { path, owners } of twins) {
    const owner = owners.find((each) => overwritten.has(each));
    if (owner !== undefined && !touched.has(path))
      problems.set(path, `belongs to ${owner}, which is overwritten by another file`);
  }
  for (const path of problems.keys()) ownerOf.delete(path);
  return { moves: all, ownerOf, whyBlocked, problems };
}
