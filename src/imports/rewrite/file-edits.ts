import { isDeepStrictEqual } from "node:util";
import { folderOf } from "../../base/paths.js";
import { isRelativeSpecifier, nameBeforeDots, relativePath } from "../../base/relative-paths.js";
import { createImporter } from "../../project/importer.js";
import { findPackage, packagesAround } from "../../project/resolve/packages.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import {
  filesOf,
  resolveToPath,
  type Importer,
  type ResolvedPath,
} from "../../project/resolve/resolve.js";
import { rewritePath } from "../../syntax/reference/escapes.js";
import type { TextEdit } from "../../text/edits.js";
import { adjustImporter } from "../find/file-references.js";
import {
  locationsAfter,
  type MoveContext,
  type MoveIndex,
  type Relocation,
} from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "../notices/notice.js";
import { findNewSpecifier } from "./new-specifier.js";
import { findNewTarget, type NewTarget } from "./new-target.js";

export interface ReferenceEdit extends TextEdit {
  /** The file whose text the offsets refer to, by its path before the moves. */
  readonly path: string;
  /** Set when the edit belongs to the copy at this path, not to the original. */
  readonly copyTo?: string;
  /** The `from` of each relocation that makes this edit necessary. */
  readonly causes: readonly string[];
}

export interface ResolvedFile {
  readonly path: string;
  readonly text: string;
  readonly resolved: readonly ResolvedReference[];
}

export interface FileUpdate {
  readonly edits: ReferenceEdit[];
  readonly notices: MoveNotice[];
}

/** Returns the edits that keep the references of a file, and of its copies, leading where they did. */
export function updateFile(context: MoveContext, file: ResolvedFile): FileUpdate {
  const { after, moves } = context;
  const { path, text } = file;
  const { edits, notices }: FileUpdate = { edits: [], notices: [] };
  for (const location of file.resolved.length > 0 ? locationsAfter(moves, path) : []) {
    const fileImporter = createImporter(after, location.to);
    for (const old of file.resolved) {
      const target = findNewTarget(context, location, old);
      if (!target) continue;
      const { reference } = old;
      const importer = adjustImporter(after, fileImporter, reference);
      const findCapturingMove = (): Relocation | undefined =>
        moves.byNewPath.get(resolveToPath(importer, old.specifier, reference.lookup)?.path ?? "");
      // Someone, or an earlier rule, has already written this reference for the state after the moves.
      if (old.target.kind === "missing" && findCapturingMove()) continue;
      const specifier = old.target.isGuess
        ? old.specifier
        : findNewSpecifier(importer, old, target.path, file.resolved);
      const lost =
        !location.copy && specifier && explainLostVariant(moves, importer, old, specifier);
      if (lost) notices.push(noticeAt("stuck", path, text, reference.start, lost));
      if (specifier === old.specifier) continue;
      if (
        specifier === undefined ||
        (reference.mustStayInPackage && /^\.\.(?:\/|$)/.test(specifier))
      ) {
        const why = specifier ? "which is outside the package" : "where no spelling reaches it";
        const message = `still says "${old.specifier}", but that is now ${target.path}, ${why}`;
        notices.push(noticeAt("stuck", path, text, reference.start, message));
        continue;
      }
      const reason =
        isRelativeSpecifier(specifier) && explainLostExport(context, location, old, target);
      if (reason) {
        const message = `now says "${specifier}", because ${reason}`;
        notices.push(noticeAt("package", path, text, reference.start, message));
      }
      const causes = findCauses(context, location, old, target, findCapturingMove());
      for (const edit of [
        rewritePath(reference, specifier),
        ...keepSassNamespace(text, old, specifier),
      ]) {
        edits.push({ ...edit, path, ...(location.copy && { copyTo: location.to }), causes });
      }
    }
  }
  return { edits, notices };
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
    causes.length > 0 ? causes : moves.all.filter(({ from }) => before.configTexts.has(from));
  return [...new Set((likely.length > 0 ? likely : moves.all).map(({ from }) => from))];
}

/** Names a file that the import stood for by a guess or under another condition, and no longer does. */
function explainLostVariant(
  { moved }: MoveIndex,
  importer: Importer,
  old: ResolvedReference,
  specifier: string,
): string | undefined {
  const lost = old.target.variants?.find(({ path, isGuess, aliasTarget, writtenPath }) => {
    const newPath = moved.get(path)?.to ?? path;
    // A bundle with a fixed name keeps it, wherever its source goes.
    if (isGuess ? !aliasTarget?.includes("*") : path === old.target.path) return false;
    if (newPath === path && (isGuess || specifier === old.specifier)) return false;
    const files = filesOf(resolveToPath(importer, specifier, "module"));
    // A guess holds only if the output and its source move together, as in a package that moves.
    const holds = (file: ResolvedPath): boolean =>
      !file.isGuess || relativePath(file.writtenPath, newPath) === relativePath(writtenPath, path);
    return !files.some((file) => file.path === newPath && holds(file));
  });
  if (!lost) return undefined;
  const link = lost.isGuess ? "may be built from" : "under another condition is";
  return `imports "${old.specifier}", which ${link} ${lost.path}, so check it by hand`;
}

/** Says why an import by a package's name has become a relative path into another package, if it has. */
function explainLostExport(
  { before, after }: MoveContext,
  importer: Relocation,
  { specifier, target: { alias } }: ResolvedReference,
  target: NewTarget,
): string | undefined {
  const packageOf = (path: string): unknown => packagesAround(after.packages, path)[0];
  if (!alias || packageOf(target.path) === packageOf(importer.to)) return undefined;
  const owner = findPackage(before.packages, importer.from, specifier);
  return owner?.exports.aliases.some((exported) => isDeepStrictEqual(exported, alias))
    ? `${owner.name} no longer offers that file as "${specifier}"`
    : undefined;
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
