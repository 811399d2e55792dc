import type { ParseResult } from "oxc-parser";
import { shortcutsEnabled } from "../../base/debug.js";
import { loadOxcParser } from "../../base/install/native-modules.js";
import { countAtMost } from "../../text/lines.js";
import { createStringReference, type ParsedReferences } from "../reference/reference.js";
import { findInComments } from "./imports-in-comments.js";
import { scanForReferences } from "./imports-in-tokens.js";
import { findInTree, type ScriptReferences } from "./imports-in-tree.js";
import { parseWithinLimits, type ScriptLanguage } from "./parse.js";

/** Signs of a reference that oxc's list of imports and exports omits, as it does `export {} from`. */
const NEEDS_TREE =
  /[rR]equire\b|\b(?:vi|vitest|jest|mock)\s*[./]|\bimport\s*[(./]|\bmodule\s*["'/]|\{\s*\}\s*from|__filename|(?:template|style)Url/g;

export async function findReferencesInScript(
  text: string,
  lang: ScriptLanguage,
): Promise<ParsedReferences & ScriptReferences> {
  // oxc counts UTF-16 units and replaces a lone surrogate with one unit, so its offsets are ours.
  const options = { lang, sourceType: "unambiguous", preserveParens: false } as const;
  const parsed = await parseWithinLimits(text, options);
  if ("refused" in parsed) {
    const failure = { start: parsed.start, message: parsed.refused, isPastLimit: true };
    return { references: scanForReferences(text), failure };
  }
  const { visitorKeys } = await loadOxcParser();
  const [error] = parsed.errors;
  if (error && parsed.program.body.length === 0) {
    const failure = { start: error.labels[0]?.start ?? 0, message: error.message };
    return { references: scanForReferences(text), failure };
  }
  const { references, loadsComputed } = needsTree(text, parsed)
    ? findInTree(text, parsed.program, visitorKeys)
    : findInModuleRecord(text, parsed);
  return { references: [...references, ...findInComments(text, parsed.comments)], loadsComputed };
}

/** Turning the tree into objects doubles the cost of a parse, so most files do without it. */
function needsTree(text: string, { comments }: ParseResult): boolean {
  if (!shortcutsEnabled()) return true;
  const starts = comments.map((comment) => comment.start);
  for (const { index } of text.matchAll(NEEDS_TREE)) {
    if (index >= (comments[countAtMost(starts, index) - 1]?.end ?? 0)) return true;
  }
  return false;
}

function findInModuleRecord(text: string, { module }: ParseResult): ScriptReferences {
  const statements = [
    ...module.staticImports,
    ...module.staticExports.flatMap(({ entries }) => entries),
  ];
  const requests = new Map(
    statements.flatMap(({ moduleRequest: span }) => (span ? [[span.start, span] as const] : [])),
  );
  return {
    references: [...requests.values()].map((span) => createStringReference(text, span, "module")),
  };
}
