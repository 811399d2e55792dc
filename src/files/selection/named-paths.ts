import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { foldersAbove, isWithin, pathUnder } from "../../base/paths.js";
import { hasWildcard } from "../../text/glob.js";
import { statPath } from "../disk/access.js";
import type { RunLocation } from "../disk/run-location.js";
import type { Scope } from "./scope.js";

/** The files and folders that a user named, from the root. */
export interface NamedPaths {
  readonly files: ReadonlySet<string>;
  readonly folders: ReadonlySet<string>;
}

export function isNamed({ files, folders }: NamedPaths, path: string): boolean {
  if (files.has(path) || folders.has("")) return true;
  if (folders.size === 0) return false;
  return folders.has(path) || foldersAbove(path).some((folder) => folders.has(folder));
}

/** Makes a path from the user relative to the root. Returns undefined if it lies outside. */
function toRootRelative({ root, cwd }: RunLocation, input: string): string | undefined {
  const absolute = resolve(cwd, input);
  const direct = pathUnder(root, absolute);
  if (direct !== undefined || !existsSync(absolute)) return direct;
  // The repository itself may have been reached through a link.
  const real = join(realpathSync.native(dirname(absolute)), basename(absolute));
  return pathUnder(root, real) ?? pathUnder(root, realpathSync.native(absolute));
}

function hintForMissing({ root }: RunLocation, input: string): string {
  if (hasWildcard(input)) return "Paths are literal. For a glob, use --include.";
  if (input.startsWith("--")) return "Flags go before --.";
  return existsSync(resolve(root, input))
    ? "Paths start at the current folder, not at the repository's root."
    : "Check its spelling.";
}

/** Sorts the paths that the user named into files and folders. Returns undefined if none are named. */
export function resolveNamedPaths(
  location: RunLocation,
  scope: Scope,
  context: {
    readonly boundary: string;
    /** These count as existing, whatever the disk holds. */
    readonly staged: ReadonlySet<string> | undefined;
    readonly respell: (path: string) => string;
    /** Whether git has a file at or under the path. */
    readonly isTracked: (path: string) => boolean;
    readonly skip: (path: string, reason: string) => void;
  },
): NamedPaths | undefined {
  if (!scope.paths?.length && !scope.files) return undefined;
  const [files, folders] = [new Set<string>(), new Set<string>()];
  const add = (input: string, isFromList: boolean): void => {
    const typedPath = input === "" ? undefined : toRootRelative(location, input);
    const path = typedPath && context.respell(typedPath);
    const isInGitFolder = /(^|\/)\.git(\/|$)/i.test(path ?? "");
    if (path === undefined || !isWithin(context.boundary, path) || isInGitFolder) {
      const usesGit = location.repository && scope.git !== false;
      const place = usesGit ? "the repository's files" : "the current folder";
      throw new RepomendError("usage", `the path "${input}" is outside ${place}`, {
        hint: "Run repomend where the files are, or point --cwd there.",
      });
    }
    const stats = statPath(location.root, path);
    if (context.staged?.has(path) || (stats && !stats.isDirectory())) files.add(path);
    else if (stats || [...(context.staged ?? [])].some((file) => isWithin(path, file)))
      folders.add(path);
    else if (isFromList) context.skip(path, "it is listed, but does not exist");
    else {
      throw new RepomendError("usage", `the path ${input} does not exist`, {
        hint: context.isTracked(path)
          ? "Git tracks it, but it is deleted from the disk, or outside the sparse checkout."
          : hintForMissing(location, input),
      });
    }
  };
  for (const input of scope.paths ?? []) add(input, false);
  for (const input of scope.files ?? []) add(input, true);
  return { files, folders };
}
