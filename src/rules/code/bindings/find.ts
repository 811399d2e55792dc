// Searches one file for a rule that knows imports, and works out its fixes.
import { findDeclaringStatement } from "../../../syntax/modules/edit/declarations.js";
import { positionOfName } from "../../../syntax/modules/members.js";
import { byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { FindContext, Finding, TextFile } from "../../contract/matcher.js";
import { findInFile } from "../run/find.js";
import type { CodeQuery } from "../search/query.js";
import type { Grammar } from "../syntax/grammars.js";
import { contains } from "../syntax/node.js";
import type { Script } from "../syntax/script.js";
import { findHidingImports, whyMeaningChanges } from "./fix/free-names.js";
import {
  completeWholeNames,
  findInOpeningTag,
  ONLY_IMPORTS_RE_EXPORTED,
  spanKey,
  whyNameCannotChange,
} from "./fix/whole-names.js";
import { placeholderFor } from "./rule/names.js";
import type { RulePatterns } from "./rule/patterns.js";
import type { RuleReplacement } from "./rule/replacement.js";
import { type BoundFile, findReferences, type TargetReference } from "./search/references.js";
import { findUnsearchedBindings, whyMatchesMayBeMissed } from "./search/unsearched.js";

export interface BoundRule {
  readonly patterns: RulePatterns;
  readonly replacement: RuleReplacement | undefined;
  /** Returns undefined if the rule does not exist in the grammar. */
  queryFor(spellings: readonly (readonly string[])[], grammar: Grammar): CodeQuery | undefined;
}

/** A finding whose fix still holds placeholders. */
export interface DraftFinding extends Finding {
  /** The name of an import that is to take the replacement's export instead, and keep its name. */
  readonly rebinds?: string;
  /** The reference through which the rule matched. */
  readonly reference?: TargetReference;
}

/** `matchedNames` are the names of the bindings through which the rule matched. */
export async function findDrafts(
  rule: BoundRule,
  file: BoundFile & TextFile,
  scripts: readonly Script[],
  context: FindContext,
): Promise<{ drafts: DraftFinding[]; matchedNames: Set<string> }> {
  const { patterns, replacement } = rule;
  const { script } = file;
  const { references, spellings, masks } = findReferences(file, patterns.targets);
  const whyMissed = whyMatchesMayBeMissed(patterns, file);
  if (whyMissed) context.skip(whyMissed);
  const hiding = findHidingImports(patterns, replacement, file);
  const compiled = replacement?.compile([...hiding].map(({ name }) => name));
  const searches = scripts.flatMap((code) => {
    const query = rule.queryFor(spellings, code.grammar);
    const { offset } = code;
    const own = masks
      .filter((mask) => contains({ start: offset, end: offset + code.text.length }, mask))
      .map((mask) => ({ ...mask, start: mask.start - offset, end: mask.end - offset }));
    const masked = own.length > 0 ? { ...code, masks: own } : code;
    return query ? [{ script: masked, query, replacement: compiled }] : [];
  });

  const all = references.flat().sort((a, b) => byStart(a.node, b.node));
  const bySpan = new Map(all.map((reference) => [spanKey(reference.node), reference]));
  const referenceAt = (span: Span): TargetReference | undefined => bySpan.get(spanKey(span));
  const spelt = new Set(spellings.flat());
  const atImports = findAtImports(rule, file).filter((finding) => context.shouldReport(finding));
  const rebound = new Set(atImports.map(({ rebinds }) => rebinds));
  const declined = new Map<string, Finding>();
  const seen = new Set<string>();
  const shouldReport = (span: Span): boolean => {
    const reference = referenceAt(span);
    // A name in an import statement is spelt as a reference is, but is none.
    if (
      !reference &&
      span.end - span.start < 200 &&
      spelt.has(file.text.slice(span.start, span.end))
    )
      return false;
    seen.add(spanKey(span));
    if (reference?.binding && rebound.has(reference.binding.variable.name)) return false;
    const reported = (reference && findInOpeningTag(script, reference)) ?? span;
    return !declined.has(spanKey(reported)) && context.shouldReport(reported);
  };
  // A fix that must be declined may hold others or lie in one, so the rest are then made again.
  let findings: Finding[];
  for (let count = -1; count < declined.size;) {
    count = declined.size;
    const found = await findInFile(file, searches, { ...context, shouldReport });
    findings = completeWholeNames(script, found, referenceAt);
    for (const { start, end, edits, replacement: newText = "" } of findings) {
      const reference = referenceAt({ start, end });
      const why =
        edits &&
        replacement &&
        (whyMeaningChanges(replacement, script, hiding, { start, end }) ??
          (reference && whyNameCannotChange(script, reference, newText)));
      if (why) declined.set(spanKey({ start, end }), { start, end, declined: why });
    }
  }
  findings ??= [];

  // If the rule is one name, each of its references is a match, whatever the search made of it.
  const missed = (references[patterns.soleTarget ?? -1] ?? [])
    .filter(({ node }) => !seen.has(spanKey(node)) && shouldReport(node))
    .map((reference) => toUnsearchedFinding(rule, file, reference));
  const matchedNames = new Set<string>();
  const traced = findings.map((finding): DraftFinding => {
    // The first reference in a match is taken for the pattern's own. Later ones may be in its captures.
    const reference = all[countAtMost(all, finding.start - 1, ({ node }) => node.start)];
    if (!reference || !contains(finding, reference.node)) return finding;
    if (reference.binding) matchedNames.add(reference.binding.variable.name);
    return { ...finding, reference };
  });
  const completed = completeWholeNames(script, missed, referenceAt);
  const drafts = [...traced, ...declined.values(), ...completed, ...atImports];
  return { drafts: drafts.sort((a, b) => byStart(a, b) || b.end - a.end), matchedNames };
}

/** For a reference that the search does not take for a name, such as `export { default as a } from`. */
function toUnsearchedFinding(
  { replacement }: BoundRule,
  { script }: BoundFile,
  { node: { start, end }, root }: TargetReference,
): Finding {
  if (!replacement) return { start, end };
  if (positionOfName(script, root) !== "re-export")
    return { start, end, declined: "it is not a name that can be replaced. Change it by hand" };
  if (!replacement.soleImport) return { start, end, declined: ONLY_IMPORTS_RE_EXPORTED };
  const text = placeholderFor(replacement.imports.indexOf(replacement.soleImport));
  return { start, end, edits: [{ start, end, text }], replacement: text };
}

/**
 * An import with uses that are not searched is itself reported. It is fixed if the replacement is an
 * import too, which can then go by the old name.
 */
function findAtImports({ patterns, replacement }: BoundRule, file: BoundFile): DraftFinding[] {
  return findUnsearchedBindings(patterns, file).flatMap(
    ({ binding, isTarget, reason }): DraftFinding[] => {
      const { name, identifiers } = binding.variable;
      const [declared] = identifiers;
      if (!declared) return [];
      const span = { start: declared.start, end: declared.start + name.length };
      if (isTarget && replacement?.soleImport && findDeclaringStatement(file.script, declared))
        return [{ ...span, edits: [{ ...span, text: name }], rebinds: name }];
      return [{ ...span, ...(replacement && { declined: reason }) }];
    },
  );
}
