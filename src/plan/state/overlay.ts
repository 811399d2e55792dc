import { RepomendError } from "../../base/errors.js";
import { isInNodeModules } from "../../base/paths.js";
import type { Encoding, NotText } from "../../files/encodings/encoding.js";
import type { Selection } from "../../files/select.js";
import { toTextLineNumbers } from "../../files/selection/inventory.js";
import { openWholeFiles, type SourceFile } from "../../files/sources/source.js";
import { openTexts } from "../../files/sources/texts.js";
import { createFileState, encodingOf, type FileState } from "../file/file-state.js";
import type { FileContent } from "../types/plan.js";

/** A file as the rules so far have left it. */
export interface OverlayFile {
  /** Where its bytes come from; for a copy, the file that was copied. */
  readonly source: SourceFile;
  /** Its path before the run; for a copy, where it was made. */
  readonly originalPath: string;
  readonly isCopy: boolean;
  path: string;
  deleted: boolean;
  /** Whether rules look at it. The references in a file that is not in scope still follow a move. */
  inScope: boolean;
  /** Why even its references must not be edited. */
  readOnly?: "untracked" | "config" | undefined;
  /** Its text, which is kept only once it has been edited. */
  state?: FileState | undefined;
  /** For a symlink that has been given another target: what it said in the source, and says now. */
  link?: { readonly before: Buffer; readonly after: Buffer } | undefined;
  /** The ids of the rules whose literals it may hold. Absent if that is not known. */
  candidateRules?: readonly string[] | undefined;
  lastChange?: { readonly pass: number; readonly ruleId: string };
}

/** The repository in memory, laid over its source. Rules change this, and never the disk. */
export class Overlay {
  readonly files: OverlayFile[] = [];
  /** The paths in the source of the files that a rule has moved or deleted. */
  readonly vacated = new Set<string>();
  readonly #byPath = new Map<string, OverlayFile>();
  #hasAllFiles = false;

  constructor(
    private readonly selection: Selection,
    private readonly configFiles: ReadonlySet<string>,
    private readonly declaredEncodingOf: (path: string) => Encoding | undefined,
  ) {
    for (const file of selection.files) this.#add(file, true);
  }

  #add(source: SourceFile, isSelected: boolean, copiedTo?: string): OverlayFile {
    const path = copiedTo ?? source.path;
    const isCopy = copiedTo !== undefined;
    const readOnly = !isCopy && this.configFiles.has(path) ? ("config" as const) : undefined;
    const inScope = isSelected && !readOnly;
    const file = { source, originalPath: path, isCopy, path, deleted: false, inScope, readOnly };
    this.files.push(file);
    this.#byPath.set(path, file);
    return file;
  }

  /** Adds the files that are not in scope, which rules about paths and symbols need to see. */
  async addAllFiles(): Promise<void> {
    if (this.#hasAllFiles) return;
    this.#hasAllFiles = true;
    const { inventory } = this.selection;
    const [tracked, untracked] = await Promise.all([inventory.tracked(), inventory.untracked()]);
    for (const file of tracked) if (!this.#byPath.has(file.path)) this.#add(file, false);
    for (const path of untracked) {
      if (this.#byPath.has(path) || isInNodeModules(path)) continue;
      this.#add({ path }, false).readOnly ??= "untracked";
    }
  }

  get(path: string): OverlayFile | undefined {
    return this.#byPath.get(path);
  }

  /** Call `addAllFiles` first, as a file that this has to add is taken to have no index entry. */
  getOrAdd(path: string): OverlayFile {
    return this.#byPath.get(path) ?? this.#add({ path }, false);
  }

  paths(): string[] {
    return [...this.#byPath.keys()];
  }

  filesInScope(): OverlayFile[] {
    return this.files.filter((file) => file.inScope && !file.deleted);
  }

  /** Makes these files readable as text, with the edits so far. */
  async openTexts(
    files: readonly OverlayFile[],
  ): Promise<(file: OverlayFile) => FileState | NotText> {
    const unedited = files.filter(({ state }) => !state).map(({ source }) => source);
    const load = await openTexts(this.selection.source, unedited);
    return ({ state, source, originalPath, path }) => {
      if (state) return state;
      const loaded = load(source, this.declaredEncodingOf(source.path));
      if (loaded.text === undefined) return loaded;
      const gitLines = this.selection.inventory.changedLines?.get(originalPath)?.lines;
      const changedLines = gitLines && toTextLineNumbers(gitLines, loaded);
      const encoding = loaded.encoding.name;
      return createFileState({ ...loaded, path: originalPath, encoding, changedLines }, path);
    };
  }

  /** Makes these files readable as bytes, whether or not they are text, with the edits so far. */
  async openContents(files: readonly OverlayFile[]): Promise<(file: OverlayFile) => FileContent> {
    const sourceFiles = files.map(({ source }) => source);
    const read = await openWholeFiles(this.selection.source, sourceFiles);
    return (file) => {
      const content = read(file.source);
      // A patch has to delete what the source holds.
      if (file.link && !file.deleted) return { ...content, bytes: file.link.after };
      return file.state ? { ...content, bytes: encodeFile(file, file.state) } : content;
    };
  }

  /** Moves files all at once, so that they may take each other's places. */
  move(moves: readonly { readonly file: OverlayFile; readonly to: string }[]): void {
    for (const { file } of moves) this.#vacate(file);
    for (const { file, to } of moves) {
      file.path = to;
      file.state &&= { ...file.state, path: to };
      file.candidateRules = undefined;
      file.inScope &&= !this.selection.isExcluded(to);
      this.#byPath.set(to, file);
    }
  }

  /** With no `state`, the copy has the bytes of its source. */
  copy({ source, link }: OverlayFile, path: string, state: FileState | undefined): OverlayFile {
    return Object.assign(this.#add(source, !this.selection.isExcluded(path), path), {
      state,
      link,
    });
  }

  delete(file: OverlayFile): void {
    this.#vacate(file);
    file.deleted = true;
  }

  #vacate(file: OverlayFile): void {
    this.#byPath.delete(file.path);
    if (!file.isCopy) this.vacated.add(file.originalPath);
  }
}

export function encodeFile({ lastChange }: OverlayFile, state: FileState): Buffer {
  const { path, text, original, ranges } = state;
  const bytes = ranges.length === 0 ? original.bytes : encodingOf(state).encode(text);
  if (bytes) return bytes;
  const rule = lastChange ? `rule "${lastChange.ruleId}"` : "a rule";
  const message = `${rule} would leave ${path} with text that ${original.encoding} cannot hold`;
  throw new RepomendError("rule", message, {
    hint: "Make the pattern match whole characters, set encoding, or exclude the file.",
  });
}
