import { folderOf } from "../../base/paths.js";
import { isRelative, nameBeforeDots } from "../../base/relative-paths.js";
import { originFor, originOf, type ProjectModel } from "../../project/project-model.js";
import { packageNamedBy, packagesAround } from "../../project/resolve/packages.js";
import { resolve, type Origin } from "../../project/resolve/resolve.js";
import { rewritePath } from "../../syntax/reference/escapes.js";
import type { TextEdit } from "../../text/edits.js";
import type { Link } from "../find/locate.js";
import { destinationOf, type Destination } from "./destination.js";
import { placesOf, type Moves, type Relocation } from "./moves.js";
import { lineAt, type Notice } from "./notices.js";
import { respell } from "./respell.js";

export interface ReferenceEdit extends TextEdit {
  /** The file whose text the offsets refer to, by its path before the moves. */
  readonly path: string;
  /** Set when the edit belongs to the copy at this path, not to the original. */
  readonly copyTo?: string;
  /** The `from` of each relocation that makes this edit necessary. */
  readonly causes: readonly string[];
}

/** The repository on both sides of the moves. */
export interface Change {
  readonly before: ProjectModel;
  readonly after: ProjectModel;
  readonly moves: Moves;
}

export interface LinkedFile {
  readonly path: string;
  readonly text: string;
  readonly links: readonly Link[];
}

export interface Outcome {
  readonly edits: ReferenceEdit[];
  readonly notices: Notice[];
}

/** The edits that keep a file's links, and its copies', leading where they did. */
export function editFile(change: Change, { path, text, links }: LinkedFile): Outcome {
  const { before, after, moves } = change;
  const outcome: Outcome = { edits: [], notices: [] };
  if (links.length === 0) return outcome;
  for (const place of placesOf(moves, path)) {
    const fileOrigin = originOf(after, place.to);
    for (const link of links) {
      const destination = destinationOf(before, moves, place, link);
      if (!destination) continue;
      const { reference } = link;
      const origin = originFor(after, fileOrigin, reference);
      if (link.target.kind === "missing" && isMetByArrival(moves, origin, link)) continue;
      const specifier = respell(origin, link, destination.path, links);
      if (specifier === link.specifier) continue;
      const note = (topic: Notice["topic"], says: string): void => {
        outcome.notices.push({ topic, path, line: lineAt(text, reference.start), says });
      };
      if (specifier === undefined || (reference.confined && /^\.\.(?:\/|$)/.test(specifier))) {
        const why = specifier ? "which is outside the package" : "where no spelling reaches it";
        note(
          "stuck",
          `still says "${link.specifier}", but that is now ${destination.path}, ${why}`,
        );
        continue;
      }
      const lost = isRelative(specifier) && lostSubpath(change, origin, link, destination.path);
      if (lost) note("package", `now says "${specifier}", because ${lost}`);
      const causes = causesOf(change, place, origin, link, destination);
      for (const edit of [
        rewritePath(reference, specifier),
        ...namespaceEdit(text, link, specifier),
      ]) {
        outcome.edits.push({ ...edit, path, ...(place.copy && { copyTo: place.to }), causes });
      }
    }
  }
  return outcome;
}

/** True for a reference that was written, by hand or by an earlier rule, for the state to come. */
function isMetByArrival(moves: Moves, origin: Origin, { specifier, reference }: Link): boolean {
  return moves.arrivals.has(resolve(origin, specifier, reference.lookup)?.path ?? "");
}

function causesOf(
  { before, moves }: Change,
  place: Relocation,
  origin: Origin,
  link: Link,
  destination: Destination,
): string[] {
  const causes = [...destination.by];
  const hasLeft = folderOf(place.from) !== folderOf(place.to);
  if (place.copy || (hasLeft && (!link.target.route || causes.length === 0))) causes.push(place);
  const captor = resolve(origin, link.specifier, link.reference.lookup)?.path;
  const arrival = captor === undefined ? undefined : moves.arrivals.get(captor);
  if (arrival && destination.by.length === 0) causes.push(arrival);
  // Otherwise it is an alias that has changed, with its config or with the folder that it names.
  const configs =
    causes.length > 0 ? causes : moves.all.filter(({ from }) => before.texts.has(from));
  return [...new Set((configs.length > 0 ? configs : moves.all).map(({ from }) => from))];
}

/** Why an import by a package's name now reaches into another package by a relative path. */
function lostSubpath(change: Change, origin: Origin, link: Link, file: string): string | undefined {
  const homeOf = (path: string): unknown => packagesAround(change.after.packages, path)[0];
  if (!link.target.route || homeOf(file) === homeOf(origin.path)) return undefined;
  const owner = packageNamedBy(change.before.packages, origin.path, link.specifier);
  return owner?.exports.routes.includes(link.target.route)
    ? `${owner.name} no longer offers that file as "${link.specifier}"`
    : undefined;
}

/** Sass names a module after its file, so members written as `colors.$red` need the old name. */
function namespaceEdit(text: string, link: Link, specifier: string): TextEdit[] {
  const at = link.reference.namespaceAt;
  const namespaceOf = (path: string): string => nameBeforeDots(path).replace(/^_/, "");
  const old = namespaceOf(link.specifier);
  if (at === undefined || old === namespaceOf(specifier) || !/^[\w-]+$/.test(old)) return [];
  const isUsed = new RegExp(String.raw`(?<![\w-])${old}\.(?:\$|[\w-]+\s*[(;{\n])`).test(
    text.slice(at),
  );
  return isUsed ? [{ start: at, end: at, text: ` as ${old}` }] : [];
}
