import { statSync } from "node:fs";
import { extname } from "node:path";

const ONE_OFFS = ["replace", "rename", "move", "copy", "delete", "symbol"];

/** What other tools call a command. */
const COMMANDS: Readonly<Record<string, string>> = {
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

/** Flags that other tools or other commands have, the commands that they are tried on, and the answer. */
const FLAGS: readonly [flags: RegExp, on: readonly string[], hint: string][] = [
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

/** The command that a line names; empty if it names none. */
export function commandIn(args: readonly string[]): string {
  const takesValue = (at: number): boolean => ["-c", "--config", "--cwd"].includes(args[at] ?? "");
  return args.find((arg, at) => !arg.startsWith("-") && !takesValue(at - 1)) ?? "";
}

/** The next step after a line that could not be parsed. */
export function usageHint(
  { code, message }: { readonly code: string; readonly message: string },
  args: readonly string[],
): string {
  const command = commandIn(args);
  const word = /'([^']*)'/.exec(message)?.[1] ?? "";
  const help = `\`repomend ${command && `${command} `}--help\` shows the usage.`;
  if (code === "commander.unknownCommand") {
    if (command === "hook") return "Write `repomend hook install`, `uninstall` or `status`.";
    return Object.hasOwn(COMMANDS, word)
      ? `Try \`repomend ${COMMANDS[word]}\`.`
      : "`repomend --help` lists the commands.";
  }
  if (code === "commander.excessArguments" && ["move", "copy", "delete"].includes(command)) {
    return "It takes one source. Quote a glob so that the shell leaves it alone, as in 'src/*.ts' or 'src/{a,b}.ts'.";
  }
  if (code !== "commander.unknownOption") return help;
  const known = FLAGS.find(([flags, on]) => flags.test(word) && on.includes(command));
  if (known) return known[2];
  return ONE_OFFS.includes(command)
    ? `${help} An argument that starts with - goes after --, and the flags before it.`
    : help;
}

/** An unquoted glob leaves its first file with the flag and the others as paths, which is valid. */
export function expandedGlob(args: readonly string[]): string | undefined {
  const isFile = (path: string): boolean => {
    try {
      return statSync(path).isFile();
    } catch {
      return false;
    }
  };
  for (const [at, flag] of args.entries()) {
    if (flag !== "--include" && flag !== "--exclude") continue;
    const [first = "", next = ""] = args.slice(at + 1, at + 3);
    if (extname(first) === extname(next) && isFile(first) && isFile(next)) {
      return `${flag} got only ${first}, and ${next} was taken as a path to work on. If that was a glob, quote it.`;
    }
  }
  return undefined;
}
