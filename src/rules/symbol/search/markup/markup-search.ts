// markup/ finds the places in templates that may refer to the symbol, and that are not followed.
import type { LoadedProgram } from "../../compiler/program.js";
import type { RenameGroup } from "../grouping/rename-group.js";
import type { NameUse } from "../meaning/uses.js";

/** The part of a search's result that this folder needs. */
export interface MarkupSearch {
  readonly program: LoadedProgram;
  readonly group: RenameGroup;
  readonly uses: readonly NameUse[];
  readonly isLocal?: boolean;
}
