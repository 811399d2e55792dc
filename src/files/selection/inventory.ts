import { type ErrorCode, RepomendError } from "../../base/errors.js";
import { once } from "../../base/memoize.js";
import { listChangedFiles, listChangedLines } from "../../git/changes.js";
import { listIndex, listUntracked, refuseUnmerged } from "../../git/listing.js";
import type { Repository } from "../../git/repository.js";
import { listIncomingCommits, findMergeBase } from "../../git/revisions.js";
import { viaSimpleGit } from "../../git/run.js";
import { respellUntracked } from "../disk/index-spelling.js";
import type { RunLocation } from "../disk/run-location.js";
import { isWideEncoding } from "../encodings/encoding.js";
import type { SourceFile } from "../sources/source.js";
import type { LoadedText } from "../sources/texts.js";
import type { Scope } from "./scope.js";

export interface ChangedLines {
  readonly isNewPath: boolean;
  /** The added or changed lines, sorted. Absent when all of them are. */
  readonly lines: readonly number[] | undefined;
}

/** The files that a run can see, before paths and globs narrow them. */
export interface Inventory {
  /** The files that the scope selects: the tracked, the staged or the changed ones. */
  readonly candidates: readonly SourceFile[];
  /** Every tracked file; without git, every file. */
  readonly tracked: () => Promise<readonly SourceFile[]>;
  readonly untracked: () => Promise<readonly string[]>;
  /** Under `staged`, the paths whose staged state a fix may change. */
  readonly staged?: ReadonlySet<string>;
  /** Under `changedLines`. A file that it does not list is new throughout. */
  readonly changedLines?: ReadonlyMap<string, ChangedLines>;
}

/** Returns undefined if the run does not use git. It needs no config, so it can run while one loads. */
export async function listInventory(
  { repository }: RunLocation,
  scope: Scope,
): Promise<Inventory | undefined> {
  checkScope(scope, repository);
  if (!repository || scope.git === false) return undefined;
  const tracked = once(async () =>
    (await listIndex(repository)).map((entry) => ({ path: entry.path, entry })),
  );
  const untracked = once(async () => {
    if (scope.staged) return [];
    const [indexed, paths] = await Promise.all([tracked(), listUntracked(repository)]);
    return respellUntracked(repository.root, indexed, paths);
  });
  const listExtra = async (): Promise<SourceFile[]> =>
    scope.untracked ? (await untracked()).map((path) => ({ path })) : [];
  if (!scope.staged && scope.since === undefined) {
    const [indexed, extra] = await Promise.all([tracked(), listExtra()]);
    return { candidates: extra.length > 0 ? [...indexed, ...extra] : indexed, tracked, untracked };
  }

  const staged = scope.staged ?? false;
  // In a merge, a file is the committer's own work only if it differs from every side.
  const bases =
    scope.since === undefined
      ? [undefined, ...(await listIncomingCommits(repository))]
      : [await findMergeBase(repository, scope.since)];
  const context = scope.since === undefined ? repository : viaSimpleGit(repository);
  const targets = bases.map((base) => ({ staged, base }));
  const [[ours = [], ...others], lines, extra] = await Promise.all([
    Promise.all(targets.map((target) => listChangedFiles(context, target))),
    scope.changedLines
      ? Promise.all(targets.map((target) => listChangedLines(context, target)))
      : [],
    listExtra(),
  ]);
  if (staged) refuseUnmerged(ours);
  const sides = others.map((files) => new Map(files.map((file) => [file.path, file])));
  const changed = ours.filter(
    ({ path, deleted }) => !deleted && sides.every((side) => side.has(path)),
  );

  const changedLines = new Map<string, ChangedLines>();
  for (const { path, added } of scope.changedLines ? changed : []) {
    const [first, ...rest] = lines.map((side) => side.get(path)).filter((list) => !!list);
    const sets = rest.map((list) => new Set(list));
    changedLines.set(path, {
      isNewPath: added && sides.every((side) => side.get(path)?.added),
      lines: first?.filter((line) => sets.every((set) => set.has(line))),
    });
  }
  const paths = new Set(changed.map(({ path }) => path));
  const candidates = staged
    ? changed.map((entry) => ({ path: entry.path, entry }))
    : [...(await tracked()).filter(({ path }) => paths.has(path)), ...extra];
  return { candidates, tracked, untracked, changedLines, staged: staged ? paths : undefined };
}

/**
 * Converts git's line numbers to those of the decoded text. Git ends a line at every byte 0x0A, which
 * in UTF-16 and UTF-32 may be part of any character.
 */
export function toTextLineNumbers(
  gitLines: readonly number[],
  { bytes, encoding, convertedByGit }: LoadedText,
): readonly number[] {
  if (convertedByGit || !isWideEncoding(encoding)) return gitLines;
  const width = /32|4/.test(encoding.name) ? 4 : 2;
  const textLines = [1];
  for (let at = bytes.indexOf(10), line = 1; at !== -1; at = bytes.indexOf(10, at + 1)) {
    const unit = bytes.subarray(at - (at % width), at - (at % width) + width);
    if (unit.filter(Boolean).length === 1) line++;
    textLines.push(line);
  }
  return gitLines.flatMap((line) => textLines[line - 1] ?? []);
}

/** Refuses flags that contradict each other, or that need a repository where there is none. */
function checkScope(scope: Scope, repository: Repository | undefined): void {
  const refuse = (message: string, hint: string, code: ErrorCode = "usage"): never => {
    throw new RepomendError(code, message, { hint });
  };
  const gitFlag = scope.staged ? "--staged" : scope.since === undefined ? undefined : "--since";
  if (gitFlag && scope.git === false)
    refuse(`${gitFlag} cannot go with --no-git`, "Drop one of them.");
  if (gitFlag && !repository) {
    const hint = `Run it inside a repository, or drop ${gitFlag}.`;
    refuse(`${gitFlag} needs git, and this is not a git repository`, hint, "git");
  }
  if (scope.changedLines && !gitFlag)
    refuse("--changed-lines needs something to compare with", "Add --staged or --since REF.");
  if (scope.staged && scope.untracked) {
    const hint = "Stage the files with `git add`, or drop --staged.";
    refuse("--staged cannot go with --untracked", hint);
  }
  const { index = 1, count = 1 } = scope.shard ?? {};
  if (!(Number.isInteger(index) && Number.isInteger(count) && index >= 1 && index <= count))
    refuse(`there is no shard ${index}/${count}`, "Give K/N, with K from 1 to N.");
}
