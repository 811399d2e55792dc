import { folderOf } from "../../base/paths.js";
import { isRelativeSpecifier, nameBeforeDots } from "../../base/relative-paths.js";
import { createImporter } from "../../project/importer.js";
import { isUrlSpecifier, type ResolvedReference } from "../../project/resolve/reference.js";
import { isMirrored, resolveToPath, type Importer } from "../../project/resolve/resolve.js";
import { rewritePath } from "../../syntax/reference/escapes.js";
import type { TextEdit } from "../../text/edits.js";
import { adjustImporter, type ResolvedFile } from "../find/file-references.js";
import { findBoundaryChange } from "../moves/boundaries.js";
import { locationsAfter, type MoveContext, type Relocation } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "../notices/notice.js";
import {
  explainCrossing,
  explainLostVariant,
  explainMissingDependency,
} from "../notices/references.js";
import { updateComputedPaths } from "./computed-edits.js";
import { followEntryPoint } from "./entry-points.js";
import { findNewSpecifier } from "./new-specifier.js";
import { findNewTarget, type NewTarget } from "./new-target.js";
import { createSpecifierTest } from "./specifier-test.js";

export interface ReferenceEdit extends TextEdit {
  /** The file whose text the offsets refer to, by its path before the moves. */
  readonly path: string;
  /** Set when the edit belongs to the copy at this path, not to the original. */
  readonly copyTo?: string;
  /** The `from` of each relocation that makes this edit necessary. */
  readonly causes: readonly string[];
}

export interface FileUpdate {
  readonly edits: ReferenceEdit[];
  readonly notices: MoveNotice[];
}

/** What becomes of one reference. */
interface Outcome {
  readonly edits?: readonly TextEdit[];
  readonly causes?: readonly string[];
  readonly notices?: readonly [MoveNotice["topic"], string | false | undefined][];
}

/** Returns the edits that keep the references of a file, and of its copies, leading where they did. */
export function updateFile(context: MoveContext, file: ResolvedFile): FileUpdate {
  const { path, text, resolved, unresolved, computed = [] } = file;
  const update: FileUpdate = { edits: [], notices: [] };
  if (resolved.length + unresolved.length + computed.length === 0) return update;
  for (const location of locationsAfter(context.moves, path)) {
    const record = (start: number, { edits = [], causes = [], notices = [] }: Outcome): void => {
      for (const edit of edits)
        update.edits.push({ ...edit, path, ...(location.copy && { copyTo: location.to }), causes });
      for (const [topic, message] of notices)
        if (message) update.notices.push(noticeAt(topic, path, text, start, message));
    };
    const importer = createImporter(context.after, location.to);
    for (const old of resolved)
      record(old.reference.start, updateReference(context, location, importer, file, old));
    for (const { movedBy, ...edit } of updateComputedPaths(context, location, text, computed))
      record(edit.start, { edits: [edit], causes: movedBy.map(({ from }) => from) });
    for (const { start, raw, lookup } of location.to === path ? [] : unresolved) {
      const missing = lookup === "module" && explainMissingDependency(context, location, raw);
      record(start, { notices: [["package", missing]] });
    }
  }
  return update;
}

