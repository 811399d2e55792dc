import type { Span } from "../../../text/edits.js";
import { countUpTo } from "../../../text/lines.js";
import { errorAround, faultsOf } from "../syntax/errors.js";
import { covering } from "../syntax/node.js";
import { type Script, treeOf } from "../syntax/script.js";
import { likelyPlaces } from "./prefilter.js";
import type { Query } from "./query.js";

/** The places where a syntax error may hide a match. `matches` are sorted by start. */
export async function unreadPlaces(
  query: Query,
  script: Script,
  matches: readonly Span[],
): Promise<number[]> {
  const places = likelyPlaces(query, script);
  if (!places) return (await faultsOf(script)).map(({ start }) => start);
  const starts = matches.map(({ start }) => start);
  let near = await treeOf(script);
  return places.filter((start) => {
    if ((matches[countUpTo(starts, start) - 1]?.end ?? 0) > start) return false;
    near = covering(near, { start, end: start + 1 });
    return !near.isComment && errorAround(near) !== undefined;
  });
}
