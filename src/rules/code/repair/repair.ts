// ast-grep's JS grammars reject some valid code, and group some wrongly: `await f<T>(x)` as a call of
// `await f`. Where its tree differs from oxc's, the code is respelled until the two agree.
import { shortcutsEnabled } from "../../../base/debug.js";
import { findMemoryShortage, multiplyEstimate } from "../../../base/limits/memory.js";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { findTreeErrors } from "../syntax/errors.js";
import { JAVASCRIPT } from "../syntax/grammars.js";
import { SyntaxNode } from "../syntax/node.js";
import { estimateTree, maskedTextOf, type Script, treeOf, withTree } from "../syntax/script.js";
import { agreeAround, agreeOnOperators, findMissingNodes } from "./compare-trees.js";
import { listNodes, type OxcNode, type OxcTree, readOxcTree } from "./oxc-tree.js";
import { respellPython } from "./python.js";
import { createRepairedRoot } from "./repaired-node.js";
import { respell, type Respelling, withoutAdded } from "./respell.js";

export interface Repair {
  /** The script that was given, or else a copy for which `treeOf` returns the repaired tree. */
  readonly script: Script;
  /** The code that the two parsers still read differently, or may. */
  readonly misread: readonly Span[];
  /** The errors in the tree, if they were looked for. */
  readonly errors?: readonly Span[];
}

const MAX_ROUNDS = 4;
/** oxc's tree and the repaired one take about this many times the memory of ast-grep's. */
const TREES_PER_REPAIR = 5;

/** A line with type arguments or a `!`. Without oxc, these are what is known to be grouped wrongly. */
const DOUBTFUL_LINE = /^(?=.*(?:[\w$]<|[\w$)\]]!(?!=))).*/gm;

const oxcTreeOf = memoizeWeakly(async (script: Script): ReturnType<typeof readOxcTree> => {
  const shortage = await findMemoryShortage(
    multiplyEstimate(estimateTree(script), TREES_PER_REPAIR),
  );
  return shortage ? "too large" : readOxcTree(script.grammar, maskedTextOf(script));
});

/**
 * Code that oxc gives up on keeps the tree that it has. So does code that is read rightly around all
 * of `offsets`, which are for a rule whose matches each hold one of them and look into no block.
 */
export async function repairTree(script: Script, offsets?: readonly number[]): Promise<Repair> {
  if (script.grammar.name === "python") return repairPython(script);
  const expected = script.grammar.family === "js" ? await oxcTreeOf(script) : "invalid";
  if (expected === "too large" && script.grammar !== JAVASCRIPT) {
    const lines = [...maskedTextOf(script).matchAll(DOUBTFUL_LINE)];
    return {
      script,
      misread: lines.map(({ index, 0: { length } }) => ({ start: index, end: index + length })),
    };
  }
  if (
    typeof expected === "string" ||
    (offsets && agreeAround(expected, await treeOf(script), offsets))
  )
    return { script, misread: [] };
  const repair = repairs.get(script) ?? repairWhole(script, expected);
  repairs.set(script, repair);
  return repair;
}

const repairPython = memoizeWeakly(async (script: Script): Promise<Repair> => {
  const respelling = await respellPython(script);
  if (!respelling) return { script, misread: [] };
  const parsed = { grammar: script.grammar, offset: 0, text: respelling.text };
  return { script: await wrapRespelled(script, parsed, respelling), misread: [] };
});

const repairs = new WeakMap<Script, Promise<Repair>>();

interface Attempt extends Repair {
  readonly misread: readonly OxcNode[];
  /** The misread nodes, and the errors. */
  readonly faults: readonly Span[];
}

async function repairWhole(script: Script, expected: OxcTree): Promise<Repair> {
  const isFaultless = (await findTreeErrors(script)).length === 0;
  if (
    isFaultless &&
    shortcutsEnabled() &&
    agreeOnOperators(expected, (await treeOf(script)).native)
  )
    return { script, misread: [] };
  const attempt = async (respelling?: Respelling): Promise<Attempt> => {
    const parsed = respelling
      ? { grammar: script.grammar, offset: 0, text: respelling.text }
      : script;
    const candidate = respelling ? await wrapRespelled(script, parsed, respelling) : script;
    const added = respelling?.added ?? [];
    const { native } = await treeOf(parsed);
    const misread = findMissingNodes(expected, await treeOf(candidate), native, added);
    const errors = (await findTreeErrors(parsed)).map((error) => withoutAdded(added, error));
    return { script: candidate, misread, errors, faults: [...misread, ...errors] };
  };
  let latest = await attempt();
  let best = latest;
  const grouped = new Set<OxcNode>();
  for (let round = 0; latest.faults.length > 0 && round < MAX_ROUNDS; round++) {
    const count = grouped.size;
    const faultStarts = new Set(latest.faults.map(({ start }) => start));
    const misread = new Set<OxcNode | undefined>(latest.misread);
    // Parentheses go around a misread node, a node that a fault follows, and the callee of a faulty
    // call. If those around a node were not enough, its operands get some too.
    const isSuspect = (node: OxcNode): boolean =>
      misread.has(node) ||
      faultStarts.has(node.end) ||
      (node.key === "callee" && faultStarts.has(node.parent?.start ?? -1)) ||
      (round > 0 && misread.has(node.parent));
    for (const node of listNodes(expected).filter(isSuspect)) grouped.add(node);
    if (round > 0 && grouped.size === count) break;
    latest = await attempt(respell(expected, grouped));
    if (latest.faults.length < best.faults.length) best = latest;
  }
  return best;
}

/** Returns a copy of a script whose tree is the same, but can be searched for repaired patterns. */
export function asRepaired(script: Script): Promise<Script> {
  return wrapRespelled(script, script, { text: maskedTextOf(script), added: [], cutOut: [] });
}

async function wrapRespelled(
  script: Script,
  parsed: Script,
  respelling: Respelling,
): Promise<Script> {
  const { grammar, text } = script;
  const { native } = await treeOf(parsed);
  const source = maskedTextOf(script);
  const root = createRepairedRoot({ ...respelling, grammar, source }, native);
  return withTree(script, new SyntaxNode(root, text));
}