function updateReference(
  context: MoveContext,
  location: Relocation,
  fileImporter: Importer,
  file: ResolvedFile,
  old: ResolvedReference,
): Outcome {
  const { after, moves } = context;
  const { reference } = old;
  const entry = followEntryPoint(context, location, old, file.resolved);
  if (entry) {
    const edits = entry.specifier === undefined ? [] : [rewritePath(reference, entry.specifier)];
    return { edits, causes: [entry.move.from], notices: [["package", entry.notice]] };
  }
  const target = findNewTarget(context, location, old);
  if (!target) return {};
  const importer = adjustImporter(after, fileImporter, reference);
  const findCapturingMove = (): Relocation | undefined =>
    moves.byNewPath.get(resolveToPath(importer, old.specifier, reference.lookup)?.path ?? "");
  // Someone, or an earlier rule, has already written this reference for the state after the moves.
  if (old.target.kind === "missing" && findCapturingMove()) return {};

  const change = findBoundaryChange(context, location, old, target.path);
  const accepts = createSpecifierTest(context, location, importer, old, target.path, change);
  const options = { neighbours: file.resolved, accepts, prefersPackage: change === "leaves" };
  const specifier =
    old.target.isGuess && !isMirrored(old.target)
      ? old.specifier
      : findNewSpecifier(importer, old, target.path, options);
  const leavesPackage =
    reference.entryPoint !== undefined || reference.mustStayInPackage
      ? isOutside(specifier ?? "") && !isOutside(old.specifier)
      : false;
  if (
    specifier === undefined ||
    (leavesPackage && (reference.mustStayInPackage || old.target.mapping))
  ) {
    const why = specifier ? "which is outside the package" : "where no spelling reaches it";
    return {
      notices: [["stuck", `still says "${old.specifier}", but that is now ${target.path}, ${why}`]],
    };
  }
  const notices: Outcome["notices"] = [
    ["stuck", !location.copy && explainLostVariant(moves, importer, old, specifier)],
    ["package", explainCrossing(context, location, old, { specifier, path: target.path, change })],
    ["package", leavesPackage && `now says "${specifier}", which is outside the package`],
  ];
  if (specifier === old.specifier) return { notices };

  // `#`, `?` and `%` mean something in a URL, which is what Node and browsers take an import for.
  const hasUrlSyntax = /[#?%]/.test(specifier.slice(1));
  const mustEncode =
    hasUrlSyntax &&
    isRelativeSpecifier(specifier) &&
    isUrlSpecifier(importer, reference, specifier);
  const syntax = { ...reference.syntax, isUrl: reference.syntax.isUrl || mustEncode };
  const isImported =
    reference.lookup === "module"
      ? (reference.loader ?? importer.loader) === "import"
      : !!reference.mustStayInPackage && reference.entryPoint !== undefined;
  const isDisputed =
    hasUrlSyntax && isImported && !syntax.isUrl && !/[#?%]/.test(old.specifier.slice(1));
  const dispute = `now says "${specifier}", which the tools that take an import for a URL cannot load`;
  return {
    edits: [
      rewritePath({ ...reference, syntax }, specifier),
      ...keepSassNamespace(file.text, old, specifier),
    ],
    causes: findCauses(context, location, old, target, findCapturingMove()),
    notices: [...notices, ["stuck", isDisputed && dispute]],
  };
}

function isOutside(specifier: string): boolean {
  return /^\.\.(?:\/|$)/.test(specifier);
}

/** `capturingMove` is the move of the file that the reference would lead to if it were not edited. */
function findCauses(
  { before, moves }: MoveContext,
  location: Relocation,
  old: ResolvedReference,
  { movedBy }: NewTarget,
  capturingMove: Relocation | undefined,
): string[] {
  const causes = [...movedBy];
  const changesFolder = folderOf(location.from) !== folderOf(location.to);
  if (location.copy || (changesFolder && (!old.target.alias || movedBy.length === 0))) {
    causes.push(location);
  }
  if (capturingMove && movedBy.length === 0) causes.push(capturingMove);
  // Otherwise an alias has changed, because its config or the folder that it names has moved.
  const likely =
    causes.length > 0
      ? causes
      : moves.all.filter(
          ({ from }) => before.configTexts.has(from) || before.toolConfigs.has(from),
        );
  return [...new Set((likely.length > 0 ? likely : moves.all).map(({ from }) => from))];
}

/** Sass names a module after its file, so members written as `colors.$red` need the old name. */
function keepSassNamespace(text: string, old: ResolvedReference, specifier: string): TextEdit[] {
  const at = old.reference.namespaceOffset;
  const namespaceOf = (path: string): string => nameBeforeDots(path).replace(/^_/, "");
  const name = namespaceOf(old.specifier);
  if (at === undefined || name === namespaceOf(specifier) || !/^[\w-]+$/.test(name)) return [];
  const member = new RegExp(String.raw`(?<![\w-])${name}\.(?:\$|[\w-]+\s*[(;{\n])`);
  return member.test(text.slice(at)) ? [{ start: at, end: at, text: ` as ${name}` }] : [];
}
