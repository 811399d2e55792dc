// Names the places where a string or a config file spells a module's dotted name.
import { baseName, folderOf } from "../../../base/paths.js";
import { boundNameOf } from "../../../syntax/python/outline.js";
import type { Span } from "../../../text/edits.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import { isSameName, type ModuleNamer } from "./new-names.js";
import type { ModuleReference, PythonFiles } from "./python-files.js";

/** `a.b.c`, and then `:function` or ` import name`. */
const DOTTED =
  /(?<![\p{L}\w./\\@-])([\p{L}_][\p{L}\w]*(?:\.[\p{L}_][\p{L}\w]*)*)(?![\p{L}\w/-])(?=(?::| import )(\w+)|)/gu;
/** What comes before a name that is surely a module's. */
const NAMES_MODULE =
  /(?:\s-m\s+|--cov[= ]|(?:^|>>> |["'`;]\s*|\n\s*)(?:import|from) |automodule:: |(?:import_module|__import__|importorskip|find_spec|run_module)\(\s*["']|sys\.modules\[["']|(?:INSTALLED_APPS|packages|py[-_]modules|pytest_plugins|include|source)\s*\+?=\s*[[(][^\])]*["'])$/;

/** Looks in these spans of a file's text. */
export function checkModuleNames(
  files: PythonFiles,
  namer: ModuleNamer,
  path: string,
  spans: readonly Span[],
): MoveNotice[] {
  const text = files.read(path) ?? "";
  return spans.flatMap((span) =>
    [...text.slice(span.start, span.end).matchAll(DOTTED)].flatMap(
      ({ index, 1: dotted = "", 2: member }) => {
        const start = span.start + index;
        const names = [...dotted.split("."), ...(member ? [member] : [])];
        const found = files.index.resolve(path, names);
        const [top] = found?.modules ?? [];
        if (!found || !top) return [];
        const modules = [top, ...files.followAttributes(top, names.slice(1))];
        const module = modules.at(-1) ?? top;
        const isPrefix =
          modules.length === names.length &&
          /^\.(?:["'{]|%[s(])/.test(text.slice(start + dotted.length).slice(0, 3));
        const child = isPrefix && namer.findDeparture(module.base);
        if (child && !hasMoved(namer, module))
          return noticeAt(
            "name",
            path,
            text,
            start,
            `computes a module's name in ${dotted}, but ${child.from} moves to ${child.to}`,
          );
        if (!hasMoved(namer, module)) return [];
        const { root, isSure } = found;
        const reference = {
          importer: path,
          module,
          root,
          isSure,
          level: 0,
          names: names.slice(0, modules.length),
          rest: [],
        };
        const isModule =
          modules.length > 1 ||
          isPrefix ||
          (!!module.file && files.namesIn(module.file).has(names[1] ?? "")) ||
          NAMES_MODULE.test(text.slice(Math.max(0, start - 2000), start));
        return isModule ? report(namer, reference, text, start, dotted) : [];
      },
    ),
  );
}

/** A package's `__init__` may name its submodules in `__all__`, and any file may load one as ".name". */
export function checkRelativeNames(
  files: PythonFiles,
  namer: ModuleNamer,
  path: string,
): MoveNotice[] {
  const text = files.read(path) ?? "";
  const isInit = baseName(path).startsWith("__init__.");
  const bound = new Set(files.itemsOf(path).map(({ item }) => boundNameOf(item)));
  return files.outlineOf(path).strings.flatMap(({ start, text: string }) => {
    const [, dots = "", dotted] = /^(\.*)(\w+(?:\.\w+)*)$/.exec(string) ?? [];
    if (dotted === undefined) return [];
    const isLoaded = /import_module\(\s*.$/.test(text.slice(Math.max(0, start - 40), start));
    if (
      dots ? !isInit && !isLoaded : !isInit || bound.has(dotted) || files.namesIn(path).has(dotted)
    )
      return [];
    const level = dots.length || 1;
    const root = files.index.packageAbove(path, level)?.base ?? folderOf(path);
    const modules = files.index.descend(root, dotted.split("."));
    const [module, names] = [modules.at(-1), dotted.split(".").slice(0, modules.length)];
    if (!module || (!dots && dotted.split(".").length > modules.length)) return [];
    return report(
      namer,
      { importer: path, module, root, level, names, rest: [], isSure: true },
      text,
      start,
      string,
    );
  });
}

function hasMoved(namer: ModuleNamer, module: ModuleReference["module"]): boolean {
  return namer.moduleAfter(module)?.base !== module.base;
}

function report(
  namer: ModuleNamer,
  reference: ModuleReference,
  text: string,
  start: number,
  written: string,
): MoveNotice[] {
  const name = namer.findName(reference);
  if (name && isSameName(name, reference)) return [];
  const { importer, module } = reference;
  return [
    noticeAt(
      "name",
      importer,
      text,
      start,
      `names ${written}, ${namer.describeMove(importer, module)}`,
    ),
  ];
}
