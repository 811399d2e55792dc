// Searches one file for a rule that knows imports, and works out its fixes.
import { importsOf } from "../../../syntax/modules/bindings.js";
import { findDeclaringStatement } from "../../../syntax/modules/edit/declarations.js";
import { namesInMarkupCode } from "../../../syntax/modules/other-uses.js";
import { lookUpName } from "../../../syntax/modules/scopes.js";
import { byStart, type Span } from "../../../text/edits.js";
import { countAtMost } from "../../../text/lines.js";
import type { FindContext, Finding, TextFile } from "../../contract/matcher.js";
import { findInFile } from "../run/find.js";
import type { CodeQuery } from "../search/query.js";
import type { Grammar } from "../syntax/grammars.js";
import { contains } from "../syntax/node.js";
import type { Script } from "../syntax/script.js";
import {
  completeWholeNames,
  findInOpeningTag,
  spanKey,
  whyNameCannotChange,
} from "./fix/whole-names.js";
import type { RulePatterns } from "./rule/patterns.js";
import type { RuleReplacement } from "./rule/replacement.js";
import {
  type BoundFile,
  findReferences,
  meansTarget,
  type TargetReference,
} from "./search/references.js";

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
  reportReassigned(rule, file, context);
  const searches = scripts.flatMap((code) => {
    const query = rule.queryFor(spellings, code.grammar);
    const { offset } = code;
    const own = masks
      .filter((mask) => contains({ start: offset, end: offset + code.text.length }, mask))
      .map((mask) => ({ ...mask, start: mask.start - offset, end: mask.end - offset }));
    const masked = own.length > 0 ? { ...code, masks: own } : code;
    return query ? [{ script: masked, query, replacement: replacement?.compiled }] : [];
  });

  const all = references.flat().sort((a, b) => byStart(a.node, b.node));
  const bySpan = new Map(all.map((reference) => [spanKey(reference.node), reference]));
  const referenceAt = (span: Span): TargetReference | undefined => bySpan.get(spanKey(span));
  const spelt = new Set(spellings.flat());
  const inMarkup = findBindingsInMarkup(rule, file).filter((finding) =>
    context.shouldReport(finding),
  );
  const rebound = new Set(inMarkup.map(({ rebinds }) => rebinds));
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
        (whyMeaningChanges(rule, file, { start, end }) ??
          (reference && whyNameCannotChange(script, reference, newText)));
      if (why) declined.set(spanKey({ start, end }), { start, end, declined: why });
    }
  }
  findings ??= [];

  // If the rule is one name, each of its references is a match, whatever the search made of it.
  const missed = (references[patterns.soleTarget ?? -1] ?? [])
    .filter(({ node }) => !seen.has(spanKey(node)) && shouldReport(node))
    .map(({ node: { start, end } }) => ({
      start,
      end,
      ...(replacement && { declined: "it is not a name that can be replaced" }),
    }));
  const matchedNames = new Set<string>();
  for (const finding of findings) {
    // The first reference in a match is taken for the pattern's own. Later ones may be in its captures.
    const reference = all[countAtMost(all, finding.start - 1, ({ node }) => node.start)];
    if (reference?.binding && contains(finding, reference.node))
      matchedNames.add(reference.binding.variable.name);
  }
  const drafts = [...findings, ...declined.values(), ...missed, ...inMarkup];
  return { drafts: drafts.sort((a, b) => byStart(a, b) || b.end - a.end), matchedNames };
}

/** A variable that holds an import only at times cannot be followed, and its uses would be missed. */
function reportReassigned({ patterns }: BoundRule, file: BoundFile, context: FindContext): void {
  const variable = importsOf(file.script).reassigned.find((member) =>
    patterns.targets.some((target) => {
      const lastName = target.members.at(-1) ?? target.given?.imported ?? "";
      const mayBeUsed = /^(?:\*|default)$/.test(lastName) || file.script.text.includes(lastName);
      return mayBeUsed && meansTarget(file, member, target, true);
    }),
  );
  if (variable)
    context.skip(`${variable.name} is assigned more than once, so its uses were not followed`);
}

/**
 * A component's markup is not searched. If the rule is one name, an import that the markup uses is
 * itself reported. It is fixed if the replacement is an import too, which can then go by the old name.
 */
function findBindingsInMarkup(
  { patterns, replacement }: BoundRule,
  file: BoundFile,
): DraftFinding[] {
  const { script } = file;
  const target = patterns.targets[patterns.soleTarget ?? -1];
  return importsOf(script).bindings.flatMap((binding): DraftFinding[] => {
    const { name, identifiers, scope } = binding.variable;
    const [declared] = identifiers;
    const inMarkup = namesInMarkupCode(script);
    if (!target || !declared || scope !== script.moduleScope || !inMarkup.has(name)) return [];
    const isTarget = meansTarget(file, binding, target);
    const holdsTarget =
      inMarkup.has(target.members.at(-1) ?? target.given?.imported ?? "") &&
      meansTarget(file, binding, target, true);
    if (!isTarget && !holdsTarget) return [];
    const span = { start: declared.start, end: declared.start + name.length };
    if (isTarget && replacement?.soleImport && findDeclaringStatement(script, declared))
      return [{ ...span, edits: [{ ...span, text: name }], rebinds: name }];
    return [{ ...span, ...(replacement && { declined: "the component's markup uses it" }) }];
  });
}

/** Says why a name in the replacement would mean something else at a match, if it would. */
function whyMeaningChanges(
  { replacement }: BoundRule,
  { script }: BoundFile,
  match: Span,
): string | undefined {
  const hidden = replacement?.globals.find((name) => lookUpName(script, name, match.start));
  if (hidden) return `${hidden} is declared here, and hides the global of that name`;
  if (!replacement || replacement.names) return undefined;
  // In a function's result, the names that it wrote cannot be told from those that it copied.
  const words = new Set(script.text.slice(match.start, match.end).match(/[\p{ID_Continue}$]+/gu));
  const imported = new Set(importsOf(script).bindings.map(({ variable }) => variable));
  const clash = replacement.imports.find(({ local = "" }) => {
    const isOwn = (variable: (typeof script.variables)[number]): boolean =>
      variable.name === local &&
      !imported.has(variable) &&
      variable.references.some(({ identifier }) => contains(match, identifier));
    return words.has(local) && script.variables.some(isOwn);
  });
  return clash && `it holds a variable named ${clash.local}, as the import is`;
}
