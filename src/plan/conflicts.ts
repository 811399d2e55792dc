import { RepomendError } from "../base/errors.js";
import { foldersAbove, foldCase } from "../base/paths.js";
import type { ConflictPolicy } from "../rules/contract/matcher.js";
import type { Rule } from "../rules/contract/rule.js";
import { compoundExtension, pathParts } from "../text/path-template.js";
import { type Obstacle, occupancy } from "./occupancy.js";
import type { OverlayFile } from "./overlay.js";
import type { Run } from "./run.js";

/** A file on its way to another path, or a copy of it. */
export interface Transfer {
  readonly file: OverlayFile;
  readonly to: string;
  /** The file that it overwrites. */
  readonly replaces?: string | undefined;
}

export interface Resolution {
  readonly transfers: readonly Transfer[];
  /** Those that `skip` left where they are, and why. */
  readonly stuck: readonly (Transfer & { readonly reason: string })[];
}

/** Gives every transfer a destination of its own, as the policy says, or refuses them all. */
export function resolveConflicts(
  run: Run,
  rule: Rule,
  wanted: readonly Transfer[],
  policy: ConflictPolicy,
): Resolution {
  const stuck: Resolution["stuck"][number][] = [];
  let going = wanted;
  for (;;) {
    const round = resolveOnce(run, rule, going, policy);
    for (const one of round.stuck) stuck.push(one);
    // A file that stays may be in the way of one that counted on its leaving.
    const settled = round.stuck.length === 0 || rule.paths?.action === "copy";
    if (settled) return { transfers: round.transfers, stuck };
    going = round.transfers;
  }
}

function resolveOnce(
  run: Run,
  rule: Rule,
  wanted: readonly Transfer[],
  policy: ConflictPolicy,
): Resolution {
  const copying = rule.paths?.action === "copy";
  const obstacleAt = occupancy(run, new Set(copying ? [] : wanted.map(({ file }) => file.path)));
  const claimed = new Map<string, Transfer>();
  const claimedFolders = new Map<string, { folder: string; by: Transfer }>();
  const present = new Set(wanted.flatMap(({ file }) => foldersAbove(file.path)));
  const rivalFor = (to: string): Transfer | undefined => {
    const above = foldersAbove(to).map((folder) => {
      const other = claimedFolders.get(foldCase(folder));
      const misspelt =
        other && other.folder !== folder && !(present.has(folder) && present.has(other.folder));
      return misspelt ? other.by : claimed.get(foldCase(folder));
    });
    return claimed.get(foldCase(to)) ?? claimedFolders.get(foldCase(to))?.by ?? above.find(Boolean);
  };
  // No suffix helps when the folder is the trouble. No file has a NUL in its name.
  const hasRoomBeside = (to: string): boolean => !rivalFor(`${to}\0`) && !obstacleAt(`${to}\0`);
  const transfers: Transfer[] = [];
  const claim = (transfer: Transfer): void => {
    if (transfer.to !== transfer.file.path) transfers.push(transfer);
    claimed.set(foldCase(transfer.to), transfer);
    for (const folder of foldersAbove(transfer.to))
      claimedFolders.set(foldCase(folder), { folder, by: transfer });
  };

  const stuck: Resolution["stuck"][number][] = [];
  const crowded: Transfer[] = [];
  for (const transfer of wanted) {
    const { file, to } = transfer;
    const rival = rivalFor(to);
    const obstacle = obstacleAt(to);
    const mayReplace = policy === "overwrite" || transfer.replaces === obstacle?.path;
    const own = obstacle && run.overlay.at(obstacle.path)?.readOnly === "config";
    if (!rival && !obstacle) claim({ file, to });
    else if (!rival && obstacle?.kind === "file" && mayReplace && !own)
      claim({ file, to, replaces: obstacle.path });
    else if (policy === "skip") {
      stuck.push({
        file,
        to,
        reason: obstacle ? describe(to, obstacle) : `${rival?.file.path} goes to ${rival?.to}`,
      });
    } else if (policy === "suffix" && hasRoomBeside(to)) {
      crowded.push(transfer);
    } else throw conflict(rule, transfer, rival ?? obstacle, policy);
  }

  // Names that were asked for outright are handed out first. A file keeps a suffix that it has.
  const nextNumber = new Map<string, number>();
  const holders = new Set(crowded.map(({ file }) => file.path));
  for (const { file, to } of crowded) {
    const extension = compoundExtension(to);
    const withNumber = (n: number): string => numbered(to, extension, n);
    if (!copying && isNumberedFormOf(to, file.path) && !rivalFor(file.path)) {
      claim({ file, to: file.path });
      continue;
    }
    let n = nextNumber.get(to) ?? 1;
    while (holders.has(withNumber(n)) || rivalFor(withNumber(n)) || obstacleAt(withNumber(n))) n++;
    nextNumber.set(to, n + 1);
    claim({ file, to: withNumber(n) });
  }
  return { transfers, stuck };
}

function numbered(path: string, extension: string, n: number): string {
  return `${path.slice(0, path.length - extension.length)}-${n}${extension}`;
}

/** Whether `path` is `to` with a number before its extension, or before the last part of that. */
function isNumberedFormOf(to: string, path: string): boolean {
  return [compoundExtension(to), pathParts(to).ext].some((extension) => {
    const n = /-(\d+)$/.exec(path.slice(0, path.length - extension.length))?.[1];
    return n !== undefined && numbered(to, extension, Number(n)) === path;
  });
}

function describe(to: string, { path, kind }: Obstacle): string {
  if (kind === "file for a folder") return `${path} is a file, not a folder`;
  if (kind === "folder in another case") return `its folder differs only in case from ${path}`;
  if (path !== to) return `it differs only in case from ${path}`;
  return kind === "folder" ? `${path} is a folder` : `${path} exists`;
}

function conflict(
  rule: Rule,
  { file, to }: Transfer,
  cause: Obstacle | Transfer | undefined,
  policy: ConflictPolicy,
): RepomendError {
  const would = `rule "${rule.id}" would ${rule.paths?.action === "copy" ? "copy" : "move"}`;
  // A text or map rule that reaches names has no such key.
  const choose = (choices: string): string =>
    rule.content || policy === "suffix"
      ? "."
      : `, or set onConflict (--on-conflict) to ${choices}.`;
  if (!cause || "file" in cause) {
    const same = cause?.to === to;
    const { to: written } = rule.declaration;
    const plain = same && typeof written === "string" && !/\{|(^|\/)\.{0,2}$/.test(written);
    return new RepomendError(
      "conflict",
      `${would} two files to ${same ? to : "paths that collide"}`,
      {
        details: same
          ? [cause.file.path, file.path]
          : [`${cause?.file.path} → ${cause?.to}`, `${file.path} → ${to}`],
        hint: plain
          ? "To put them in a folder, end the destination with /."
          : `Rename one by hand${choose("suffix or skip")}`,
      },
    );
  }
  return new RepomendError(
    "conflict",
    `${would} ${file.path} to ${to}, but ${describe(to, cause)}`,
    {
      hint:
        cause.kind === "folder"
          ? "To put the file in that folder, end the destination with /."
          : `Rename one by hand${choose(cause.kind === "file" && policy !== "overwrite" ? "suffix, skip or overwrite" : "skip")}`,
    },
  );
}
