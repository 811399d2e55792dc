import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname } from "node:path";
import { expect } from "vitest";
import type { ProjectView } from "../../src/files/sources/project-view.js";
import { followRelocations } from "../../src/imports/index.js";
import type { Relocation } from "../../src/imports/index.js";
import { applyEdits } from "../../src/text/edits.js";
import { plainFolder } from "../support/repo.js";

export type Texts = Record<string, string>;

export interface ViewOptions {
  /** Whether the files are on disk, or only in the view, as under `--staged`. */
  onDisk?: boolean;
  /** Files on disk that the view leaves out. */
  ignored?: Texts;
  /** Links on disk, such as an install makes in node_modules, each with the folder it leads to. */
  links?: Texts;
}

/** A temporary folder that holds these files and links. */
export function folderWith(files: Texts, links: Texts = {}) {
  const disk = plainFolder(files);
  for (const [link, target] of Object.entries(links)) {
    for (const path of [dirname(link), target]) mkdirSync(disk.path(path), { recursive: true });
    symlinkSync(disk.path(target), disk.path(link), "junction");
  }
  return disk;
}

/** A view of these files, which notes the ones that were read. */
export function viewOf(files: Texts, { onDisk = false, ignored = {}, links }: ViewOptions = {}) {
  const folder = folderWith({ ...ignored, ...(onDisk ? files : {}) }, links);
  const textOf = (path: string) => (onDisk ? readFileSync(folder.path(path), "utf8") : files[path]);
  const read = new Set<string>();
  const view: ProjectView = {
    root: folder.root,
    paths: Object.keys(files).sort(),
    open: async (paths) => {
      const opened = new Set(paths);
      return (path) => {
        if (!opened.has(path)) throw new Error(`${path} was not opened`);
        read.add(path);
        return textOf(path);
      };
    },
    filterByLiterals: async (paths, literals) =>
      paths.filter((path) => literals.some((literal) => textOf(path)?.includes(literal))),
  };
  return { view, read };
}

export const moves = (pairs: Texts): Relocation[] =>
  Object.entries(pairs).map(([from, to]) => ({ from, to, copy: false }));

export const copies = (pairs: Texts): Relocation[] =>
  Object.entries(pairs).map(([from, to]) => ({ from, to, copy: true }));

/** The pairs that take each file of one folder to another. */
export const folder = (files: Texts, from: string, to: string): Texts =>
  Object.fromEntries(
    Object.keys(files)
      .filter((path) => path.startsWith(`${from}/`))
      .map((path) => [path, to + path.slice(from.length)]),
  );

/** Carries the relocations out. `changed` holds the edited files, by their new paths. */
export async function relocate(files: Texts, relocations: Relocation[], options?: ViewOptions) {
  const { view, read } = viewOf(files, options);
  const { edits, notices } = await followRelocations(view, relocations);
  const moved = new Set(relocations.filter(({ copy }) => !copy).map(({ from }) => from));
  const staying = Object.keys(files).filter((path) => !moved.has(path));
  const after: Texts = {};
  const changed: Texts = {};
  for (const { from, to, copy } of [
    ...staying.map((path) => ({ from: path, to: path, copy: false })),
    ...relocations,
  ]) {
    const own = edits.filter(
      (edit) => edit.path === from && edit.copyTo === (copy ? to : undefined),
    );
    after[to] = applyEdits(files[from] ?? "", own);
    if (own.length > 0) changed[to] = after[to];
  }
  return { after, changed, edits, notices: notices.map(({ summary }) => summary), read };
}

export const json = (value: unknown) => JSON.stringify(value);
export const tsconfig = (compilerOptions: object, rest: object = {}) =>
  json({ compilerOptions, ...rest });

/**
 * Asserts every byte after a move, and returns the notices. In the files, `«a|b»` is `a` before and
 * `b` after. A pair whose first path ends in `/` moves a folder.
 */
export async function expectMove(marked: Texts, pairs: Texts, options?: ViewOptions) {
  const side = (group: string) =>
    Object.fromEntries(
      Object.entries(marked).map(([path, text]) => [path, text.replace(/«(.*?)\|(.*?)»/gs, group)]),
    );
  const files = side("$1");
  const all: Texts = {};
  for (const [from, to] of Object.entries(pairs))
    Object.assign(all, from.endsWith("/") ? folder(files, from.slice(0, -1), to) : { [from]: to });
  const { after, notices } = await relocate(files, moves(all), options);
  const expected = Object.entries(side("$2")).map(([path, text]) => [all[path] ?? path, text]);
  expect(after).toEqual(Object.fromEntries(expected));
  return notices;
}
