import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { foldersAbove, isWithin, pathUnder } from "../../base/paths.js";
import { hasWildcard } from "../../text/glob.js";
import { statPath } from "../disk/access.js";
import { type RunLocation } from "../disk/run-location.js";
import type { Scope } from "./scope.js";

/** The files and folders that a user named, from the root. */
export interface NamedPaths {
  readonly files: ReadonlySet<string>;
  readonly folders: ReadonlySet<string>;
}

export function isNamed({ files, folders }: NamedPaths, path: string): boolean {
  if (files.has(path) || folders.has("")) return true;
  return (
    folders.size > 0 && (folders.has(path) || foldersAbove(path).some((one) => folders.has(one)))
  );
}

/** A path as the user gave it, from the root; nothing when it lies outside. */
export function fromRoot({ root, cwd }: RunLocation, given: string): string | undefined {
  const absolute = resolve(cwd, given);
  const direct = pathUnder(root, absolute);
  if (direct !== undefined || !existsSync(absolute)) return direct;
  // The repository itself may have been reached through a link.
  const real = join(realpathSync.native(dirname(absolute)), basename(absolute));
  return pathUnder(root, real) ?? pathUnder(root, realpathSync.native(absolute));
}

function hintForMissing({ root }: RunLocation, given: string): string {
  if (hasWildcard(given)) return "Paths are literal. For a glob, use --include.";
  if (given.startsWith("--")) return "Flags go before --.";
  return existsSync(resolve(root, given))
    ? "Paths start at the current folder, not at the repository's root."
    : "Check its spelling.";
}

/** `staged` lists what exists in the index, whatever the disk holds. */
export function resolveNamed(
  location: RunLocation,
  scope: Scope,
  context: {
    readonly boundary: string;
    readonly staged: ReadonlySet<string> | undefined;
    readonly respell: (path: string) => string;
    /** Whether git has a file at or under the path. */
    readonly isTracked: (path: string) => boolean;
    readonly skip: (path: string, reason: string) => void;
  },
): NamedPaths | undefined {
  if (!scope.paths?.length && !scope.files) return undefined;
  const [files, folders] = [new Set<string>(), new Set<string>()];
  const add = (given: string, listed: boolean): void => {
    const typed = given === "" ? undefined : fromRoot(location, given);
    const path = typed && context.respell(typed);
    if (
      path === undefined ||
      !isWithin(context.boundary, path) ||
      /(^|\/)\.git(\/|$)/i.test(path)
    ) {
      const place =
        location.repository && scope.git !== false
          ? "the repository's files"
          : "the current folder";
      throw new RepomendError("usage", `the path "${given}" is outside ${place}`, {
        hint: "Run repomend where the files are, or point --cwd there.",
      });
    }
    const stats = statPath(location.root, path);
    if (context.staged?.has(path) || (stats && !stats.isDirectory())) files.add(path);
    else if (stats || [...(context.staged ?? [])].some((one) => isWithin(path, one)))
      folders.add(path);
    else if (listed) context.skip(path, "it is listed, but does not exist");
    else {
      throw new RepomendError("usage", `the path ${given} does not exist`, {
        hint: context.isTracked(path)
          ? "Git tracks it, but it is deleted from the disk, or outside the sparse checkout."
          : hintForMissing(location, given),
      });
    }
  };
  for (const given of scope.paths ?? []) add(given, false);
  for (const given of scope.files ?? []) add(given, true);
  return { files, folders };
}
