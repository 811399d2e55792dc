// Rewrites one Python file: its imports, and the dotted names that depend on them.
import { folderOf, isWithin, stripFolder } from "../../../base/paths.js";
import { boundNameOf, isPythonName, namesOf } from "../../../syntax/python/outline.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { bindsTopName, type ModuleBinding, type ModuleUse } from "./bindings.js";
import { ImportEdits, type PythonMove } from "./import-edits.js";
import { formatName } from "./new-names.js";

interface FileRewrite {
  readonly imports: ImportEdits;
  /** The names that the file uses, or is about to. */
  readonly taken: Set<string>;
}

export function rewriteFile(
  move: PythonMove,
  path: string,
  bindings: readonly ModuleBinding[],
): FileUpdate {
  const imports = new ImportEdits(move, path);
  const used = move.files.outlineOf(path).uses.map(([first]) => first?.text ?? "");
  const bound = move.files.itemsOf(path).map(({ item }) => boundNameOf(item));
  const file = { imports, taken: new Set([...used, ...bound]) };
  for (const binding of bindings) {
    if (binding.items.some(bindsTopName)) followTopName(file, binding);
    else if (binding.items.every((item) => imports.newNames.has(item)))
      followOwnName(file, binding);
  }
  return imports.finish();
}

/** For a name that stands for the very module that is imported. It becomes the module's new name where that is safe. */
function followOwnName(file: FileRewrite, binding: ModuleBinding): void {
  const { imports } = file;
  const { name, items, reference } = binding;
  const own = imports.move.namer.findName(reference, true);
  const leaf = own?.names.at(-1) ?? name;
  let prefix: string | undefined = name;
  if (items.length === 0) {
    // A package's `__init__` has a submodule under that module's own name, and no other.
    const isChild = own?.level === 1 && own.names.length === 1;
    prefix = isChild && claimNames(file, binding, [leaf]) ? leaf : undefined;
  } else if (leaf !== name && items.every(({ statement, item }) => statement.from && !item.alias)) {
    if (!isInString(imports, name) && claimNames(file, binding, [leaf])) prefix = leaf;
    for (const item of items) imports.bindAs(item, prefix);
  }
  for (const use of binding.uses)
    replaceUse(imports, binding, use, nameUnder(imports, binding, use, prefix));
}

/** For the `a` of `import a.b`. */
function followTopName(file: FileRewrite, binding: ModuleBinding): void {
  const { imports } = file;
  const { name, items, uses, reference } = binding;
  const listTops = (): string[] =>
    items.map((item) => imports.newNames.get(item)?.names[0] ?? name);
  const absoluteNameOf = ({
    module,
    name: written,
    length,
  }: ModuleUse): readonly string[] | undefined =>
    imports.move.namer.findName({ ...reference, module, names: namesOf(written.slice(0, length)) })
      ?.names;
  const own = imports.move.namer.findName(reference, true);
  const isLoneModule =
    items.every(({ item }) => item.name.length === 1) && own?.names.at(-1) === name;
  const tops = listTops();
  const spellsInFull =
    tops.every((top) => top === name) ||
    (!isLoneModule &&
      items.every((item) => bindsTopName(item) && imports.newNames.has(item)) &&
      uses.every((use) => tops.includes(absoluteNameOf(use)?.[0] ?? "")) &&
      claimNames(file, binding, tops));

  // Otherwise the file goes on binding `a`, even if that module now has another name.
  for (const item of spellsInFull ? [] : items.filter(bindsTopName)) {
    const [top = name] = imports.newNames.get(item)?.names ?? [];
    const written = imports.newItems.get(item.item)?.text;
    if (top === name) continue;
    if (item.item.name.length === 1) imports.bindAs(item, name);
    else if (!own || !isFree(file, top, true)) imports.giveUp(item);
    else {
      const kept = formatName(own) === name ? name : `${formatName(own)} as ${name}`;
      imports.newItems.set(item.item, { source: "", text: `${written}, ${kept}` });
    }
  }
  const isStuck = items.some((item) => !imports.newNames.has(item));
  const reachable = listTops().filter((_, at) => spellsInFull || items[at]?.item.name.length !== 1);
  for (const use of uses) {
    const absolute = absoluteNameOf(use);
    const inFull = reachable.includes(absolute?.[0] ?? "") ? absolute : undefined;
    const names = spellsInFull ? inFull : (nameUnder(imports, binding, use, name) ?? inFull);
    // The uses of an import that has a notice need none of their own.
    if (names || !isStuck) replaceUse(imports, binding, use, names);
  }
}

