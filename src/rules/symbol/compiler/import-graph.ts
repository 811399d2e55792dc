// Which files import which, read from the text. It may find an import too many, as in a comment.
import { memoizeWeakly } from "../../../base/memoize.js";
import { addToGroup } from "../../../base/multimap.js";
import { isScriptFile, scriptLanguageOf } from "../../../project/file-kind/file-kind.js";
import type { FileHost } from "./file-host.js";
import type { ProgramLoader } from "./program.js";

const SPECIFIER =
  /(?:\b(?:from|import|module)|(?:\bimport|\brequire|[mM]ock|Actual|Module)\w*\s*\()\s*(?:(?:\/\*[^*]*(?:\*(?!\/)[^*]*)*\*\/|\/\/.*\n)\s*)*["'`]([^"'`\n]+)["'`]/g;
/** In 2,300 files, these two save over 2 seconds of CPU time compared with parsing each file. */
const MODULE_SYNTAX = /^(?:import|export)\b|\brequire\(|\bexports\b/m;
const AMBIENT_BLOCK = /\bdeclare\s+(?:global\b|module\s*["'])/;
const ASSIGNS_GLOBAL = /\b(?:globalThis|window|self|global)\.[\w$]+\s*=(?!=)/;

export interface ImportGraph {
  /** These files and all that import them, directly or not. Every file, if one declares a global. */
  findAffected(paths: Iterable<string>): Set<string>;
  /** These files and all that they import, directly or not. */
  findImported(paths: Iterable<string>): Set<string>;
}

export const importGraphOf = memoizeWeakly(({ files, resolve }: ProgramLoader): ImportGraph => {
  const [imports, importers] = [new Map<string, string[]>(), new Map<string, string[]>()];
  for (const path of files.sources) {
    const fileName = files.fileNameOf(path);
    for (const [, specifier = ""] of (files.readFile(fileName) ?? "").matchAll(SPECIFIER)) {
      const module = resolve(specifier, fileName);
      const target = module && files.pathOf(module.resolvedFileName);
      if (target === undefined) continue;
      addToGroup(imports, path, target);
      addToGroup(importers, target, path);
    }
  }
  return {
    findImported: (paths) => follow(paths, imports),
    findAffected(paths) {
      const affected = follow(paths, importers);
      const isGlobal = [...affected].some((path) => mayShareWithoutImport(files, path));
      return isGlobal ? new Set(files.sources) : affected;
    },
  };
});

function follow(start: Iterable<string>, edges: ReadonlyMap<string, string[]>): Set<string> {
  const reached = new Set(start);
  for (const path of reached) for (const next of edges.get(path) ?? []) reached.add(next);
  return reached;
}

/** True for a TypeScript file that may declare globals, or add to another module. */
export function isAmbientFile(files: FileHost, path: string): boolean {
  if (!isScriptFile(path) || scriptLanguageOf(path) === "jsx") return false;
  const text = files.textOf(path) ?? "";
  return AMBIENT_BLOCK.test(text) || !MODULE_SYNTAX.test(text);
}

function mayShareWithoutImport(files: FileHost, path: string): boolean {
  const text = files.readFile(files.fileNameOf(path)) ?? "";
  if (isScriptFile(path) && scriptLanguageOf(path) === "jsx" && ASSIGNS_GLOBAL.test(text))
    return true;
  return (
    AMBIENT_BLOCK.test(text) || !MODULE_SYNTAX.test(text) || text.includes("export as namespace")
  );
}
