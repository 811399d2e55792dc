import { memoizeWeakly } from "../../base/memoize.js";
import type { CompileContext } from "../contract/kind.js";
import type { Matchers } from "../contract/matcher.js";
import { findHoles } from "./fix/parse/holes.js";
import { findScripts, readCoverage } from "./languages/coverage.js";
import { findInFile } from "./run/find.js";
import { verifySyntax } from "./run/verify.js";
import { findRequiredLiterals } from "./search/prefilter.js";
import { type CodeQuery, compileQuery } from "./search/query.js";
import type { Grammar } from "./syntax/grammars.js";
import type { CodeRule } from "./types/code-rule.js";

export async function compileCodeRule(rule: CodeRule, context: CompileContext): Promise<Matchers> {
  const coverage = readCoverage(
    rule,
    (grammar) => "config" in compileQuery(grammar, rule),
    context,
  );
  const { grammars } = coverage;
  const compileIn = memoizeWeakly((grammar: Grammar) => compileQuery(grammar, rule, grammars));
  const queryIn = (grammar: Grammar): CodeQuery | undefined => {
    const result = compileIn(grammar);
    return "config" in result ? result : undefined;
  };

  // The JS grammars agree on a pattern's words, so only one of them is compiled in advance.
  const queries = [
    grammars.find((grammar) => grammar.family === "js" && queryIn(grammar)),
    ...grammars.filter(({ family }) => family !== "js"),
  ].flatMap((grammar) => (grammar && queryIn(grammar)) ?? []);
  const [firstQuery] = queries;
  if (!firstQuery) {
    const problems = grammars.map(compileIn).filter((result) => "problem" in result);
    const inWhere = problems.find(({ key }) => key === "where");
    if (inWhere) return context.fail("where", inWhere.problem);
    return context.fail(
      "code",
      `is not a ${grammars[0]?.name ?? "valid"} pattern: ${problems[0]?.problem}`,
      "Write one whole expression or statement, set language, or give { pattern: { context, selector } }.",
    );
  }
  const { replace } = rule;
  const replacement =
    typeof replace === "string"
      ? findHoles(replace, firstQuery.captures, context)
      : replace && { id: context.id, replace };
  const pattern = typeof rule.code === "string" ? rule.code : rule.code.pattern;
  const subject = typeof pattern === "string" ? pattern.trim().replace(/\s+/g, " ") : "the rule";

  const importKey = (["given", "using", "globals"] as const).find((key) => rule[key]?.length);
  if (importKey && !grammars.some(({ family }) => family === "js"))
    context.fail(importKey, "is only for JavaScript and TypeScript");
  const bindings = importKey && (await import("./bindings/matcher.js"));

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
      ...(await bindings?.compileBoundRule(rule, coverage, firstQuery.captures, context)),
    },
  };
}
