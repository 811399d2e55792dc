import { expect } from "vitest";
import type { ProgressOptions } from "../../../src/base/concurrency.js";
import { RepomendError } from "../../../src/base/errors.js";
import type { ProjectView } from "../../../src/files/sources/project-view.js";
import type { CompileContext } from "../../../src/rules/contract/kind.js";
import { symbolKind } from "../../../src/rules/symbol/kind.js";
import { applyEdits } from "../../../src/text/edits.js";
import { plainFolder } from "../../support/repo.js";

export type Texts = Record<string, string>;
export interface Options {
  once?: boolean;
  base?: string;
  root?: string;
  scope?: string[];
  progress?: ProgressOptions;
}

export function compileContext(more: Partial<CompileContext> = {}): CompileContext {
  const unused = () => {
    throw new Error("not expected");
  };
  return {
    id: "r",
    once: false,
    dir: ".",
    fail(key, problem, hint) {
      throw new RepomendError("config", `${key} ${problem}`, { hint });
    },
    readText: unused,
    importDefault: unused,
    ...more,
  };
}

/** Files that exist only in memory, over an empty folder: reading the disk would find nothing. */
function viewOf(files: Texts, root = plainFolder().root): ProjectView {
  return {
    root,
    paths: Object.keys(files).sort(),
    open: async (paths) => (path) => (paths.includes(path) ? files[path] : undefined),
    filterByLiterals: async (paths, literals) =>
      paths.filter((path) => literals.some((literal) => files[path]?.includes(literal))),
  };
}

/** Runs a rule written as "FILE OLD NEW", or as "FILE OLD" for a ban. */
export async function run(rule: string, files: Texts, options: Options = {}) {
  const [file = "", symbol = "", replace] = rule.split(" ");
  const context = compileContext({ once: options.once ?? false });
  const { project } = await symbolKind.compile({ symbol, in: file, replace }, context);
  const { root, base = "", scope, progress } = options;
  const found = await project!.find(viewOf(files, root), base, scope, progress);
  const after = { ...files };
  for (const [path, edits] of found.edits ?? []) after[path] = applyEdits(files[path]!, edits);
  return { ...found, notices: found.notices.map(({ summary }) => summary), after };
}

/**
 * Asserts every byte after a rename, and that a second run finds nothing. In the files, `§` is the
 * old name before and the new one after; `«a|b»` is `a` before and `b` after.
 */
export async function expectRename(rule: string, marked: Texts, options: Options = {}) {
  const [, symbol = "", newName = ""] = rule.split(" ");
  const side = (name: string, group: string) =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [
        path,
        text.replaceAll("§", () => name).replace(/«(.*?)\|(.*?)»/g, group),
      ]),
    );
  const { after, notices } = await run(rule, side(symbol.split(".").at(-1)!, "$1"), options);
  expect(after).toEqual(side(newName, "$2"));
  expect(await run(rule, after, options)).toMatchObject({ matches: [], notices: [] });
  return notices;
}

export async function failure(work: Promise<unknown>) {
  const error = await work.then(
    () => undefined,
    (thrown: unknown) => thrown,
  );
  expect(error).toBeInstanceOf(RepomendError);
  const { code, message, details, hint } = error as RepomendError;
  return { code, message, details, hint };
}
