import type { FileBytes } from "../../files/disk/file-bytes.js";
import type { IndexChange } from "../../git/index-edit.js";
import type { JournalHeader } from "../../journal/entry.js";
import type { FilePermissions } from "../../journal/permissions.js";

/** One write, as operations on the disk and the index. All are relative to the state before it. */
export interface Transaction {
  /** Copied into the journal entry. */
  readonly metadata: Pick<JournalHeader, "rules" | "hook" | "undoes">;
  readonly rewrites: readonly FileRewrite[];
  readonly removals: readonly { readonly path: string; readonly before?: Uint8Array | undefined }[];
  readonly moves: readonly { readonly from: string; readonly to: string }[];
  readonly creations: readonly FileCreation[];
  readonly index: IndexChange[];
  /** Changes to the index that git falls back to if the commit in progress is aborted. */
  readonly fallbackIndex?: IndexChange[];
  /** The contents of new index entries, which git must store first. */
  readonly blobs?: readonly Uint8Array[];
  /**
   * For an undo, the folders of the write that it reverts. It may remove only those that the write
   * made, and it restores the modes and the spellings of the others.
   */
  readonly undoneFolders?: Pick<JournalHeader, "madeFolders" | "leftFolders" | "respelledFolders">;
}

export interface FileRewrite {
  readonly path: string;
  /** What the file must still hold. */
  readonly before: Uint8Array;
  readonly after: FileBytes;
}

export interface FileCreation<Content = FileBytes | string> extends FilePermissions {
  readonly path: string;
  readonly symlink: boolean;
  /** The bytes, or the path of a file to copy them from. */
  readonly content: Content;
}
