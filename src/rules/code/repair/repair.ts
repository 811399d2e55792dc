// ast-grep's JS grammars reject some valid code, and group some wrongly: `await f<T>(x)` as a call of
// `await f`. Where its tree differs from oxc's, the code is respelled until the two agree.
import { multiplyEstimate } from "../../../base/limits/memory.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import { applyEdits, type Span } from "../../../text/edits.js";
import { findTreeErrors } from "../syntax/errors.js";
import { SyntaxNode } from "../syntax/node.js";
import { requireToSearch } from "../syntax/parser-limits.js";
import { estimateTree, type Script, treeOf, withTree } from "../syntax/script.js";
import { findMissingNodes, type OxcNode, readOxcTree } from "./oxc-tree.js";
import { createRepairedRoot } from "./repaired-node.js";
import { respell, type Respelling } from "./respell.js";

export interface Repair {
  /** The script that was given, or else a copy for which `treeOf` returns the repaired tree. */
  readonly script: Script;
  /** The code that the two parsers still read differently. */
  readonly misread: readonly OxcNode[];
}

const MAX_ROUNDS = 4;
/** oxc's tree and the repaired one take about this many times the memory of ast-grep's. */
const TREES_PER_REPAIR = 5;

/** Code that oxc gives up on keeps the tree that it has. */
export const repairTree = memoizeWeakly(async (script: Script): Promise<Repair> => {
  const { grammar, text, masks = [] } = script;
  const source = applyEdits(text, masks);
  const expected = grammar.family === "js" && (await readOxcTree(grammar, source));
  if (!expected) return { script, misread: [] };
  const compare = async (candidate: Script): Promise<Repair & { faults: readonly Span[] }> => {
    const misread = findMissingNodes(expected, (await treeOf(candidate)).native);
    return {
      script: candidate,
      misread,
      faults: [...misread, ...(await findTreeErrors(candidate))],
    };
  };
  let latest = await compare(script);
  let best = latest;
  if (best.faults.length === 0) return best;
  await requireToSearch(multiplyEstimate(estimateTree(script), TREES_PER_REPAIR));

  const grouped = new Set<OxcNode>();
  for (let round = 0; latest.faults.length > 0 && round < MAX_ROUNDS; round++) {
    const count = grouped.size;
    const faultStarts = new Set(latest.faults.map(({ start }) => start));
    const misread = new Set<OxcNode | undefined>(latest.misread);
    // If parentheses around a node were not enough, its operands get some too.
    const isSuspect = (node: OxcNode): boolean =>
      misread.has(node) || faultStarts.has(node.end) || (round > 0 && misread.has(node.parent));
    for (const node of expected.nodes.filter(isSuspect)) grouped.add(node);
    if (round > 0 && grouped.size === count) break;
    latest = await compare(await parseRespelled(script, respell(expected, grouped)));
    if (latest.faults.length < best.faults.length) best = latest;
  }
  return best;
});

/** Returns a copy of a script whose tree is the same, but can be searched for repaired patterns. */
export function asRepaired(script: Script): Promise<Script> {
  const text = applyEdits(script.text, script.masks ?? []);
  return parseRespelled(script, { text, added: [], cutOut: [] });
}

async function parseRespelled(script: Script, respelling: Respelling): Promise<Script> {
  const { grammar, text, masks = [] } = script;
  const { native } = await treeOf({ grammar, offset: 0, text: respelling.text });
  const source = applyEdits(text, masks);
  const root = createRepairedRoot({ ...respelling, grammar, source }, native);
  return withTree(script, new SyntaxNode(root, text));
}
