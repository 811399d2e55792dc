// Reads a script with oxc.
import type { Program } from "oxc-parser";
import { parseWithinLimits } from "../../../syntax/script/parse.js";
import type { Span } from "../../../text/edits.js";
import { type Grammar, oxcOptionsFor } from "../syntax/grammars.js";

export interface OxcNode extends Span {
  readonly type: string;
  readonly fields: Readonly<Record<string, unknown>>;
  readonly parent: OxcNode | undefined;
  /** The field of the parent that holds it. */
  readonly key: string;
}

export interface OxcTree {
  readonly grammar: Grammar;
  readonly text: string;
  readonly program: Program;
  readonly comments: readonly Span[];
}

/** Returns the child that a node has in a field, if it has one. */
export function fieldOf({ fields }: OxcNode, name: string): (Span & { type: string }) | undefined {
  return (fields[name] ?? undefined) as (Span & { type: string }) | undefined;
}

/** After a lesser error than one that makes the code "invalid", oxc's tree is still whole. */
export async function readOxcTree(
  grammar: Grammar,
  text: string,
): Promise<OxcTree | "invalid" | "too large"> {
  // Only a script may have a variable named `await`, or a comment that starts with `<!--`.
  for (const sourceType of ["module", "script"] as const) {
    const parsed = await parseWithinLimits(text, { ...oxcOptionsFor(grammar), sourceType });
    if ("refused" in parsed) return "too large";
    const { program, comments } = parsed;
    if (program.body.length > 0) return { grammar, text, program, comments };
  }
  return "invalid";
}

const allNodes = new WeakMap<OxcTree, OxcNode[]>();

/** Lists each parent before its children. A node that `keeps` rejects is left out with all below it. */
export function listNodes(
  tree: OxcTree,
  keeps?: (node: Span, parent: OxcNode) => boolean,
): readonly OxcNode[] {
  const known = keeps ? undefined : allNodes.get(tree);
  if (known) return known;
  const nodes: OxcNode[] = [];
  const add = (value: unknown, parent?: OxcNode, key = ""): void => {
    if (typeof value !== "object" || value === null) return;
    if (Array.isArray(value)) return value.forEach((item) => add(item, parent, key));
    const fields = value as Span & Record<string, unknown>;
    const { type, start, end } = fields;
    if (typeof type === "string" && (!parent || !keeps || keeps(fields, parent)))
      nodes.push({ type, start, end, fields, parent, key });
  };
  add(tree.program);
  for (const node of nodes) for (const key in node.fields) add(node.fields[key], node, key);
  if (!keeps) allNodes.set(tree, nodes);
  return nodes;
}
