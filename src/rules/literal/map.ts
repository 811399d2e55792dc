import * as v from "valibot";
import { described, nonEmpty, isObject } from "../keys.js";
import { type CompileContext, defineKind } from "../kind.js";
import { literalKeys, literalMatchers } from "./matchers.js";
import { literalSearch } from "./search.js";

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

export async function pairsOf(
  key: string,
  source: MapSource,
  context: CompileContext,
): Promise<[string, string][]> {
  const fail = (problem: string, hint?: string): never =>
    context.fail(key, typeof source === "string" ? `${source} ${problem}` : problem, hint);
  const entries: [string, unknown][] =
    typeof source === "string"
      ? await (
          await import("./map-file.js")
        ).parseMapFile(source, context.readText(key, source), fail)
      : Object.entries(source);
  if (entries.length === 0) fail("holds no pairs", "Give at least one old text and its new text.");
  return entries.map(([from, to]) => {
    if (from === "") fail("has an empty old text");
    if (typeof to === "string") return [from, to];
    return fail(`has no text for "${from}"`, 'Put the new text in quotes; "" removes the old.');
  });
}

export const mapKind = defineKind({
  name: "map",
  keys: {
    map: described(
      mapSource,
      "Old texts and their new texts, replaced at once: an object, or a JSON, YAML, CSV or TSV file.",
    ),
    ...literalKeys,
  },
  async compile(rule, context) {
    const pairs = await pairsOf("map", rule.map, context);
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
    return { ...literalMatchers(pairs, rule), summary: "has a new name" };
  },
});
