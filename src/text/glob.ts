import picomatch from "picomatch";
import { baseName } from "../base/paths.js";

export type PathFilter = (path: string) => boolean;

/** For globs from a project's files: V8 aborts when it compiles the regex for thousands of nested braces. */
export const MAX_GLOB_LENGTH = 1000;

export function hasWildcard(pattern: string): boolean {
  return /[*?]|\[.+\]|\{.*(,|\.\.).*\}|[@+!]\(/.test(pattern);
}

function toRegex(pattern: string, capture: boolean): RegExp {
  const glob = pattern
    .replace(/^\.?\/+/, "")
    // Parentheses are part of a name, as in `(auth)/page.tsx`, unless they make an extglob.
    .replace(
      /(\\.|[@+!*?]\([^)]*\))|[()|]/g,
      (match, kept: string | undefined) => kept ?? `\\${match}`,
    );
  // The flag lets a wildcard match a line feed in a name.
  return picomatch.makeRe(glob, {
    dot: true,
    flags: "s",
    nonegate: true,
    posix: true,
    windows: false,
    fastpaths: false,
    capture,
  });
}

/** A glob without a slash is matched against base names, at any depth. */
function selectPathPart(pattern: string): (path: string) => string {
  return pattern.includes("/") ? (path) => path : baseName;
}

function compileGlob(pattern: string): PathFilter {
  const bare = pattern.replace(/\/+$/, "");
  if (bare === "." || bare === "") return () => true;
  const regex = toRegex(bare, false);
  const partToMatch = selectPathPart(bare);
  if (bare === pattern && hasWildcard(pattern)) return (path) => regex.test(partToMatch(path));
  // A plain name, or one that ends in a slash, also stands for the files in such a folder.
  const inside = toRegex(bare.includes("/") ? `${bare}/**` : `**/${bare}/**`, false);
  return (path) => regex.test(partToMatch(path)) || inside.test(path);
}

/** The filter accepts a path that any glob matches. A later `!glob` takes paths out again. */
export function createGlobMatcher(patterns: readonly string[]): PathFilter {
  const globs = patterns.map((pattern) => {
    const negated = /^!(?!\()/.test(pattern);
    return { negated, test: compileGlob(negated ? pattern.slice(1) : pattern) };
  });
  const onlyNegations = globs.length > 0 && globs.every(({ negated }) => negated);
  return (path) => {
    const last = globs.findLast(({ test }) => test(path));
    return last ? !last.negated : onlyNegations;
  };
}

export function createGlobFilter(
  include: readonly string[],
  exclude: readonly string[],
): PathFilter {
  if (include.length + exclude.length === 0) return () => true;
  const [included, excluded] = [createGlobMatcher(include), createGlobMatcher(exclude)];
  return (path) => (include.length === 0 || included(path)) && !excluded(path);
}

export interface CapturingGlob {
  readonly wildcards: number;
  /** What each wildcard matched. An earlier `*` takes as much as it can. */
  match(path: string): string[] | undefined;
}

export function createCapturingGlob(pattern: string): CapturingGlob {
  // picomatch's `*` is lazy, and it captures neither `?` nor a negated class.
  const source = toRegex(pattern, true)
    .source.replaceAll("([^/]*?)", "([^/]*)")
    .replace(/(?<!\\)\[\^[^\]]*\](?!\*)/g, "($&)");
  const regex = new RegExp(source, "s");
  const partToMatch = selectPathPart(pattern);
  return {
    wildcards: (new RegExp(`${regex.source}|`).exec("")?.length ?? 1) - 1,
    match: (path) => {
      const [whole, ...parts] = regex.exec(partToMatch(path)) ?? [];
      return whole === undefined ? undefined : parts.map((part) => part ?? "");
    },
  };
}

/**
 * Converts a glob from the command line to a config's form. On a Windows command line, a backslash
 * separates folders. In a config it escapes the next character, on every system.
 */
export function globFromCommandLine(typed: string): string {
  return process.platform === "win32" ? typed.replaceAll("\\", "/") : typed;
}
