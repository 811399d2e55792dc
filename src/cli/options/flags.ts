import { type Command, InvalidArgumentError, Option } from "commander";
import type { PickOptions, Scope } from "../../files/selection/scope.js";
import { type FormatName, FORMATS } from "../../report/formats.js";
import { globFromCommandLine } from "../../text/glob.js";
import { parseDuration, parseSize } from "../../text/messages/quantities.js";

export interface GlobalFlags {
  /** An absolute path, with symlinks resolved. */
  readonly cwd: string;
  readonly config?: string;
}

export interface ScopeFlags extends GlobalFlags, Omit<Scope, "cwd" | "paths" | "files"> {
  readonly filesFrom?: string;
  readonly strict?: boolean;
}

export interface SelectionFlags extends ScopeFlags, PickOptions {}

export interface ReportFlags extends ScopeFlags {
  readonly format: FormatName;
  readonly interactive?: boolean;
}

export interface RuleRunFlags extends ReportFlags {
  readonly rule?: readonly string[];
  readonly once?: boolean;
  readonly ifConfigured?: boolean;
}

export function withScopeFlags(command: Command): Command {
  return command
    .optionsGroup("Which files (by default, the tracked ones):")
    .option("--staged", "the staged content of the staged files")
    .option("--since <ref>", "files changed since the merge base with this ref")
    .option("--changed-lines", "with --staged or --since: only added or changed lines")
    .option("--untracked", "also untracked files that are not ignored")
    .option("--no-git", "all files in the folder, ignored ones too")
    .option("--files-from <file>", "a list of files, by lines or NULs; - is stdin")
    .option("--include <glob>", "only files that match (repeatable)", collectGlob)
    .option("--exclude <glob>", "leave out files that match (repeatable)", collectGlob)
    .option("--containing <text>", "only files that hold this (repeatable)", collectValue)
    .option("--lacking <text>", "only files that do not hold this (repeatable)", collectValue)
    .option("--shard <K/N>", "part K of N stable, disjoint parts", parseShard)
    .option("--strict", "fail if a file had to be skipped");
}

export function withSelectionFlags(command: Command): Command {
  const age = requireValid(parseDuration, "an age such as 30s, 10m, 3h, 2d or 1w");
  const size = requireValid(parseSize, "a size such as 500, 10k, 1M or 2G");
  const sort = new Option("--sort <key>", "order the files, ascending");
  return withScopeFlags(command)
    .option("--max-depth <n>", "only files this deep; 1 is the current folder", integerAtLeast(1))
    .option("--newer <age>", "modified within this time, such as 2d", age)
    .option("--older <age>", "last modified longer ago than this", age)
    .option("--larger <size>", "larger than this, such as 1M", size)
    .option("--smaller <size>", "smaller than this", size)
    .addOption(sort.choices(["name", "mtime", "size"]))
    .option("--reverse", "reverse the order")
    .option("--skip <n>", "leave out the first n", integerAtLeast(0))
    .option("--take <n>", "keep only the first n", integerAtLeast(0))
    .option(
      "--with <template>",
      "add each file's companion, such as {dir}/{stem}.out",
      collectGlob,
    );
}

export function withFormatFlag(command: Command): Command {
  const format = new Option("--format <name>", "how to print results");
  return command.addOption(format.choices(Object.keys(FORMATS)).default("pretty"));
}

/** Adds what `check`, `diff` and `apply` share, except the scope flags, which must come last. */
export function withRuleRunFlags(command: Command): Command {
  return withFormatFlag(command.argument("[paths...]", "files or folders, never globs"))
    .option("--rule <id>", "run only this rule (repeatable)", collectValue)
    .option("--if-configured", "pass, with a notice, where there is no config");
}

export function collectValue(value: string, earlier: readonly string[] = []): string[] {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return [...earlier, value];
}

function collectGlob(value: string, earlier?: readonly string[]): string[] {
  return collectValue(globFromCommandLine(value), earlier);
}

export function integerAtLeast(minimum: number): (text: string) => number {
  const parse = (text: string): number | undefined =>
    /^\d+$/.test(text) && Number(text) >= minimum ? Number(text) : undefined;
  return requireValid(parse, `a whole number, ${minimum} or more`);
}

function parseShard(text: string): Scope["shard"] {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!index) throw new InvalidArgumentError("Give K/N, such as 2/4.");
  return { index: Number(index), count: Number(count) };
}

function requireValid<T>(
  parse: (text: string) => T | undefined,
  expected: string,
): (text: string) => T {
  return (text) => {
    const value = parse(text);
    if (value === undefined) throw new InvalidArgumentError(`Give ${expected}.`);
    return value;
  };
}
