// Rewrites the fixed part of each computed path. verify/computed.ts reports those that stay wrong.
import { memoizeWeakly } from "../../base/memoize.js";
import { isRelativeSpecifier, joinPath, relativePath } from "../../base/relative-paths.js";
import { createImporter, createPathOwner } from "../../project/importer.js";
import { fillWildcard, matchWildcard } from "../../project/resolve/alias-table.js";
import {
  locateStart,
  resolveAliased,
  UNKNOWN,
  type PathOwner,
} from "../../project/resolve/computed.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import {
  createPlainImporter,
  findAliasTables,
  type Importer,
} from "../../project/resolve/resolve.js";
import { fixedPartOf, type ComputedPath } from "../../syntax/computed/computed-path.js";
import { rewriteLiterals } from "../../syntax/computed/rewrite.js";
import type { TextEdit } from "../../text/edits.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";
import { findNewPlace, resolveFixedPart } from "./computed-targets.js";
import { findNewSpecifier } from "./new-specifier.js";

export interface ComputedEdit extends TextEdit {
  readonly movedBy: readonly Relocation[];
}

/** The edits for the file that ends up at `location`. */
export function updateComputedPaths(
  context: MoveContext,
  location: Relocation,
  text: string,
  paths: readonly ComputedPath[],
): ComputedEdit[] {
  if (paths.length === 0) return [];
  const { before, after } = context;
  const oldOwner = createPathOwner(before, location.from);
  // A path that starts at another is spelt for the new text of that one.
  const newOwner: PathOwner = {
    ...createPathOwner(after, location.to),
    fixedPartOf: (path) => update(path)?.fixed ?? fixedPartOf(path),
  };
  const update = memoizeWeakly((path: ComputedPath) => {
    const isEditable = path.literals.length > 0 && !startsAtUnknownCwd(context, location, path);
    const old = isEditable ? resolveFixedPart(before, oldOwner, path) : undefined;
    const target = old && findNewPlace(context, location, oldOwner, path, old);
    const fixed = old && target && spellFixedPart(context, newOwner, path, old, target.path);
    if (!target || fixed === undefined || fixed === fixedPartOf(path)) return undefined;
    const edits = path.use === "reference" ? [] : rewriteLiterals(text, path, fixed);
    const movedBy = target.movedBy.length > 0 ? target.movedBy : [location];
    return edits && { fixed, edits: edits.map((edit) => ({ ...edit, movedBy })) };
  });
  const edits = paths.flatMap((path) => update(path)?.edits ?? []);
  // Two loads may share one constant, and two globs one key.
  return [...new Map(edits.map((edit) => [edit.start, edit])).values()];
}

/** Outside a tool's config, the working folder may be anywhere, such as in a user's own project. */
export function startsAtUnknownCwd(
  context: MoveContext,
  location: Relocation,
  { from: { origin }, key }: ComputedPath,
): boolean {
  if (typeof origin === "object") return startsAtUnknownCwd(context, location, origin);
  return origin === "cwd" && key === undefined && !context.before.toolConfigs.has(location.from);
}

function spellFixedPart(
  { after }: MoveContext,
  owner: PathOwner,
  path: ComputedPath,
  old: ResolvedReference,
  place: string,
): string | undefined {
  const written = fixedPartOf(path);
  const folder = locateStart(owner, path.from);
  if (folder === undefined) return undefined;
  const ending = written.endsWith("/") && written !== "/" ? "/" : "";
  const specifier = `./${relativePath(folder, old.target.writtenPath)}`;
  const importer = { ...createPlainImporter(after, owner.path), folder };
  const found =
    old.target.kind === "file" ? findNewSpecifier(importer, { ...old, specifier }, place) : "";
  if (found === undefined) return undefined;
  const newPlace = found === "" ? place : joinPath(folder, found);

  const isSpecifier = path.from.origin === "specifier";
  if (isSpecifier && !isRelativeSpecifier(written)) {
    const aliased = spellByAlias(createImporter(after, owner.path), path, newPlace);
    if (aliased !== undefined) return aliased;
  } else if (joinPath(folder, `./${written}`) === newPlace) return written;
  const relative = relativePath(folder, newPlace) || ".";
  const needsDot =
    isSpecifier || written.startsWith("./") || (written.startsWith("../") && !!path.key);
  return (needsDot && !isRelativeSpecifier(relative) ? `./${relative}` : relative) + ending;
}

/** Spells a place through an alias that the path already uses. */
function spellByAlias(importer: Importer, path: ComputedPath, place: string): string | undefined {
  const inside = path.rest ? `/${UNKNOWN}` : "";
  const written = fixedPartOf(path);
  const wanted = joinPath("", `./${place}${inside}`);
  const old = written.replace(/\/$/, "") + inside;
  if (resolveAliased(importer, old) === wanted) return written;
  const spellings = findAliasTables(importer, old, "module")
    .tables.flatMap(({ aliases }) => aliases)
    .filter(({ key }) => matchWildcard(key, old) !== undefined)
    .flatMap(({ key, targets }) =>
      targets.flatMap((target) => {
        const matched = matchWildcard(target, wanted);
        return matched === undefined ? [] : fillWildcard(key, matched);
      }),
    );
  const spelling = spellings.find((one) => resolveAliased(importer, one) === wanted);
  return spelling?.slice(0, spelling.length - inside.length) || undefined;
}
