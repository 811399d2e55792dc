import { memoizeWeakly } from "../../../base/memoize.js";
import type { Span } from "../../../text/edits.js";
import { memoizeOverChain, type SyntaxNode, spanOf } from "./node.js";
import { type Script, treeOf } from "./script.js";

export interface TreeError extends Span {
  /** It stays the same if the error only moves. */
  readonly signature: string;
}

const LEAF = { not: { has: { not: { kind: "ERROR" } } } };
const ERROR_RULES = [{ kind: "ERROR" }, { all: [LEAF, { regex: "^$" }] }];
const MAY_BE_EMPTY =
  /^(?:program|module|stylesheet|document|source_file|raw_text|.*_content|.*_fragment)$/;

// Where a statement cannot stand, the JS grammars take its keyword for a name.
const KEYWORD_AS_NAME = {
  kind: "identifier",
  regex: "^(?:return|throw|if|else|for|while|do|switch|try|const|var|break|continue)$",
  not: { inside: { regex: "^(?:[<{]|import|export|\\w+\\s+as\\b)", not: { kind: "program" } } },
};

// In `new new A()<T>()`, they take the outer arguments for a call.
const CALL_AFTER_NEW = {
  kind: "new_expression",
  has: { field: "constructor", kind: "call_expression" },
};

/** What a grammar reads without an error, though it cannot mean that. */
const MISREADINGS: Readonly<Record<string, readonly object[]>> = {
  js: [KEYWORD_AS_NAME, CALL_AFTER_NEW],
  python: [
    {
      kind: "identifier",
      regex:
        "^(?:as|assert|break|class|continue|def|del|elif|else|except|finally|for|from|global|if|import|in|is|nonlocal|pass|raise|return|try|while|with|yield)$",
    },
  ],
  go: [
    {
      kind: "identifier",
      regex: "^(?:break|const|continue|defer|else|for|go|goto|if|range|return|select|switch|var)$",
    },
  ],
};

/** Returns the code that the parser could not read, and the tokens that it had to make up. */
export const findTreeErrors = memoizeWeakly(async (script: Script): Promise<TreeError[]> => {
  const root = await treeOf(script);
  const { family, name } = script.grammar;
  const any = [...ERROR_RULES, ...(MISREADINGS[family === "js" ? family : name] ?? [])];
  return root.native
    .findAll({ rule: { any } })
    .filter((native) => !MAY_BE_EMPTY.test(String(native.kind())))
    .map((native) => {
      const span = spanOf(native);
      const code = script.text.slice(span.start, span.end).replace(/\s+/g, "");
      return { ...span, signature: `${String(native.kind())} ${code}` };
    });
});

export function holdsJsError({ native }: SyntaxNode): boolean {
  return native.find({ rule: { any: [...ERROR_RULES, CALL_AFTER_NEW] } }) !== null;
}

const COMPLETE_UNIT =
  /(?:statement|declaration|definition|signature|arguments|parameters|rule_set|element)$/;

/** Returns the error that a node lies in, unless a complete statement or list lies between them. */
export const findEnclosingError = memoizeOverChain<SyntaxNode | undefined>(
  (node) => (node.kind === "ERROR" || COMPLETE_UNIT.test(node.kind) ? undefined : node.parent),
  (node, parentError) => (node.kind === "ERROR" ? node : parentError),
);
