// Imports in most languages are not followed. Here the places that seem to need an edit are named.
import type { ProjectView } from "../../../files/sources/project-view.js";
import type { MoveContext } from "../../moves/move-index.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { checkDeclaredNames } from "./declared-names.js";
import { checkGo, checkTerraform } from "./folder-modules.js";
import { checkImportLines } from "./import-lines.js";
import { MovedSources } from "./moved-sources.js";
import { checkPathImports } from "./path-imports.js";
import { checkRustPaths } from "./rust-paths.js";

const CHECKS = [
  checkPathImports,
  checkDeclaredNames,
  checkGo,
  checkTerraform,
  checkRustPaths,
  checkImportLines,
];

export async function checkOtherLanguages(
  project: ProjectView,
  { before, moves }: MoveContext,
): Promise<FileUpdate[]> {
  const sources = new MovedSources(project, before, moves);
  const updates: FileUpdate[] = [];
  for (const check of CHECKS) updates.push({ edits: [], notices: await check(sources) });
  return updates;
}
