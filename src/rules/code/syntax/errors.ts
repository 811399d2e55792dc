import type { SgNode } from "@ast-grep/napi";
import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { along, type Node, spanOf } from "./node.js";
import { type Script, treeOf } from "./script.js";

export interface SyntaxFault extends Span {
  /** The same for a fault that has only moved. */
  readonly signature: string;
}

const LEAF = { not: { has: { not: { kind: "ERROR" } } } };
const FAULTS = [{ kind: "ERROR" }, { all: [LEAF, { regex: "^$" }] }];

// Where a statement cannot stand, the JS grammars take its keyword for a name.
const KEYWORD_AS_NAME = {
  kind: "identifier",
  regex: "^(?:return|throw|if|else|for|while|do|switch|try|const|var|break|continue)$",
  not: { inside: { regex: "^(?:[<{]|import|export|\\w+\\s+as\\b)", not: { kind: "program" } } },
};

/** What the parser could not read, and the tokens that it had to make up. */
export const faultsOf = memoizeWeakly(async (script: Script): Promise<SyntaxFault[]> => {
  const root = await treeOf(script);
  const any = script.grammar.family === "js" ? [...FAULTS, KEYWORD_AS_NAME] : FAULTS;
  return root.native
    .findAll({ rule: { any } })
    .filter((native) => !mayBeEmpty(native))
    .map((native) => {
      const span = spanOf(native);
      const code = script.text.slice(span.start, span.end).replace(/\s+/g, "");
      return { ...span, signature: `${String(native.kind())} ${code}` };
    });
});

function mayBeEmpty(native: SgNode): boolean {
  return /^(?:program|module|stylesheet|document|source_file|raw_text|.*_content|.*_fragment)$/.test(
    String(native.kind()),
  );
}

const WHOLE =
  /(?:statement|declaration|definition|signature|arguments|parameters|rule_set|element)$/;

/** The error that a node lies in, unless a whole statement or list around the node was read. */
export const errorAround = along<Node | undefined>(
  (node) => (node.kind === "ERROR" || WHOLE.test(node.kind) ? undefined : node.parent),
  (node, above) => (node.kind === "ERROR" ? node : above),
);