/** Says whether a binding can give up its name for these, and reserves them if so. */
function claimNames(file: FileRewrite, binding: ModuleBinding, wanted: readonly string[]): boolean {
  const { name, mayBeRebound, items } = binding;
  if (wanted.every((one) => one === name)) return true;
  const { move, path } = file.imports;
  if (mayBeRebound || (items.length > 0 && move.isPassedOn(path, name))) return false;
  if (!wanted.every((one) => one === name || isFree(file, one, items.some(bindsTopName))))
    return false;
  for (const one of wanted) file.taken.add(one);
  return true;
}

/** A top-level package may share its name with another import of it. */
function isFree({ imports, taken }: FileRewrite, name: string, isTop: boolean): boolean {
  if (!taken.has(name)) return true;
  const others = imports.move.files
    .itemsOf(imports.path)
    .filter(({ item }) => boundNameOf(item) === name);
  const keepsName = others.every(
    (one) => bindsTopName(one) && imports.newNames.get(one)?.names[0] === name,
  );
  return isTop && others.length > 0 && keepsName;
}

/** A quoted annotation, a doctest or `__all__` may use a name. */
function isInString({ move, path }: ImportEdits, name: string): boolean {
  const use = new RegExp(String.raw`^${name}$|(?<![\w./])${name}\.\w`);
  return move.files.outlineOf(path).strings.some(({ text }) => use.test(text));
}

/** The names that lead to a use's module from the binding, which is now called `prefix`. */
function nameUnder(
  { move }: ImportEdits,
  { reference }: ModuleBinding,
  use: ModuleUse,
  prefix: string | undefined,
): string[] | undefined {
  const [outer, inner] = [reference.module, use.module].map(
    (one) => move.namer.moduleAfter(one)?.base,
  );
  if (prefix === undefined || outer === undefined || inner === undefined) return undefined;
  if (use.length === 1) return [prefix];
  const names = isWithin(outer, folderOf(inner)) ? stripFolder(outer, inner).split("/") : [""];
  return names.every(isPythonName) ? [prefix, ...names] : undefined;
}

function replaceUse(
  imports: ImportEdits,
  binding: ModuleBinding,
  use: ModuleUse,
  names: readonly string[] | undefined,
): void {
  const { namer, becomesHidden } = imports.move;
  const written = namesOf(use.name.slice(0, use.length)).join(".");
  if (names?.join(".") === written) return;
  const span = { start: use.name[0]?.start ?? 0, end: use.name[use.length - 1]?.end ?? 0 };
  const causes = namer.causesOf({ ...binding.reference, module: use.module });
  // `import a.b` leaves little doubt about `a.b`, even if `a` is also passed around.
  const isImported = binding.items.some(({ reference }) => reference?.module === use.module);
  const isSure = binding.reference.isSure && (!binding.mayBeRebound || isImported);
  // A package is loaded with its submodules, but not once its `__init__` has left them.
  const isLoaded = isImported || !namer.leavesSubmodules(use.module);
  if (names && isSure && isLoaded && !becomesHidden(use.module))
    imports.update.edits.push({ ...span, path: imports.path, text: names.join("."), causes });
  else if (causes.length > 0)
    imports.note(
      span,
      `${isSure ? "uses" : "may use"} ${written}, ${namer.describeMove(imports.path, use.module)}`,
    );
}
