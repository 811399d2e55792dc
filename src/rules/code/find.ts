import {
  type MemoryEstimate,
  memoryShortage,
  sumEstimates,
  whenMemoryAllows,
} from "../../base/limits/memory.js";
import { isStackOverflow } from "../../base/limits/stack.js";
import type { Span } from "../../text/edits.js";
import { formatLocation } from "../../text/lines.js";
import type { FindContext, Finding, TextFile } from "../contract/matcher.js";
import type { Recipe } from "./fix/replacer.js";
import { needToFix, needToReport, needToSearch, releaseIfLarge } from "./memory.js";
import { findMatches } from "./search/matches.js";
import { likelyPlaces, mayMatch } from "./search/prefilter.js";
import type { Query } from "./search/query.js";
import { unreadPlaces } from "./search/unread.js";
import { PastLimit, reasonNotToParse } from "./syntax/depth.js";
import { inFile, type Script } from "./syntax/script.js";

/** One of a file's scripts, and the rule in that script's grammar. */
export interface Search {
  readonly script: Script;
  readonly query: Query;
}

/** A rule with no telling word, such as one for a kind of node, may match every few characters. */
const CHARACTERS_PER_UNKNOWN_MATCH = 10;

/** A rule's findings in a file. A script that is too deep or too large is named as skipped. */
export async function findInFile(
  file: TextFile,
  searches: readonly Search[],
  recipe: Recipe | undefined,
  context: FindContext,
): Promise<Finding[]> {
  const lists: Finding[][] = [];
  for (const search of searches.filter(({ query, script }) => mayMatch(query, script))) {
    const { script } = search;
    const places = likelyPlaces(search.query, script)?.length;
    const matches = places ?? script.text.length / CHARACTERS_PER_UNKNOWN_MATCH;
    const toSearch = needToSearch(script, matches);
    const need = recipe ? sumEstimates(toSearch, needToFix(script, matches)) : toSearch;
    try {
      const reason = reasonNotToParse(script);
      if (reason) throw new PastLimit(reason);
      const findings = await whenMemoryAllows(need, async () => {
        await requireMemory(needToSearch(script, places ?? 0));
        return findInScript(file, search, recipe, context).finally(() =>
          releaseIfLarge(need, file),
        );
      });
      lists.push(findings);
    } catch (thrown) {
      if (thrown instanceof PastLimit) context.skip(thrown.message);
      else if (isStackOverflow(thrown)) context.skip("it nests too deeply for a code rule");
      else throw thrown;
    }
  }
  return lists.flat();
}

async function requireMemory(need: MemoryEstimate): Promise<void> {
  const shortage = await memoryShortage(need);
  if (shortage)
    throw new PastLimit(`it is too large for a code rule, which would take ${shortage}`);
}

async function findInScript(
  file: TextFile,
  { script: whole, query }: Search,
  recipe: Recipe | undefined,
  context: FindContext,
): Promise<Finding[]> {
  const placed = <T extends Span>(span: T): T => inFile(whole, span);
  const { script, matches } = await findMatches(query, whole);
  await requireMemory(needToReport(matches.length));
  const unread = (await unreadPlaces(query, script, matches))
    .map((start) => placed({ start, end: start }))
    .find((span) => context.shouldReport(span));
  if (unread) {
    context.skip(
      `the code at ${formatLocation(file.path, file.text, unread.start)} does not parse, and may hold a match`,
    );
  }

  const wanted = matches.filter(
    ({ start, end }) => start < end && context.shouldReport(placed({ start, end })),
  );
  if (!recipe || wanted.length === 0) return wanted.map(({ start, end }) => placed({ start, end }));
  const shortage = await memoryShortage(needToFix(whole, wanted.length));
  if (shortage) {
    const declined = `to fix all in this file would take ${shortage}`;
    return wanted.map(({ start, end }) => placed({ start, end, declined }));
  }
  const { rewrite } = await import("./fix/rewrite.js");
  const findings = await rewrite(
    file,
    script,
    wanted.map(({ native }) => native),
    { query, recipe },
  );
  return findings.map((finding) =>
    finding.edits ? { ...placed(finding), edits: finding.edits.map(placed) } : placed(finding),
  );
}
