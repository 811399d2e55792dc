// Advice for a command line that could not be parsed, or that the shell has probably changed.
import { existsSync, statSync } from "node:fs";
import { extname } from "node:path";
import type { CommanderError } from "commander";

const ONE_OFFS = ["replace", "rename", "move", "copy", "delete", "symbol"];

/** The names that other tools use for our commands. */
const COMMAND_SYNONYMS: Readonly<Record<string, string>> = {
  fix: "apply",
  run: "apply",
  lint: "check",
  preview: "diff",
  mv: "move",
  cp: "copy",
  rm: "delete",
  ls: "list",
  find: "list",
  sed: "replace",
  revert: "undo",
  version: "--version",
  install: "hook install",
  uninstall: "hook uninstall",
  status: "hook status",
};

/** Flags that users know from elsewhere, and the commands that they may mistakenly try them on. */
const FLAG_HINTS: readonly [flags: RegExp, commands: readonly string[], hint: string][] = [
  [/^--(write|fix)$/, ["check", "diff"], "`repomend apply` writes the fixes."],
  [/^--(write|fix)$/, ["apply", "undo"], "This command writes without it."],
  [/^(--dry-run|-n)$/, ["apply"], "`repomend diff` previews the fixes."],
  [/^(--dry-run|-n)$/, ONE_OFFS, "Drop it: without --write, the change is only shown."],
  [/^--(fix|apply|in-place|yes)$/, ONE_OFFS, "--write applies the change."],
  [/^-i$/, ["replace", "rename"], "Write --ignore-case, --interactive, or --write for sed's -i."],
  [/^-w$/, ["replace"], "Write --word or --write."],
  [/^-[Ee]$/, ["replace"], "Write --regex."],
  [/^(-[rRg]|--recursive|--global)$/, ONE_OFFS, "Drop it: every match at every depth counts."],
  [/^(-f|--force)$/, ["rename", "move", "copy"], "To replace files, add --on-conflict overwrite."],
  [/^--json$/, ["check", "diff", "apply", ...ONE_OFFS], "Write --format json."],
  [/^-/, ["exec"], "The command to run and its flags go after --, as in `repomend exec -- wc -l`."],
  [/^-v$/, [""], "Write --version."],
];

/** Returns "" if the arguments name no command. */
export function findCommandName(args: readonly string[]): string {
  const takesValue = (flag: string = ""): boolean => ["-c", "--config", "--cwd"].includes(flag);
  return args.find((arg, index) => !arg.startsWith("-") && !takesValue(args[index - 1])) ?? "";
}

/** Returns what to try next after commander has rejected the arguments. */
export function suggestUsage({ code, message }: CommanderError, args: readonly string[]): string {
  const command = findCommandName(args);
  const word = /'([^']*)'/.exec(message)?.[1] ?? "";
  const help = `\`repomend ${command && `${command} `}--help\` shows the usage.`;
  if (code === "commander.unknownCommand") {
    if (command === "hook") return "Write `repomend hook install`, `uninstall` or `status`.";
    return Object.hasOwn(COMMAND_SYNONYMS, word)
      ? `Try \`repomend ${COMMAND_SYNONYMS[word]}\`.`
      : "`repomend --help` lists the commands.";
  }
  if (code === "commander.excessArguments" && ["move", "copy", "delete"].includes(command)) {
    return "It takes one source. Quote a glob so that the shell leaves it alone, as in 'src/*.ts' or 'src/{a,b}.ts'.";
  }
  if (code !== "commander.unknownOption") return help;
  for (const [flags, commands, hint] of FLAG_HINTS)
    if (flags.test(word) && commands.includes(command)) return hint;
  return ONE_OFFS.includes(command)
    ? `${help} An argument that starts with - goes after --, and the flags before it.`
    : help;
}

/**
 * Returns a warning if the shell seems to have expanded a glob after --include or --exclude. The
 * flag then takes the first file and the others become paths, which parses without an error.
 */
export function detectExpandedGlob(args: readonly string[]): string | undefined {
  const isFile = (path: string): boolean => existsSync(path) && statSync(path).isFile();
  for (const [index, flag] of args.entries()) {
    if (flag !== "--include" && flag !== "--exclude") continue;
    const [first = "", next = ""] = args.slice(index + 1, index + 3);
    if (extname(first) === extname(next) && isFile(first) && isFile(next)) {
      return `${flag} got only ${first}, and ${next} was taken as a path to work on. If that was a glob, quote it.`;
    }
  }
  return undefined;
}
