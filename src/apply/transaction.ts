import type { FileBytes } from "../files/disk/file-bytes.js";
import type { IndexChange } from "../git/index-edit.js";
import type { Header, Kept } from "../journal/entry.js";

/** One write, as operations on the disk and the index. They all start from the same state. */
export interface Transaction {
  readonly about: Pick<Header, "rules" | "hook" | "undoes">;
  /** `before` is what the file must still hold. */
  readonly rewrites: readonly {
    readonly path: string;
    readonly before: Uint8Array;
    readonly after: FileBytes;
  }[];
  readonly removals: readonly { readonly path: string; readonly before?: Uint8Array | undefined }[];
  readonly moves: readonly { readonly from: string; readonly to: string }[];
  readonly creations: readonly Creation[];
  readonly index: readonly IndexChange[];
  readonly standbyIndex: readonly IndexChange[];
  /** Contents that the index is about to name. */
  readonly blobs?: readonly Uint8Array[];
  /**
   * For an undo: the only folders that it may remove, the modes of those that it makes again, and the
   * spellings to bring back.
   */
  readonly folders?: Pick<Header, "madeFolders" | "leftFolders" | "respelledFolders">;
}

export interface Creation extends Kept {
  readonly path: string;
  readonly symlink: boolean;
  /** Its bytes, or the path of a file that holds them. */
  readonly content: FileBytes | string;
}
