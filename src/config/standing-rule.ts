import { posix } from "node:path";
import { RepomendError } from "../base/errors.js";
import { hasWildcard } from "../text/glob.js";

/** Where a one-off was run. Paths are as seen from the config's folder. */
export interface OneOffPlace {
  /** The current folder: "" for the config's own. */
  readonly folder: string;
  readonly paths: readonly { readonly path: string; readonly isFolder: boolean }[];
  /** These two are relative to the current folder, as they were given. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** A one-off's rule as the config has to spell it, to mean the same files from its own folder. */
export function standingRule(
  rule: Record<string, unknown>,
  place: OneOffPlace,
): Record<string, unknown> {
  const { folder } = place;
  const rebased = { ...rule };
  const under = (path: string): string => (folder ? posix.join(folder, path) : path);
  for (const key of ["in", "map", "move", "copy", "delete"]) {
    const path = rule[key];
    if (typeof path !== "string" || posix.isAbsolute(path)) continue;
    // A glob for base names means the same from anywhere, and `include` keeps it in its folder.
    rebased[key] = hasWildcard(path) && !path.includes("/") ? path : under(path);
  }
  if (typeof rule.to === "string" && folder) {
    if (/.\{(dir|path)\b/.test(rule.to))
      throw cannotSave(
        "this destination means another place from the config's folder",
        "Run it from there.",
      );
    if (!/^\{(dir|path)\}/.test(rule.to)) rebased.to = under(rule.to);
  }
  const include =
    "symbol" in rule ? place.include.map((glob) => anchored(folder, glob)) : includeOf(place);
  const exclude = place.exclude.map((glob) => anchored(folder, glob));
  return {
    ...rebased,
    ...(include.length > 0 && { include }),
    ...(exclude.length > 0 && { exclude }),
  };
}

function includeOf({ folder, paths, include }: OneOffPlace): string[] {
  const places = paths.length > 0 ? paths : [{ path: folder, isFolder: true }];
  if (include.length === 0) {
    if (places.some(({ path }) => path === "")) return [];
    return places.map(({ path, isFolder }) =>
      isFolder ? `${literal(path)}/**` : `${path.includes("/") ? "" : "./"}${literal(path)}`,
    );
  }
  const narrowed =
    paths.length > 0 &&
    (include.some((glob) => glob.includes("/")) || paths.some(({ isFolder }) => !isFolder));
  if (narrowed || include.some((glob) => glob.startsWith("!"))) {
    throw cannotSave(
      "one include list cannot say both these paths and these globs",
      "Say it with --include and --exclude alone.",
    );
  }
  return places.flatMap(({ path }) =>
    include.map((glob) =>
      glob.includes("/") || path === "" ? anchored(path, glob) : `${literal(path)}/**/${glob}`,
    ),
  );
}

function anchored(folder: string, glob: string): string {
  return folder && glob.replace(/\/$/, "").includes("/") ? posix.join(literal(folder), glob) : glob;
}

function literal(path: string): string {
  return path.replace(/[\\*?[\]{}()|]|^!/g, "\\$&");
}

export function cannotSave(reason: string, hint: string): RepomendError {
  return new RepomendError("usage", `cannot save the rule: ${reason}`, { hint });
}
