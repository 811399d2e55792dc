import { ts } from "ts-morph";
import { groupBy } from "../../../base/multimap.js";
import type { Place } from "../../../text/messages/notices.js";
import type { FileHost } from "../compiler/file-host.js";
import { placeInFile } from "../compiler/locations.js";
import { isLoneString, memberNamedBy, type NameNode } from "../search/syntax/name-nodes.js";
import type { NewError } from "./new-errors.js";

/** Of the keys that a rename left as they are, finds those at which the compiler's errors point. */
export function findKeysAtErrors(
  files: FileHost,
  keys: readonly NameNode[],
  errors: readonly NewError[],
): NameNode[] {
  const placeOf = (node: ts.Node): Place =>
    placeInFile(files, node.getSourceFile(), node.getStart());
  const placed = groupBy(
    keys.map((node) => ({ node, place: placeOf(node) })),
    ({ place }) => place.path,
  );
  const findAt = (wanted: Place): NameNode[] =>
    (placed.get(wanted.path) ?? [])
      .filter(({ node, place }) => {
        // An error in a value is reported at the name that the value is given to.
        const isValue = isLoneString(node) && "initializer" in node.parent;
        return (
          compare(place, wanted) === 0 || (isValue && compare(placeOf(node.parent), wanted) === 0)
        );
      })
      .map(({ node }) => node);
  return errors.flatMap(({ start, end, related }) => {
    const pointedAt = [start, ...related].flatMap(findAt);
    if (pointedAt.length > 0) return pointedAt;
    // An error in a function's result may be reported at the key that holds the function.
    const returned = (placed.get(start.path) ?? []).filter(({ node }) => {
      const owner = findReturningMember(node);
      return owner && compare(placeOf(owner), start) === 0;
    });
    if (returned.length > 0) return returned.map(({ node }) => node);
    const within = (placed.get(start.path) ?? []).filter(
      ({ place }) => compare(start, place) <= 0 && compare(place, end) < 0,
    );
    return within.length === 1 ? within.map(({ node }) => node) : [];
  });
}

/** For the `id` of `{ reset: () => ({ id: 0 }) }`, returns the name `reset`. */
function findReturningMember(key: NameNode): ts.Node | undefined {
  let value = memberNamedBy(key)?.parent;
  if (!value || !ts.isObjectLiteralExpression(value)) return undefined;
  while (ts.isParenthesizedExpression(value.parent)) value = value.parent;
  if (!ts.isReturnStatement(value.parent) && !ts.isArrowFunction(value.parent)) return undefined;
  const owner = ts.findAncestor(value, ts.isFunctionLike);
  const member = owner && ts.isPropertyAssignment(owner.parent) ? owner.parent : owner;
  return member && ts.isObjectLiteralExpression(member.parent) ? member.name : undefined;
}

function compare(a: Place, b: Place): number {
  return (a.line ?? 0) - (b.line ?? 0) || (a.column ?? 0) - (b.column ?? 0);
}
