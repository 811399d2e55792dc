import * as v from "valibot";
import { withDescription, nonEmpty, isObject } from "../contract/keys.js";
import { type CompileContext, defineKind } from "../contract/kind.js";
import type { MapContents } from "./map-file/table.js";
import { type LiteralOptions, createLiteralSearch } from "./search.js";
import { literalKeys, createLiteralMatchers } from "./text.js";

/** Old and new literals: inline, or the path of a file that holds them. */
export type MapSource = string | Readonly<Record<string, string>>;

export const mapSchema: v.GenericSchema<MapSource> = v.union([
  nonEmpty,
  // valibot's record would drop keys such as `constructor`, which are valid words to replace.
  v.pipe(
    v.custom<Record<string, string>>(isObject),
    v.metadata({ type: "object", additionalProperties: { type: "string" } }),
  ),
]);

interface LoadedMap {
  readonly pairs: [string, string][];
  /** Throws if the result for this text would depend on whether the map's first row is a header. */
  readonly refuseAmbiguousRow?: (text: string, path: string) => void;
}

export async function loadMap(
  key: string,
  source: MapSource,
  options: LiteralOptions,
  context: CompileContext,
): Promise<LoadedMap> {
  const fail = (problem: string, hint?: string): never =>
    context.fail(key, typeof source === "string" ? `${source} ${problem}` : problem, hint);
  const readFile = async (path: string): Promise<MapContents> =>
    (await import("./map-file/parse.js")).parseMapFile(path, context.readText(key, path), fail);
  const { entries, refuseFirstPair, notice }: MapContents =
    typeof source === "string" ? await readFile(source) : { entries: Object.entries(source) };
  if (entries.length === 0) fail("holds no pairs", "Give at least one old text and its new text.");
  const pairs = entries.map(([from, to]): [string, string] => {
    if (from === "") fail("has an empty old text");
    if (typeof to === "string") return [from, to];
    return fail(`has no text for "${from}"`, 'Put the new text in quotes; "" removes the old.');
  });
  if (notice && typeof source === "string") context.notice(`${source} ${notice}`);
  if (!refuseFirstPair) return { pairs };
  const firstPairSearch = createLiteralSearch(pairs.slice(0, 1), options);
  const refuseAmbiguousRow = (text: string, path: string): void => {
    if (firstPairSearch.find(text).length > 0) refuseFirstPair(path);
  };
  return { pairs, refuseAmbiguousRow };
}

export const mapKind = defineKind({
  name: "map",
  keys: {
    map: withDescription(
      mapSchema,
      "Old texts and their new texts, replaced at once: an object, or a JSON, YAML, CSV or TSV file.",
    ),
    ...literalKeys,
  },
  async compile(rule, context) {
    const { pairs, refuseAmbiguousRow } = await loadMap("map", rule.map, rule, context);
    const search = createLiteralSearch(pairs, rule);
    const isOldText = (text: string): boolean =>
      search.find(text).some(({ start, end, to }) => end - start === text.length && to !== text);
    const chained = context.once ? undefined : pairs.find(([, to]) => isOldText(to));
    if (chained) {
      context.fail(
        "map",
        `turns "${chained[0]}" into "${chained[1]}", which it would then replace again`,
        "Set once: true to run it as a one-pass migration.",
      );
    }
    const matchers = createLiteralMatchers(pairs, { ...rule, beforeFixing: refuseAmbiguousRow });
    return { ...matchers, summary: "has a new name" };
  },
});
