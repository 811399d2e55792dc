// imports/ keeps references right when files move, are copied or are deleted. find/ locates the
// references, rewrite/ edits them, and notices/ reports what needs a person.
// by-name/ follows what reaches a file by a name that its path gives it, and companions/ finds the
// snapshots, mocks and symlinks that go with a file.
export { followRelocations } from "./follow-relocations.js";
export { findImporters } from "./importers.js";
export type { Relocation } from "./moves/move-index.js";
export { findPathSpans } from "./path-spans.js";
export type { ReferenceEdit } from "./rewrite/file-edits.js";
export { expandLinkedFolders } from "./companions/linked-folders.js";
export { findPackageMocks } from "./companions/package-mocks.js";
export { followLinks, type LinkUpdate } from "./companions/symlinks.js";
export { findTwins, fitsOwner, type Twin, TWIN_FOLDERS } from "./companions/twins.js";
