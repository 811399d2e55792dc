// Rewrites one Python file's imports, and the dotted names that depend on them.
import { groupBy } from "../../../base/multimap.js";
import { folderOf, isWithin, stripFolder } from "../../../base/paths.js";
import {
  boundNameOf,
  type ImportItem,
  isPythonName,
  namesOf,
} from "../../../syntax/python/outline.js";
import type { Span } from "../../../text/edits.js";
import { noticeAt } from "../../notices/notice.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { bindsTopName, type ModuleBinding, type ModuleUse } from "./bindings.js";
import type { PythonModule } from "./module-index.js";
import { formatName, isSameName, type ModuleName, type ModuleNamer } from "./new-names.js";
import type { PythonFiles, ResolvedItem } from "./python-files.js";
import { editStatement, type NewItem } from "./statements.js";

export interface PythonMove {
  readonly files: PythonFiles;
  readonly namer: ModuleNamer;
  /** Whether another file may reach `name` through the file at `path`. */
  readonly isPassedOn: (path: string, name: string) => boolean;
  /** Whether the module's package, afterwards, gives the module's name to something else. */
  readonly becomesHidden: (module: PythonModule) => boolean;
}

export class FileRewriter {
  readonly #update: FileUpdate = { edits: [], notices: [] };
  readonly #text: string;
  /** The name of each import that can follow. */
  readonly #newNames = new Map<ResolvedItem, ModuleName>();
  readonly #newItems = new Map<ImportItem, NewItem>();
  /** The names that the file uses, or is about to. */
  readonly #takenNames: Set<string>;

