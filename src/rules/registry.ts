import { codeKind } from "./code/kind.js";
import { mapKind } from "./literal/map.js";
import { textKind } from "./literal/text.js";
import { copyKind, deleteKind, moveKind } from "./paths/relocate.js";
import { renameKind } from "./paths/rename.js";
import { pipeKind } from "./pipe/kind.js";
import { regexKind } from "./regex/kind.js";
import { symbolKind } from "./symbol/kind.js";
import { transformKind } from "./transform/kind.js";

/** Every kind of rule. The validator, the JSON Schema and the config's type all derive from this. */
export const KINDS = [
  textKind,
  regexKind,
  mapKind,
  codeKind,
  symbolKind,
  transformKind,
  pipeKind,
  renameKind,
  moveKind,
  copyKind,
  deleteKind,
] as const;
