import { posix } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { hasWildcard } from "../../text/glob.js";

/** The files that a one-off command was run on. Paths are relative to the config's folder. */
interface OneOffScope {
  /** The current folder: "" for the config's own. */
  readonly folder: string;
  readonly paths: readonly { readonly path: string; readonly isFolder: boolean }[];
  /** These two are relative to the current folder, as they were typed. */
  readonly include: readonly string[];
  readonly exclude: readonly string[];
}

/** Rewrites the paths and globs of a one-off rule to mean the same files from the config's folder. */
export function rebaseRule(
  rule: Record<string, unknown>,
  scope: OneOffScope,
): Record<string, unknown> {
  const { folder } = scope;
  const rebased = { ...rule };
  const rebasePath = (path: string): string => (folder ? posix.join(folder, path) : path);
  for (const key of ["in", "map", "move", "copy", "delete"]) {
    const path = rule[key];
    if (typeof path !== "string" || posix.isAbsolute(path)) continue;
    // A glob without a slash matches base names anywhere, and `include` limits it to the folder.
    rebased[key] = hasWildcard(path) && !path.includes("/") ? path : rebasePath(path);
  }
  for (const key of ["given", "using"].filter((name) => rule[name] && folder)) {
    rebased[key] = [rule[key]]
      .flat()
      .map((statement) =>
        String(statement).replace(/(?<=["'])\.\.?(?:\/[^"']*)?(?=["'])/g, (specifier) =>
          rebasePath(specifier).replace(/^(?!\.\.?(?:\/|$))/, "./"),
        ),
      );
  }
  if (typeof rule.to === "string" && folder) {
    const reason = "this destination means another place from the config's folder";
    if (/.\{(dir|path)\b/.test(rule.to)) throw cannotSaveError(reason, "Run it from there.");
    if (!/^\{(dir|path)\}/.test(rule.to)) rebased.to = rebasePath(rule.to);
  }
  const include =
    "symbol" in rule ? scope.include.map((glob) => rebaseGlob(folder, glob)) : buildInclude(scope);
  const exclude = scope.exclude.map((glob) => rebaseGlob(folder, glob));
  return {
    ...rebased,
    ...(include.length > 0 && { include }),
    ...(exclude.length > 0 && { exclude }),
  };
}

function buildInclude({ folder, paths, include }: OneOffScope): string[] {
  const targets = paths.length > 0 ? paths : [{ path: folder, isFolder: true }];
  if (include.length === 0) {
    if (targets.some(({ path }) => path === "")) return [];
    return targets.map(({ path, isFolder }) =>
      isFolder ? `${escapeGlob(path)}/**` : `${path.includes("/") ? "" : "./"}${escapeGlob(path)}`,
    );
  }
  const isNarrowedTwice =
    paths.length > 0 &&
    (include.some((glob) => glob.includes("/")) || paths.some(({ isFolder }) => !isFolder));
  if (isNarrowedTwice || include.some((glob) => glob.startsWith("!"))) {
    const reason = "one include list cannot say both these paths and these globs";
    throw cannotSaveError(reason, "Say it with --include and --exclude alone.");
  }
  return targets.flatMap(({ path }) =>
    include.map((glob) =>
      glob.includes("/") || path === "" ? rebaseGlob(path, glob) : `${escapeGlob(path)}/**/${glob}`,
    ),
  );
}

function rebaseGlob(folder: string, glob: string): string {
  return folder && glob.replace(/\/$/, "").includes("/")
    ? posix.join(escapeGlob(folder), glob)
    : glob;
}

function escapeGlob(path: string): string {
  return path.replace(/[\\*?[\]{}()|]|^!/g, "\\$&");
}

export function cannotSaveError(reason: string, hint: string): RepomendError {
  return new RepomendError("usage", `cannot save the rule: ${reason}`, { hint });
}