  constructor(
    private readonly move: PythonMove,
    private readonly path: string,
  ) {
    this.#text = move.files.read(path) ?? "";
    const used = move.files.outlineOf(path).uses.map(([first]) => first?.text ?? "");
    this.#takenNames = new Set([
      ...used,
      ...move.files.itemsOf(path).map(({ item }) => boundNameOf(item)),
    ]);
  }

  rewrite(bindings: readonly ModuleBinding[]): FileUpdate {
    const { files, namer } = this.move;
    const items = files.itemsOf(this.path);
    for (const item of items) this.#nameItem(item);
    for (const binding of bindings)
      if (binding.items.every((item) => this.#newNames.has(item))) this.#followBinding(binding);
    for (const [statement, own] of groupBy(items, (item) => item.statement)) {
      const changed = own.filter(({ item }) => this.#newItems.has(item));
      if (changed.length === 0) continue;
      const causes = changed.flatMap(({ reference }) =>
        reference ? namer.causesOf(reference) : [],
      );
      for (const edit of editStatement(this.#text, statement, this.#newItems))
        this.#update.edits.push({ ...edit, path: this.path, causes });
    }
    return this.#update;
  }

  /** Finds an item's new name. Until its binding is looked at, the item keeps the name that it binds. */
  #nameItem(resolved: ResolvedItem): void {
    const { reference, item, isMember } = resolved;
    if (!reference) return;
    const name = this.move.namer.findName(reference, !isMember);
    if (name && isSameName(name, reference)) return void this.#newNames.set(resolved, name);
    if (this.move.namer.causesOf(reference).length === 0) {
      this.#newNames.set(resolved, reference);
      const message = `imports ${formatName(reference)}, which may no longer mean ${reference.module.file}`;
      if (reference.isSure && reference.module.file)
        this.#update.notices.push(noticeAt("name", this.path, this.#text, item.start, message));
      return;
    }
    if (!name || !reference.isSure || (!isMember && this.move.becomesHidden(reference.module)))
      return this.#report(
        item,
        reference.isSure ? "imports" : "may import",
        formatName(reference),
        reference.module,
      );
    this.#newNames.set(resolved, name);
    const whole = { ...name, names: [...name.names, ...reference.rest] };
    const written = this.#text.slice(item.start, item.end);
    if (isMember) this.#newItems.set(item, { source: formatName(whole), text: written });
    else this.#writeItem(resolved, whole, bindsTopName(resolved) ? undefined : boundNameOf(item));
  }

  #writeItem(
    { statement, item }: ResolvedItem,
    name: ModuleName,
    boundName: string | undefined,
  ): void {
    const leaf = name.names.at(-1);
    const usesFrom = !!statement.from || (boundName === leaf && item.alias === undefined);
    const source = usesFrom ? formatName({ ...name, names: name.names.slice(0, -1) }) : "";
    const imported = source ? (leaf ?? "") : formatName(name);
    // `import a as a` marks a name as exported.
    const isExport = item.alias === namesOf(item.name).join(".");
    const needsAlias = boundName !== undefined && (boundName !== imported || isExport);
    this.#newItems.set(item, {
      source,
      text: needsAlias ? `${imported} as ${boundName}` : imported,
    });
  }

  #followBinding(binding: ModuleBinding): void {
    const { name, items, reference, uses } = binding;
    const own = this.move.namer.findName(reference, true);
    const isTop = items.length > 0 && items.every(bindsTopName);
    const newNames = items.map((item) => this.#newNames.get(item)?.names ?? []);
    let prefix: string | undefined = name;
    if (items.length === 0) {
      const isChild = own?.level === 1 && own.names.length === 1;
      prefix =
        isChild && (own.names[0] === name || this.#claim(binding, own.names))
          ? own.names[0]
          : undefined;
    } else if (isTop && newNames.some(([top]) => top !== name)) {
      const isLoneModule =
        items.every(({ item }) => item.name.length === 1) && own?.names.at(-1) === name;
      const tops = newNames.map(([top = ""]) => top);
      const reachesAll = uses.every((use) =>
        tops.includes(this.#absoluteNameOf(binding, use)?.[0] ?? ""),
      );
      if (!isLoneModule && reachesAll && this.#claim(binding, tops)) {
        for (const use of uses) this.#replace(binding, use, this.#absoluteNameOf(binding, use));
        return;
      }
      if (!this.#keepTopName(binding, own)) prefix = undefined;
    } else if (
      !isTop &&
      own &&
      items.every(({ statement, item }) => statement.from && !item.alias)
    ) {
      const leaf = own.names.at(-1) ?? name;
      if (leaf !== name && !this.#isInString(name) && this.#claim(binding, [leaf])) {
        prefix = leaf;
        for (const item of items) this.#writeItem(item, this.#newNames.get(item) ?? own, leaf);
      }
    } else if (items.some(bindsTopName) && newNames.some(([top]) => top !== name)) {
      if (!this.#keepTopName(binding, own)) prefix = undefined;
    }
    const isAbsolute =
      isTop && newNames.some(([top]) => top === name) && own?.names.join(".") !== name;
    for (const use of uses) {
      const names = isAbsolute
        ? this.#absoluteNameOf(binding, use)
        : this.#nameUnder(binding, use, prefix);
      this.#replace(binding, use, isAbsolute && names?.[0] !== name ? undefined : names);
    }
  }

  /** Makes `import a.b` go on binding `a`, although that now has another name. */
  #keepTopName({ name, items }: ModuleBinding, own: ModuleName | undefined): boolean {
    for (const resolved of items.filter(bindsTopName)) {
      const [newName, newItem] = [this.#newNames.get(resolved), this.#newItems.get(resolved.item)];
      if (!newName || !newItem || newName.names[0] === name) continue;
      if (resolved.item.name.length === 1) this.#writeItem(resolved, newName, name);
      else if (
        !own ||
        (this.#takenNames.has(newName.names[0] ?? "") && !this.#importsTop(newName.names[0]))
      ) {
        this.#newItems.delete(resolved.item);
        const { reference } = resolved;
        if (reference)
          this.#report(resolved.item, "imports", formatName(reference), reference.module);
      } else {
        const kept = formatName(own) === name ? name : `${formatName(own)} as ${name}`;
        this.#newItems.set(resolved.item, { source: "", text: `${newItem.text}, ${kept}` });
      }
    }
    return own !== undefined;
  }

  /** Says whether a binding can give up its name for these, and reserves them if so. */
  #claim({ name, mayBeRebound, items }: ModuleBinding, wanted: readonly string[]): boolean {
    const isTop = items.some(bindsTopName);
    const isFree = (one: string): boolean =>
      one === name || !this.#takenNames.has(one) || (isTop && this.#importsTop(one));
    const isPassedOn = items.length > 0 && this.move.isPassedOn(this.path, name);
    if (mayBeRebound || isPassedOn || !wanted.every(isFree)) return false;
    for (const one of wanted) this.#takenNames.add(one);
    return true;
  }

  /** Whether the file has `import name` or `import name.x`, which stays as it is. */
  #importsTop(name: string | undefined): boolean {
    const items = this.move.files
      .itemsOf(this.path)
      .filter(({ item }) => boundNameOf(item) === name);
    return (
      items.length > 0 &&
      items.every((one) => bindsTopName(one) && this.#newNames.get(one)?.names[0] === name)
    );
  }

  /** A quoted annotation, a doctest or `__all__` may use a name. */
  #isInString(name: string): boolean {
    const use = new RegExp(String.raw`^${name}$|(?<![\w./])${name}\.\w`);
    return this.move.files.outlineOf(this.path).strings.some(({ text }) => use.test(text));
  }

  #absoluteNameOf(
    { reference }: ModuleBinding,
    { module, name, length }: ModuleUse,
  ): readonly string[] | undefined {
    return this.move.namer.findName({ ...reference, module, names: namesOf(name.slice(0, length)) })
      ?.names;
  }

  /** The names that lead to a use's module from the binding, which is now called `prefix`. */
  #nameUnder(
    { reference }: ModuleBinding,
    use: ModuleUse,
    prefix: string | undefined,
  ): string[] | undefined {
    const [outer, inner] = [reference.module, use.module].map(
      (one) => this.move.namer.moduleAfter(one)?.base,
    );
    if (prefix === undefined || outer === undefined || inner === undefined) return undefined;
    if (use.length === 1) return [prefix];
    const names = isWithin(outer, folderOf(inner)) ? stripFolder(outer, inner).split("/") : [""];
    return names.every(isPythonName) ? [prefix, ...names] : undefined;
  }

  #replace(binding: ModuleBinding, use: ModuleUse, names: readonly string[] | undefined): void {
    const written = namesOf(use.name.slice(0, use.length)).join(".");
    if (names?.join(".") === written) return;
    const span = { start: use.name[0]?.start ?? 0, end: use.name[use.length - 1]?.end ?? 0 };
    const causes = this.move.namer.causesOf({ ...binding.reference, module: use.module });
    // `import a.b` leaves little doubt about `a.b`, even if `a` is also passed around.
    const isImported = binding.items.some(({ reference }) => reference?.module === use.module);
    const isSure = binding.reference.isSure && (!binding.mayBeRebound || isImported);
    if (names && isSure && !this.move.becomesHidden(use.module))
      this.#update.edits.push({ ...span, path: this.path, text: names.join("."), causes });
    else if (causes.length > 0)
      this.#report(span, isSure ? "uses" : "may use", written, use.module);
  }

  #report({ start }: Span, verb: string, written: string, module: PythonModule): void {
    const message = `${verb} ${written}, ${describeMove(this.move.namer, this.path, module)}`;
    this.#update.notices.push(noticeAt("name", this.path, this.#text, start, message));
  }
}

export function describeMove(
  namer: ModuleNamer,
  importer: string,
  { base, file }: PythonModule,
): string {
  const [from, to] =
    file === undefined ? [base, namer.folderAfter(base)] : [file, namer.pathAfter(file)];
  return from === to
    ? `which is ${from || "the root"}, and that name may not reach it from ${namer.pathAfter(importer)}`
    : `but ${from} moves to ${to}`;
}
