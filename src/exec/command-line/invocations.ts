import { splitByCost, splitEvenly } from "../../base/batches.js";
import { RepomendError } from "../../base/errors.js";
import { groupBy } from "../../base/multimap.js";
import { baseName, folderOf, hasRawBytes } from "../../base/paths.js";
import { parseTemplate, type PathTemplate } from "../../text/templates/path-template.js";
import type { CommandLineLimit } from "./length-limit.js";

export interface Invocation {
  readonly argv: readonly string[];
  /** Where it runs, relative to the starting folder; "" for that folder itself. */
  readonly folder: string;
  /** Splits the work into two shorter commands, for when the system rejects this one as too long. */
  readonly halve?: () => Invocation[];
}

interface InvocationOptions {
  readonly command: readonly string[];
  readonly files: readonly string[];
  readonly jobs: number;
  readonly perDir: boolean;
  readonly limit: CommandLineLimit;
}

/** A command line with undefined wherever the list of files goes. */
type PartialArgv = (string | undefined)[];

const FILES = "{files}";

export function planInvocations(options: InvocationOptions): Invocation[] {
  const { command, files, perDir, jobs } = options;
  if (!command[0] || command[0] === FILES) {
    throw new RepomendError("usage", "exec has no command to run", {
      hint: "Put one after --, as in: repomend exec -- wc -l",
    });
  }
  const args = command.map((source, index) =>
    source === FILES ? undefined : parseArgument(source, index === 0, perDir),
  );
  const render = (path: string, n: number): PartialArgv =>
    args.map((arg) => arg?.render({ path, n }));
  // With --per-dir, tokens such as {dir} are the same for all files of a folder. The command runs
  // once for each file only if two files of one folder would give different command lines.
  const isPerFile = perDir
    ? render("d/a.b", 1).join("\0") !== render("d/x.y", 1).join("\0")
    : args.some((arg) => arg?.hasTokens);
  if (isPerFile)
    return files.map((path, index) => createInvocation(render(path, index + 1), [path], perDir));
  const groups = perDir ? [...groupBy(files, folderOf).values()] : splitEvenly(files, jobs);
  return groups.flatMap((group, index) => {
    const argv = render(group[0] ?? "", index + 1);
    if (!perDir && !command.includes(FILES)) argv.push(undefined);
    return splitToFit(argv, group, options).map((batch) => createInvocation(argv, batch, perDir));
  });
}

function parseArgument(source: string, isProgram: boolean, perDir: boolean): PathTemplate {
  // With --per-dir the command runs in the file's folder, where the file's path is just its name.
  const adjusted = perDir ? source.replace(/(?<![${])\{path(?=[|}])/g, "{name") : source;
  const template = parseTemplate(adjusted, { lenient: true });
  const startsWithToken = template.hasTokens && /^\{[^{]/.test(source);
  const startsWithPath = /^\{(?:path|dir|name)\}/.test(source);
  return {
    ...template,
    render(values) {
      const word = template.render(values);
      if (!startsWithToken) return word;
      // A bare name would be looked up on the PATH, and run some other program of that name.
      if (isProgram && !word.includes("/")) return `./${word}`;
      return startsWithPath || word.startsWith("-") ? disambiguatePath(word) : word;
    },
  };
}

/** Adds `./` if programs would read the path as an option, an editor command or an argument file. */
function disambiguatePath(path: string): string {
  return /^[-+@]/.test(path) ? `./${path}` : path;
}

function toFileArgument(path: string, perDir: boolean): string {
  return disambiguatePath(perDir ? baseName(path) : path);
}

function splitToFit(argv: PartialArgv, files: string[], options: InvocationOptions): string[][] {
  const { limit, perDir } = options;
  const listCount = argv.filter((word) => word === undefined).length;
  if (listCount === 0) return [files];
  const budget = argv.reduce((left, word) => left - limit.costOf(word ?? ""), limit.budget);
  const costOf = (path: string): number => listCount * limit.costOf(toFileArgument(path, perDir));
  // A name that is not UTF-8 cannot be passed. It gets its own batch, so that only it fails.
  const passable = files.filter((path) => !hasRawBytes(path));
  return [
    ...splitByCost(passable, budget, costOf),
    ...files.filter(hasRawBytes).map((path) => [path]),
  ];
}

function createInvocation(argv: PartialArgv, files: string[], perDir: boolean): Invocation {
  const halve = (): Invocation[] =>
    splitEvenly(files, 2).map((half) => createInvocation(argv, half, perDir));
  return {
    argv: argv.flatMap((word) => word ?? files.map((path) => toFileArgument(path, perDir))),
    folder: perDir ? folderOf(files[0] ?? "") : "",
    halve: files.length > 1 && argv.includes(undefined) ? halve : undefined,
  };
}
