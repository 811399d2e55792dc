import { RepomendError } from "../base/errors.js";
import { baseName, folderOf, hasRawBytes } from "../base/paths.js";
import { parseTemplate, type TemplateValues } from "../text/path-template.js";
import { type LineLimit, packed, spread } from "./batches.js";

/** One run of the command. */
export interface Invocation {
  readonly argv: readonly string[];
  /** Where it runs, as seen from the starting folder; "" for that folder itself. */
  readonly folder: string;
  /** The selected files that it stands for. */
  readonly files: readonly string[];
  /** The same work as two shorter commands, should the system find this one too long. */
  readonly halve?: () => Invocation[];
}

export interface Layout {
  readonly command: readonly string[];
  readonly files: readonly string[];
  readonly jobs: number;
  readonly perDir: boolean;
  readonly limit: LineLimit;
}

const FILES = "{files}";
/** What programs take for an option, an editor command or a file of arguments. */
const NOT_READ_AS_PATH = /^[-+@]/;

interface Argument {
  readonly hasTokens: boolean;
  /** Nothing stands for `{files}`. */
  render(values: TemplateValues): string | undefined;
}

/** Every command to run for a selection, in order. */
export function layOut(layout: Layout): Invocation[] {
  const { command, files, perDir } = layout;
  if (!command[0] || command[0] === FILES) {
    throw new RepomendError("usage", "exec has no command to run", {
      hint: "Put one after --, as in: repomend exec -- wc -l",
    });
  }
  const args = command.map((source, index) => parseArgument(source, index === 0, perDir));
  const wordsFor = (path: string, n: number): Words => args.map((arg) => arg.render({ path, n }));
  // In a folder, {dir} and {parent} have one value; only a part of the name calls for a run a file.
  const perFile = perDir
    ? wordsFor("d/a.b", 1).join("\0") !== wordsFor("d/x.y", 1).join("\0")
    : args.some((arg) => arg.hasTokens);
  if (perFile) {
    return files.map((path, index) => invocation(wordsFor(path, index + 1), [path], perDir));
  }
  const groups = perDir ? byFolder(files) : spread(files, layout.jobs);
  return groups.flatMap((group, index) => {
    const words = wordsFor(group[0] ?? "", index + 1);
    if (!perDir && !command.includes(FILES)) words.push(undefined);
    return batched(words, group, layout).map((batch) => invocation(words, batch, perDir));
  });
}

/** A command line with a gap wherever the files go. */
type Words = (string | undefined)[];

function parseArgument(source: string, isProgram: boolean, perDir: boolean): Argument {
  if (source === FILES) return { hasTokens: false, render: () => undefined };
  // A path must lead to the file from where the command runs.
  const local = perDir ? source.replace(/(?<![${])\{path(?=[|}])/g, "{name") : source;
  const template = parseTemplate(local, { lenient: true });
  const opensWithToken = template.hasTokens && /^\{[^{]/.test(source);
  const opensWithPath = /^\{(?:path|dir|name)\}/.test(source);
  return {
    hasTokens: template.hasTokens,
    render(values) {
      const word = template.render(values);
      if (!opensWithToken) return word;
      // A bare name would be looked up on the PATH, and run some other program of that name.
      if (isProgram && !word.includes("/")) return `./${word}`;
      return opensWithPath || word.startsWith("-") ? asOperand(word) : word;
    },
  };
}

function asOperand(path: string): string {
  return NOT_READ_AS_PATH.test(path) ? `./${path}` : path;
}

function operandOf(path: string, perDir: boolean): string {
  return asOperand(perDir ? baseName(path) : path);
}

function byFolder(files: readonly string[]): string[][] {
  const folders = new Map<string, string[]>();
  for (const path of files) {
    const group = folders.get(folderOf(path));
    if (group) group.push(path);
    else folders.set(folderOf(path), [path]);
  }
  return [...folders.values()];
}

function batched(words: Words, files: string[], { limit, perDir }: Layout): string[][] {
  const gaps = words.filter((word) => word === undefined).length;
  if (gaps === 0) return [files];
  const room = words.reduce((left, word) => left - limit.cost(word ?? ""), limit.room);
  const cost = (path: string): number => gaps * limit.cost(operandOf(path, perDir));
  // A name that cannot be passed goes alone, so that it takes no other file down with it.
  const passable = files.filter((path) => !hasRawBytes(path));
  return [...packed(passable, room, cost), ...files.filter(hasRawBytes).map((path) => [path])];
}

function invocation(words: Words, files: readonly string[], perDir: boolean): Invocation {
  const divisible = files.length > 1 && words.includes(undefined);
  return {
    argv: words.flatMap((word) => word ?? files.map((path) => operandOf(path, perDir))),
    folder: perDir ? folderOf(files[0] ?? "") : "",
    files,
    ...(divisible && {
      halve: () => spread(files, 2).map((half) => invocation(words, half, perDir)),
    }),
  };
}
