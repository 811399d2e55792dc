import * as v from "valibot";
import { withDescription, nonEmpty, isObject } from "../contract/keys.js";
import { type CompileContext, defineKind } from "../contract/kind.js";
import type { MapContents } from "./map-table.js";
import { literalKeys, literalMatchers } from "./matchers.js";
import { type LiteralOptions, literalSearch } from "./search.js";

/** Old and new literals: inline, or the path of a file that holds them. */
export type MapSource = string | Readonly<Record<string, string>>;

export const mapSource: v.GenericSchema<MapSource> = v.union([
  nonEmpty,
  // valibot's record would drop keys such as `constructor`, which are fair words to replace.
  v.pipe(
    v.custom<Record<string, string>>(isObject),
    v.metadata({ type: "object", additionalProperties: { type: "string" } }),
  ),
]);

export interface LoadedMap {
  readonly pairs: [string, string][];
  /** Throws if the result for this text would depend on whether the map's first row is a header. */
  readonly refuseDoubtfulRow?: (text: string, path: string) => void;
}

export async function loadMap(
  key: string,
  source: MapSource,
  options: LiteralOptions,
  context: CompileContext,
): Promise<LoadedMap> {
  const fail = (problem: string, hint?: string): never =>
    context.fail(key, typeof source === "string" ? `${source} ${problem}` : problem, hint);
  const { entries, refuseFirstPair, notice }: MapContents =
    typeof source === "string"
      ? await (
          await import("./map-file.js")
        ).parseMapFile(source, context.readText(key, source), fail)
      : { entries: Object.entries(source) };
  if (entries.length === 0) fail("holds no pairs", "Give at least one old text and its new text.");
  const pairs = entries.map(([from, to]): [string, string] => {
    if (from === "") fail("has an empty old text");
    if (typeof to === "string") return [from, to];
    return fail(`has no text for "${from}"`, 'Put the new text in quotes; "" removes the old.');
  });
  if (notice && typeof source === "string") context.notice(`${source} ${notice}`);
  if (!refuseFirstPair) return { pairs };
  const firstAlone = literalSearch(pairs.slice(0, 1), options);
  return {
    pairs,
    refuseDoubtfulRow: (text, path) => {
      if (firstAlone.find(text).length > 0) refuseFirstPair(path);
    },
  };
}

export const mapKind = defineKind({
  name: "map",
  keys: {
    map: withDescription(
      mapSource,
      "Old texts and their new texts, replaced at once: an object, or a JSON, YAML, CSV or TSV file.",
    ),
    ...literalKeys,
  },
  async compile(rule, context) {
    const { pairs, refuseDoubtfulRow } = await loadMap("map", rule.map, rule, context);
    const search = literalSearch(pairs, rule);
    const isKey = (text: string): boolean =>
      search.find(text).some(({ start, end, to }) => end - start === text.length && to !== text);
    const chained = context.once ? undefined : pairs.find(([, to]) => isKey(to));
    if (chained) {
      context.fail(
        "map",
        `turns "${chained[0]}" into "${chained[1]}", which it would then replace again`,
        "Set once: true to run it as a one-pass migration.",
      );
    }
    return {
      ...literalMatchers(pairs, { ...rule, beforeFixing: refuseDoubtfulRow }),
      summary: "has a new name",
    };
  },
});
