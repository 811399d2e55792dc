import { type Command, InvalidArgumentError, Option } from "commander";
import { realFolder } from "../files/disk/run-location.js";
import type { PickOptions, Scope } from "../files/selection/scope.js";
import { type FormatName, FORMATS } from "../report/formats.js";
import { globFromCommandLine } from "../text/glob.js";
import { parseDuration, parseSize } from "../text/quantities.js";

export interface GlobalFlags {
  /** Absolute and real. */
  readonly cwd: string;
  readonly config?: string;
}

export interface ScopeFlags extends GlobalFlags, Omit<Scope, "cwd" | "paths" | "files"> {
  readonly filesFrom?: string;
  readonly strict?: boolean;
}

export interface ReportFlags extends ScopeFlags {
  readonly format: FormatName;
}

export interface RuleRunFlags extends ReportFlags {
  readonly rule?: readonly string[];
  readonly once?: boolean;
  readonly ifConfigured?: boolean;
}

export interface SelectionFlags extends ScopeFlags, PickOptions {}

export function repeatable(value: string, earlier: readonly string[] = []): string[] {
  if (value === "") throw new InvalidArgumentError("It must not be empty.");
  return [...earlier, value];
}

function repeatableGlob(value: string, earlier?: readonly string[]): string[] {
  return repeatable(globFromCommandLine(value), earlier);
}

/** Without this, `--save --write` would save a rule named `--write`. */
export function ruleId(value: string): string {
  if (value.startsWith("-")) throw new InvalidArgumentError("Give the rule an id first.");
  return value;
}

function parsed<T>(parse: (text: string) => T | undefined, form: string): (text: string) => T {
  return (text) => {
    const value = parse(text);
    if (value === undefined) throw new InvalidArgumentError(`Give ${form}.`);
    return value;
  };
}

export function wholeNumber(least: number): (text: string) => number {
  const parse = (text: string): number | undefined =>
    /^\d+$/.test(text) && Number(text) >= least ? Number(text) : undefined;
  return parsed(parse, `a whole number, ${least} or more`);
}

const age = parsed(parseDuration, "an age such as 30s, 10m, 3h, 2d or 1w");
const size = parsed(parseSize, "a size such as 500, 10k, 1M or 2G");
const shard = parsed((text) => {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  return index ? { index: Number(index), count: Number(count) } : undefined;
}, "K/N, such as 2/4");

export function withScope(command: Command): Command {
  return command
    .optionsGroup("Which files (by default, the tracked ones):")
    .option("--staged", "the staged content of the staged files")
    .option("--since <ref>", "files changed since the merge base with this ref")
    .option("--changed-lines", "with --staged or --since: only added or changed lines")
    .option("--untracked", "also untracked files that are not ignored")
    .option("--no-git", "all files in the folder, ignored ones too")
    .option("--files-from <file>", "a list of files, by lines or NULs; - is stdin")
    .option("--include <glob>", "only files that match (repeatable)", repeatableGlob)
    .option("--exclude <glob>", "leave out files that match (repeatable)", repeatableGlob)
    .option("--containing <text>", "only files that hold this (repeatable)", repeatable)
    .option("--lacking <text>", "only files that do not hold this (repeatable)", repeatable)
    .option("--shard <K/N>", "part K of N stable, disjoint parts", shard)
    .option("--strict", "fail if a file had to be skipped");
}

export function withSelection(command: Command): Command {
  return withScope(command)
    .option("--max-depth <n>", "only files this deep; 1 is the current folder", wholeNumber(1))
    .option("--newer <age>", "modified within this time, such as 2d", age)
    .option("--older <age>", "last modified longer ago than this", age)
    .option("--larger <size>", "larger than this, such as 1M", size)
    .option("--smaller <size>", "smaller than this", size)
    .addOption(
      new Option("--sort <key>", "order the files, ascending").choices(["name", "mtime", "size"]),
    )
    .option("--reverse", "reverse the order")
    .option("--skip <n>", "leave out the first n", wholeNumber(0))
    .option("--take <n>", "keep only the first n", wholeNumber(0))
    .option(
      "--with <template>",
      "add each file's companion, such as {dir}/{stem}.out",
      repeatableGlob,
    );
}

export function withFormat(command: Command): Command {
  return command.addOption(
    new Option("--format <name>", "how to print results")
      .choices(Object.keys(FORMATS))
      .default("pretty"),
  );
}

export function examples(...lines: string[]): string {
  return `\nExamples:\n${lines.map((line) => `  repomend ${line}`).join("\n")}`;
}

/** Hands a command its arguments and flags, and takes what it returns for the exit code. */
export function runs<Flags>(
  command: Command,
  load: () => Promise<(args: string[], flags: Flags) => Promise<number>>,
): Command {
  return command.action(async () => {
    const flags = command.optsWithGlobals<{ cwd?: string }>();
    const run = await load();
    process.exitCode ||= await run(command.args, { ...flags, cwd: realFolder(flags.cwd) } as Flags);
  });
}
