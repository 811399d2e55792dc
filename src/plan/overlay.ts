import { RepomendError } from "../base/errors.js";
import { isInNodeModules } from "../base/paths.js";
import { copyIfShared } from "../files/disk/access.js";
import type { Encoding, NotText } from "../files/encodings/encoding.js";
import type { Selection } from "../files/select.js";
import type { SourceFile } from "../files/sources/source.js";
import { openTexts } from "../files/sources/texts.js";
import type { Rule } from "../rules/contract/rule.js";
import { Draft } from "./draft.js";
import type { FileContent, Rewrite } from "./types/plan.js";

/** A file as the rules so far have left it. */
export interface OverlayFile {
  /** Where its bytes come from; for a copy, the file that was copied. */
  readonly source: SourceFile;
  /** Its path before the run; for a copy, where it was made. */
  readonly firstPath: string;
  readonly copy: boolean;
  path: string;
  deleted: boolean;
  /** Rules look at it. References in other files still follow a move. */
  inScope: boolean;
  /** Why it must stay as it is, whatever it refers to. */
  readOnly?: "untracked" | "config" | undefined;
  /** Held once it is edited, and else only while it is in use. */
  draft?: Draft | undefined;
  /** What is left of the draft once no rule can touch the file again. */
  rewrite?: Rewrite | undefined;
  /** The indexes of the rules whose literals it may hold. Absent when that has to be found out. */
  hits?: readonly number[] | undefined;
  /** The last change to it. */
  changed?: { readonly pass: number; readonly rule: Rule };
}

export type DraftLoader = (file: OverlayFile) => Draft | NotText;

/** The repository in memory: rules change this, and never the disk. */
export class Overlay {
  readonly files: OverlayFile[] = [];
  readonly #byPath = new Map<string, OverlayFile>();
  readonly #vacated = new Set<string>();
  readonly #selection: Selection;
  readonly #ownFiles: ReadonlySet<string>;
  readonly #encodingFor: (path: string) => Encoding | undefined;
  #widened = false;

  constructor(
    selection: Selection,
    ownFiles: ReadonlySet<string>,
    encodingFor: (path: string) => Encoding | undefined,
  ) {
    this.#selection = selection;
    this.#ownFiles = ownFiles;
    this.#encodingFor = encodingFor;
    for (const file of selection.files) this.#add(file, true);
  }

  #add(source: SourceFile, inScope: boolean): OverlayFile {
    const { path } = source;
    const own = this.#ownFiles.has(path);
    const file: OverlayFile = {
      source,
      firstPath: path,
      copy: false,
      path,
      deleted: false,
      inScope: inScope && !own,
      readOnly: own ? "config" : undefined,
    };
    this.files.push(file);
    this.#byPath.set(path, file);
    return file;
  }

  /** Takes in the rest of the repository, which rules about paths and symbols need to see. */
  async widen(): Promise<void> {
    if (this.#widened) return;
    this.#widened = true;
    const { inventory } = this.#selection;
    const [tracked, untracked] = await Promise.all([inventory.tracked(), inventory.untracked()]);
    for (const file of tracked) if (!this.#byPath.has(file.path)) this.#add(file, false);
    for (const path of untracked) {
      if (this.#byPath.has(path) || isInNodeModules(path)) continue;
      this.#add({ path }, false).readOnly ??= "untracked";
    }
  }

  /** The file at a path. Call `widen` first: one that is still unknown is taken for untracked. */
  adopt(path: string): OverlayFile {
    return this.#byPath.get(path) ?? this.#add({ path }, false);
  }

  at(path: string): OverlayFile | undefined {
    return this.#byPath.get(path);
  }

  paths(): IterableIterator<string> {
    return this.#byPath.keys();
  }

  /** True when a rule has taken away the file that the source has at this path. */
  isVacated(path: string): boolean {
    return this.#vacated.has(path);
  }

  inScope(): OverlayFile[] {
    return this.files.filter((file) => file.inScope && !file.deleted);
  }

  async open(files: readonly OverlayFile[]): Promise<DraftLoader> {
    const unread = files.filter(({ draft }) => !draft).map(({ source }) => source);
    const load = await openTexts(this.#selection.source, unread);
    return (file) => {
      if (file.draft) return file.draft;
      const loaded = load(file.source, this.#encodingFor(file.source.path));
      return loaded.text === undefined ? loaded : new Draft(file.path, loaded);
    };
  }

  /** Gives files whole, text or not: as they now are, or as the source has them. */
  async openContents(
    files: readonly OverlayFile[],
  ): Promise<(file: OverlayFile, state: "now" | "first") => Promise<FileContent>> {
    const { source } = this.#selection;
    const read = await source.open(files.map((file) => file.source));
    return async (file, state) => {
      const { kind, mode = 0o644 } = source.entryType(file.source) ?? {};
      if (kind === "symlink")
        return { symlink: true, mode, bytes: await source.readLink(file.source) };
      const bytes =
        state === "now" && file.draft ? encodeDraft(file, file.draft) : read(file.source);
      return {
        symlink: false,
        mode,
        bytes: Buffer.isBuffer(bytes) ? copyIfShared(bytes) : undefined,
      };
    };
  }

  /** Moves files all at once, so that they may take each other's places. */
  move(moves: readonly { readonly file: OverlayFile; readonly to: string }[]): void {
    for (const { file } of moves) this.#vacate(file);
    for (const { file, to } of moves) {
      file.path = to;
      file.hits = undefined;
      file.inScope &&= !this.#selection.isExcluded(to);
      this.#byPath.set(to, file);
    }
  }

  copy(file: OverlayFile, to: string, draft: Draft | undefined): OverlayFile {
    const inScope = !this.#selection.isExcluded(to);
    const made = {
      source: file.source,
      firstPath: to,
      copy: true,
      path: to,
      deleted: false,
      inScope,
      draft,
    };
    this.files.push(made);
    this.#byPath.set(to, made);
    return made;
  }

  delete(file: OverlayFile): void {
    this.#vacate(file);
    file.deleted = true;
  }

  #vacate(file: OverlayFile): void {
    this.#byPath.delete(file.path);
    if (!file.copy) this.#vacated.add(file.firstPath);
  }
}

export function encodeDraft(file: OverlayFile, draft: Draft): Buffer {
  const bytes =
    draft.ranges.length === 0 ? draft.original.bytes : draft.encoding.encode(draft.text);
  if (bytes) return bytes;
  const rule = file.changed ? `rule "${file.changed.rule.id}"` : "a rule";
  throw new RepomendError(
    "rule",
    `${rule} would leave ${file.path} with text that ${draft.encoding.name} cannot hold`,
    {
      hint: "Make the pattern match whole characters, set encoding, or exclude the file.",
    },
  );
}
