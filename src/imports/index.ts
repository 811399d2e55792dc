// imports/ keeps references right when files move, are copied or are deleted. find/ locates the
// references, rewrite/ edits them, and notices/ reports what needs a person.
export { followRelocations } from "./follow-relocations.js";
export { findImporters } from "./importers.js";
export type { Relocation } from "./moves/move-index.js";
export { findPathSpans } from "./path-spans.js";
export type { ReferenceEdit } from "./rewrite/file-edits.js";
