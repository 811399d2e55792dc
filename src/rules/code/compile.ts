import { memoizeWeakly } from "../../base/memoize.js";
import type { CompileContext } from "../contract/kind.js";
import type { Matchers } from "../contract/matcher.js";
import type { CodeRule } from "./code-rule.js";
import { findInFile } from "./find.js";
import { readReplacement } from "./fix/holes.js";
import type { Recipe } from "./fix/replacer.js";
import { coverageOf, grammarsIn, isCovered, scriptsIn } from "./languages.js";
import { likelyLanguages } from "./likely-languages.js";
import { needsOf } from "./search/prefilter.js";
import { type Query, queryFor } from "./search/query.js";
import { CSS, type Grammar, HTML, JAVASCRIPT, TSX, TYPESCRIPT } from "./syntax/grammars.js";
import { verifySyntax } from "./verify.js";

const PROBES = { script: [TYPESCRIPT, TSX, JAVASCRIPT], css: [CSS], html: [HTML] };

export function compileCodeRule(rule: CodeRule, context: CompileContext): Matchers {
  const attempt = memoizeWeakly((grammar: Grammar) => queryFor(grammar, rule));
  const queryIn = (grammar: Grammar): Query | undefined => {
    const result = attempt(grammar);
    return "config" in result ? result : undefined;
  };
  const likely = (): string[] =>
    likelyLanguages(rule, (language) => PROBES[language].some(queryIn));
  const coverage = coverageOf(rule, likely, context);
  const grammars = grammarsIn(coverage);

  // The JS grammars agree on a pattern's words, so only one of them is tried before it is needed.
  const queries = [
    grammars.find((grammar) => grammar.family === "js" && queryIn(grammar)),
    ...grammars.filter(({ family }) => family !== "js"),
  ].flatMap((grammar) => (grammar && queryIn(grammar)) ?? []);
  const [first] = queries;
  if (!first) return reject(grammars, attempt, context);
  const recipe = recipeOf(rule, first, context);
  const shown = typeof rule.code === "string" ? rule.code : rule.code.pattern;
  const requiredLiterals = needsOf(queries);

  return {
    summary:
      typeof shown === "string"
        ? `matches ${shown.trim().replace(/\s+/g, " ")}`
        : "matches the rule",
    content: {
      requiredLiterals,
      hasNonAsciiPattern: /[^\0-\x7f]/.test(JSON.stringify([rule.code, rule.where])),
      supportsPath: (path) => isCovered(coverage, path),
      find(file, findContext) {
        const searches = scriptsIn(coverage, file).flatMap((script) => {
          const query = queryIn(script.grammar);
          return query ? [{ script, query }] : [];
        });
        return findInFile(file, searches, recipe, findContext);
      },
      verify: (before, after, edits) => verifySyntax(context.id, coverage, [before, after], edits),
    },
  };
}

function reject(
  grammars: readonly Grammar[],
  attempt: (grammar: Grammar) => ReturnType<typeof queryFor>,
  context: CompileContext,
): never {
  const rejections = grammars.map(attempt).filter((result) => "problem" in result);
  const constraint = rejections.find(({ key }) => key === "where");
  if (constraint) return context.fail("where", constraint.problem);
  return context.fail(
    "code",
    `is not a ${grammars[0]?.name ?? "valid"} pattern: ${rejections[0]?.problem}`,
    "Write one whole expression or statement, set language, or give { pattern: { context, selector } }.",
  );
}

function recipeOf(
  { replace }: CodeRule,
  { captures }: Query,
  context: CompileContext,
): Recipe | undefined {
  if (replace === undefined) return undefined;
  if (typeof replace === "function") return { id: context.id, replace };
  const { unknown, ...replacement } = readReplacement(replace, captures);
  if (unknown !== undefined) {
    const known = [...captures].map(([name, variadic]) => (variadic ? "$$$" : "$") + name);
    context.fail(
      "replace",
      `uses ${unknown}, which the pattern never captures`,
      `It captures ${known.join(", ") || "nothing"}. For the text itself, write \\${unknown}.`,
    );
  }
  return replacement;
}
