// Gathers how each import of one Python file has to be written after a move.
import { groupBy } from "../../../base/multimap.js";
import { boundNameOf, type ImportItem, namesOf } from "../../../syntax/python/outline.js";
import type { Span } from "../../../text/edits.js";
import { noticeAt } from "../../notices/notice.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { bindsTopName } from "./bindings.js";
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

export class ImportEdits {
  readonly update: FileUpdate = { edits: [], notices: [] };
  /** The name of each import that can follow. */
  readonly newNames = new Map<ResolvedItem, ModuleName>();
  readonly newItems = new Map<ImportItem, NewItem>();
  readonly #text: string;

  /** At first, each item is written so that it binds the name that it did, except for `import a.b`. */
  constructor(
    readonly move: PythonMove,
    readonly path: string,
  ) {
    this.#text = move.files.read(path) ?? "";
    for (const item of move.files.itemsOf(path)) this.#follow(item);
  }

  #follow(resolved: ResolvedItem): void {
    const { reference, item, isMember } = resolved;
    if (!reference) return;
    const { namer, becomesHidden } = this.move;
    const name = namer.findName(reference, !isMember);
    if (name && isSameName(name, reference)) return void this.newNames.set(resolved, name);
    if (namer.causesOf(reference).length === 0) {
      // Neither file moves, but another has come between them.
      const { file } = reference.module;
      this.newNames.set(resolved, reference);
      if (reference.isSure && file)
        this.note(item, `imports ${formatName(reference)}, which may no longer mean ${file}`);
      return;
    }
    if (!name || !reference.isSure || (!isMember && becomesHidden(reference.module)))
      return this.giveUp(resolved);
    const whole = { ...name, names: [...name.names, ...reference.rest] };
    this.newNames.set(resolved, whole);
    const text = this.#text.slice(item.start, item.end);
    if (isMember) this.newItems.set(item, { source: formatName(whole), text });
    else this.bindAs(resolved, bindsTopName(resolved) ? undefined : boundNameOf(item));
  }

  /** Writes the import of a module with its new name. Without `boundName`, it has the form `import a.b`. */
  bindAs(resolved: ResolvedItem, boundName: string | undefined): void {
    const { statement, item } = resolved;
    const name = this.newNames.get(resolved);
    if (!name) return;
    const leaf = name.names.at(-1) ?? "";
    const usesFrom = !!statement.from || (boundName === leaf && item.alias === undefined);
    const source = usesFrom ? formatName({ ...name, names: name.names.slice(0, -1) }) : "";
    const imported = source ? leaf : formatName(name);
    // `import a as a` marks a name as exported.
    const isExport = item.alias === namesOf(item.name).join(".");
    const needsAlias = boundName !== undefined && (boundName !== imported || isExport);
    this.newItems.set(item, {
      source,
      text: needsAlias ? `${imported} as ${boundName}` : imported,
    });
  }

  /** Leaves an import as it is, with a notice. */
  giveUp(resolved: ResolvedItem): void {
    const { item, reference } = resolved;
    this.newNames.delete(resolved);
    this.newItems.delete(item);
    if (!reference) return;
    const what = this.move.namer.describeMove(this.path, reference.module);
    this.note(
      item,
      `${reference.isSure ? "imports" : "may import"} ${formatName(reference)}, ${what}`,
    );
  }

  note({ start }: Span, message: string): void {
    this.update.notices.push(noticeAt("name", this.path, this.#text, start, message));
  }

  /** Adds the edits of the import statements to the update. */
  finish(): FileUpdate {
    const { files, namer } = this.move;
    for (const [statement, items] of groupBy(files.itemsOf(this.path), (item) => item.statement)) {
      const changed = items.filter(({ item }) => this.newItems.has(item));
      const causes = changed.flatMap(({ reference }) =>
        reference ? namer.causesOf(reference) : [],
      );
      for (const edit of changed.length > 0
        ? editStatement(this.#text, statement, this.newItems)
        : [])
        this.update.edits.push({ ...edit, path: this.path, causes });
    }
    return this.update;
  }
}
