// What happens when a destination is taken, or two files want the same one.
import { RepomendError } from "../../base/errors.js";
import { foldCase, foldersAbove } from "../../base/paths.js";
import type { ConflictPolicy } from "../../rules/contract/matcher.js";
import type { Rule } from "../../rules/contract/rule.js";
import { compoundExtension, pathParts } from "../../text/templates/path-template.js";
import { ADVICE } from "../file/messages.js";
import type { RulePass } from "../state/context.js";
import type { OverlayFile } from "../state/overlay.js";
import { createObstacleFinder, type Obstacle } from "./obstacles.js";

export interface Transfer {
  readonly file: OverlayFile;
  readonly to: string;
  /** The file that it overwrites. */
  readonly replaces?: string | undefined;
}

export function transferVerb(rule: Rule): "copy" | "move" {
  return rule.paths?.action === "copy" ? "copy" : "move";
}

/**
 * Gives every transfer a destination of its own, as the policy says, or throws. `onBlocked` is told
 * of each that the policy `skip` leaves out.
 */
export function resolveConflicts(
  context: RulePass,
  requested: readonly Transfer[],
  policy: ConflictPolicy,
  onBlocked: (transfer: Transfer, reason: string) => void,
): Transfer[] {
  // A file that does not move after all may be in the way of one that was to take its place.
  const mayBlockOthers = policy === "skip" && transferVerb(context.rule) === "move";
  for (let remaining = requested; ;) {
    const transfers = resolveOnce(context, remaining, policy, onBlocked);
    if (!mayBlockOthers || transfers.length === remaining.length) return transfers;
    remaining = transfers;
  }
}

function resolveOnce(
  context: RulePass,
  requested: readonly Transfer[],
  policy: ConflictPolicy,
  onBlocked: (transfer: Transfer, reason: string) => void,
): Transfer[] {
  const isCopy = transferVerb(context.rule) === "copy";
  const sourcePaths = requested.map(({ file }) => file.path);
  const obstacleAt = createObstacleFinder(context, new Set(isCopy ? [] : sourcePaths));
  const sourceFolders = new Set(sourcePaths.flatMap(foldersAbove));
  const claimedFiles = new Map<string, Transfer>();
  const claimedFolders = new Map<string, { folder: string; by: Transfer }>();
  /** An earlier transfer that takes this path, or needs a folder of it as a file or in another case. */
  const rivalFor = (to: string): Transfer | undefined => {
    const rivalsAbove = foldersAbove(to).map((folder) => {
      const other = claimedFolders.get(foldCase(folder));
      const bothExist = other && sourceFolders.has(folder) && sourceFolders.has(other.folder);
      const differsInCase = other && other.folder !== folder && !bothExist;
      return differsInCase ? other.by : claimedFiles.get(foldCase(folder));
    });
    const key = foldCase(to);
    return claimedFiles.get(key) ?? claimedFolders.get(key)?.by ?? rivalsAbove.find(Boolean);
  };
  const isFree = (to: string): boolean => !rivalFor(to) && !obstacleAt(to);

  const transfers: Transfer[] = [];
  const claim = (transfer: Transfer): void => {
    if (transfer.to !== transfer.file.path) transfers.push(transfer);
    claimedFiles.set(foldCase(transfer.to), transfer);
    for (const folder of foldersAbove(transfer.to))
      claimedFolders.set(foldCase(folder), { folder, by: transfer });
  };
  const needingSuffix: Transfer[] = [];
  for (const transfer of requested) {
    const { file, to } = transfer;
    const [rival, obstacle] = [rivalFor(to), obstacleAt(to)];
    const mayOverwrite =
      obstacle?.kind === "file" &&
      (policy === "overwrite" || transfer.replaces === obstacle.path) &&
      context.overlay.get(obstacle.path)?.readOnly !== "config";
    if (!rival && (!obstacle || mayOverwrite)) claim({ file, to, replaces: obstacle?.path });
    else if (policy === "skip") {
      const reason = obstacle ? describe(to, obstacle) : `${rival?.file.path} goes to ${rival?.to}`;
      onBlocked({ file, to }, reason);
    }
    // No file has a NUL in its name. So if that name is not free, the folder is at fault.
    else if (policy === "suffix" && isFree(`${to}\0`)) needingSuffix.push(transfer);
    else throw conflictError(context.rule, transfer, rival ?? obstacle, policy);
  }

  // Suffixes are handed out after the names that were asked for. A file keeps a suffix that it has.
  const nextNumber = new Map<string, number>();
  const presentNames = new Set(needingSuffix.map(({ file }) => file.path));
  for (const { file, to } of needingSuffix) {
    if (!isCopy && isNumberedFormOf(to, file.path) && !rivalFor(file.path)) {
      claim({ file, to: file.path });
      continue;
    }
    let number = nextNumber.get(to) ?? 1;
    let numbered: string;
    do numbered = addNumber(to, compoundExtension(to), number++);
    while (presentNames.has(numbered) || !isFree(numbered));
    nextNumber.set(to, number);
    claim({ file, to: numbered });
  }
  return transfers;
}

function addNumber(path: string, extension: string, number: number): string {
  return `${path.slice(0, path.length - extension.length)}-${number}${extension}`;
}

/** For `a.test.ts`, both `a-2.test.ts` and `a.test-2.ts` are. */
function isNumberedFormOf(to: string, path: string): boolean {
  return [compoundExtension(to), pathParts(to).ext].some((extension) => {
    const number = /-(\d+)$/.exec(path.slice(0, path.length - extension.length))?.[1];
    return number !== undefined && addNumber(to, extension, Number(number)) === path;
  });
}

function describe(to: string, { path, kind }: Obstacle): string {
  if (kind === "file for a folder") return `${path} is a file, not a folder`;
  if (kind === "folder in another case") return `its folder differs only in case from ${path}`;
  if (path !== to) return `it differs only in case from ${path}`;
  return kind === "folder" ? `${path} is a folder` : `${path} exists`;
}

function conflictError(
  rule: Rule,
  { file, to }: Transfer,
  cause: Obstacle | Transfer | undefined,
  policy: ConflictPolicy,
): RepomendError {
  const would = `rule "${rule.id}" would ${transferVerb(rule)}`;
  // A text or map rule that also renames files has no onConflict key.
  const renameOr = (policies: string): string =>
    `Rename one by hand${rule.content || policy === "suffix" ? "" : `, or ${ADVICE.setConflictPolicy} to ${policies}`}.`;
  if (cause && !("file" in cause)) {
    const canOverwrite = cause.kind === "file" && policy !== "overwrite";
    const message = `${would} ${file.path} to ${to}, but ${describe(to, cause)}`;
    return new RepomendError("conflict", message, {
      hint:
        cause.kind === "folder"
          ? "To put the file in that folder, end the destination with /."
          : renameOr(canOverwrite ? "suffix, skip or overwrite" : "skip"),
    });
  }
  if (cause?.to !== to) {
    return new RepomendError("conflict", `${would} two files to paths that collide`, {
      details: [`${cause?.file.path} → ${cause?.to}`, `${file.path} → ${to}`],
      hint: renameOr("suffix or skip"),
    });
  }
  const declared = rule.declaration.to;
  const namesOneFile = typeof declared === "string" && !/\{|(^|\/)\.{0,2}$/.test(declared);
  return new RepomendError("conflict", `${would} two files to ${to}`, {
    details: [cause.file.path, file.path],
    hint: namesOneFile
      ? "To put them in a folder, end the destination with /."
      : renameOr("suffix or skip"),
  });
}
