import {
  findMemoryShortage,
  type MemoryEstimate,
  multiplyEstimate,
  sumEstimates,
  whenMemoryAllows,
} from "../../../base/limits/memory.js";
import { isStackOverflow } from "../../../base/limits/stack.js";
import type { Span } from "../../../text/edits.js";
import { formatLocation } from "../../../text/lines.js";
import type { FindContext, Finding, TextFile } from "../../contract/matcher.js";
import { makeSafeFixes } from "../check/safe-fixes.js";
import type { CompiledReplace } from "../fix/fill/replacer.js";
import type { TreeMatch } from "../search/hidden-by-comments.js";
import { findPlacesHiddenByErrors } from "../search/hidden-by-errors.js";
import { findMatches, needsSearch } from "../search/matches.js";
import { findCandidateOffsets, hasRequiredText } from "../search/prefilter.js";
import type { CodeQuery } from "../search/query.js";
import { findCoveringNode } from "../syntax/node.js";
import { findParserLimit, requireToSearch, SearchLimitError } from "../syntax/parser-limits.js";
import {
  estimateTree,
  releaseIfLarge,
  type Script,
  toFileOffsets,
  treeOf,
} from "../syntax/script.js";

/** Some of a file's code, and the rule compiled for its grammar. */
interface CodeSearch {
  readonly script: Script;
  readonly query: CodeQuery;
  readonly replacement: CompiledReplace | undefined;
}

/** A rule with no required text, such as one for a kind of node, may match this often. */
const CHARACTERS_PER_MATCH = 10;

// Measured on dense code. A match and a fix include their share of the plan and of the report.
const PER_MATCH: MemoryEstimate = { heap: 1200, total: 3000 };
const PER_FIX: MemoryEstimate = { heap: 6000, total: 13_000 };

/** Returns a rule's findings in a file. Code that is too deep or too large is reported as skipped. */
export async function findInFile(
  file: TextFile,
  searches: readonly CodeSearch[],
  context: FindContext,
): Promise<Finding[]> {
  const lists: Finding[][] = [];
  for (const search of searches.filter(({ query, script }) => needsSearch(query, script))) {
    const { script, query, replacement } = search;
    const candidates = findCandidateOffsets(query, script)?.length;
    const matches = candidates ?? script.text.length / CHARACTERS_PER_MATCH;
    let total = estimateWork(script, PER_MATCH, matches);
    if (replacement) total = sumEstimates(total, estimateWork(script, PER_FIX, matches));
    // With shortcuts off, code that cannot match gets here too. Nothing is missed in it.
    const skip = (reason: string): void => {
      if (hasRequiredText(query, script)) context.skip(reason);
    };
    try {
      const limit = findParserLimit(script);
      if (limit) throw new SearchLimitError(limit);
      const findings = await whenMemoryAllows(total, async () => {
        await requireToSearch(estimateWork(script, PER_MATCH, candidates ?? 0));
        return searchAndFix(file, search, { ...context, skip }).finally(() =>
          releaseIfLarge(total, file),
        );
      });
      lists.push(findings);
    } catch (thrown) {
      if (thrown instanceof SearchLimitError) skip(thrown.message);
      else if (isStackOverflow(thrown)) skip("it nests too deeply for a code rule");
      else throw thrown;
    }
  }
  return lists.flat();
}

async function searchAndFix(
  file: TextFile,
  { script, query: written, replacement }: CodeSearch,
  context: FindContext,
): Promise<Finding[]> {
  const inFile = <T extends Span>(span: T): T => toFileOffsets(script, span);
  const { parsed, query, matches, repair } = await findMatches(written, script);
  await requireToSearch(multiplyEstimate(PER_MATCH, matches.length));
  const hidden = (await findPlacesHiddenByErrors(written, parsed, matches, repair))
    .map((start) => inFile({ start, end: start }))
    .find((span) => context.shouldReport(span));
  if (hidden) {
    const location = formatLocation(file.path, file.text, hidden.start);
    context.skip(`the code at ${location} does not parse, and may hold a match`);
  }

  const reported = matches.filter(
    ({ start, end }) => start < end && context.shouldReport(inFile({ start, end })),
  );
  if (!replacement || reported.length === 0)
    return reported.map(({ start, end }) => inFile({ start, end }));
  const shortage = await findMemoryShortage(estimateWork(script, PER_FIX, reported.length));
  if (shortage) {
    const declined = `to fix all in this file would take ${shortage}`;
    return reported.map(({ start, end }) => inFile({ start, end, declined }));
  }
  const { fixMatches } = await import("../fix/fix-matches.js");
  const fix = (some: readonly TreeMatch[]): Promise<Finding[]> => {
    const natives = some.map(({ native }) => native);
    return fixMatches(file, parsed, natives, { query, replacement });
  };
  const isRuleToBlame = async ({ start, end }: Span): Promise<boolean> => {
    if (!("holes" in replacement)) return false;
    const { isInvalidEverywhere } = await import("../check/replacement.js");
    const match = findCoveringNode(await treeOf(parsed), { start, end });
    return isInvalidEverywhere(script.grammar, replacement, match);
  };
  const findings = await makeSafeFixes({ file, script, matches: reported, fix, isRuleToBlame });
  return findings.map((finding) =>
    finding.edits ? { ...inFile(finding), edits: finding.edits.map(inFile) } : inFile(finding),
  );
}

/** One tree, and `count` matches or fixes. Fixes need a tree of their own, for the fixed code. */
function estimateWork(script: Script, each: MemoryEstimate, count: number): MemoryEstimate {
  return sumEstimates(estimateTree(script), multiplyEstimate(each, count));
}
