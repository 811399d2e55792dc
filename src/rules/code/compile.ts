import { memoizeWeakly } from "../../base/memoize.js";
import type { CompileContext } from "../contract/kind.js";
import type { Matchers } from "../contract/matcher.js";
import { findInFile } from "./find.js";
import type { CompiledReplace } from "./fix/fill/replacer.js";
import { findHoles } from "./fix/parse/holes.js";
import { findScripts, readCoverage } from "./languages/coverage.js";
import { guessLanguages } from "./languages/guess.js";
import { findRequiredLiterals } from "./search/prefilter.js";
import { type CodeQuery, compileQuery, type QueryProblem } from "./search/query.js";
import type { Grammar } from "./syntax/grammars.js";
import type { CodeRule } from "./types/code-rule.js";
import { verifySyntax } from "./verify.js";

export function compileCodeRule(rule: CodeRule, context: CompileContext): Matchers {
  const compileIn = memoizeWeakly((grammar: Grammar) => compileQuery(grammar, rule));
  const queryIn = (grammar: Grammar): CodeQuery | undefined => {
    const result = compileIn(grammar);
    return "config" in result ? result : undefined;
  };
  const guess = (): string[] => guessLanguages(rule, (grammar) => queryIn(grammar) !== undefined);
  const coverage = readCoverage(rule, guess, context);
  const { grammars } = coverage;

  // The JS grammars agree on a pattern's words, so only one of them is compiled in advance.
  const queries = [
    grammars.find((grammar) => grammar.family === "js" && queryIn(grammar)),
    ...grammars.filter(({ family }) => family !== "js"),
  ].flatMap((grammar) => (grammar && queryIn(grammar)) ?? []);
  const [firstQuery] = queries;
  if (!firstQuery) {
    const problems = grammars.map(compileIn).filter((result) => "problem" in result);
    return rejectRule(grammars[0], problems, context);
  }
  const replacement = compileCodeReplacement(rule, firstQuery, context);
  const pattern = typeof rule.code === "string" ? rule.code : rule.code.pattern;
  const subject = typeof pattern === "string" ? pattern.trim().replace(/\s+/g, " ") : "the rule";

  return {
    summary: `matches ${subject}`,
    content: {
      requiredLiterals: findRequiredLiterals(queries),
      hasNonAsciiPattern: /[^\0-\x7f]/.test(JSON.stringify([rule.code, rule.where])),
      supportsPath: (path) => coverage.grammarsFor(path).length > 0,
      find(file, findContext) {
        const searches = findScripts(coverage, file).flatMap((script) => {
          const query = queryIn(script.grammar);
          return query ? [{ script, query, replacement }] : [];
        });
        return findInFile(file, searches, findContext);
      },
      verify: (before, after, edits) => verifySyntax(context.id, coverage, [before, after], edits),
    },
  };
}

function rejectRule(
  grammar: Grammar | undefined,
  problems: readonly QueryProblem[],
  context: CompileContext,
): never {
  const inWhere = problems.find(({ key }) => key === "where");
  if (inWhere) return context.fail("where", inWhere.problem);
  return context.fail(
    "code",
    `is not a ${grammar?.name ?? "valid"} pattern: ${problems[0]?.problem}`,
    "Write one whole expression or statement, set language, or give { pattern: { context, selector } }.",
  );
}

function compileCodeReplacement(
  { replace }: CodeRule,
  { captures }: CodeQuery,
  context: CompileContext,
): CompiledReplace | undefined {
  if (replace === undefined) return undefined;
  if (typeof replace === "function") return { id: context.id, replace };
  const { unknown, ...replacement } = findHoles(replace, captures);
  if (unknown !== undefined) {
    const names = [...captures].map(([name, isVariadic]) => (isVariadic ? "$$$" : "$") + name);
    context.fail(
      "replace",
      `uses ${unknown}, which the pattern never captures`,
      `It captures ${names.join(", ") || "nothing"}. For the text itself, write \\${unknown}.`,
    );
  }
  return replacement;
}
