export type { ReferenceEdit } from "./follow/file-edits.js";
export { followRelocations } from "./follow/follow.js";
export type { Relocation } from "./follow/moves.js";
export { findImporters } from "./importers.js";
export { pathSpans } from "./path-spans.js";
