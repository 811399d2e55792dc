// Code rules that know imports: `given`, `using` and `globals`. rule/ reads those keys. search/ finds how
// a file spells each name, so that the ordinary search can look for those spellings. The ordinary fix
// then writes placeholders, which fix/ spells, adding and removing imports. modules/ tells which
// imports mean the same export.
import { shortcutsEnabled } from "../../../base/debug.js";
import { RepomendError } from "../../../base/errors.js";
import { memoize, memoizeWeakly } from "../../../base/memoize.js";
import { isRelativeSpecifier } from "../../../base/relative-paths.js";
import { fileKindOf, scriptLanguageOf } from "../../../project/file-kind/file-kind.js";
import { analyseScript, type CodeBlock } from "../../../syntax/modules/scopes.js";
import { formatLocation } from "../../../text/lines.js";
import type { CompileContext } from "../../contract/kind.js";
import type { ContentMatcher, FindContext, Finding, TextFile } from "../../contract/matcher.js";
import { type Coverage, findScripts } from "../languages/coverage.js";
import { type CodeQuery, compileQuery } from "../search/query.js";
import { type Grammar, JAVASCRIPT, TSX } from "../syntax/grammars.js";
import { SearchLimitError } from "../syntax/parser-limits.js";
import type { Script } from "../syntax/script.js";
import type { CodeRule } from "../types/code-rule.js";
import { type BoundRule, findDrafts } from "./find.js";
import { combineFixes, toFindings } from "./findings.js";
import {
  type ProjectModules,
  ruleLocation,
  ruleModuleId,
  withoutImplied,
} from "./modules/module-index.js";
import { readRuleImports, type RuleImports } from "./rule/declarations.js";
import { readPatterns } from "./rule/patterns.js";
import { readReplacement } from "./rule/replacement.js";
import { createFileFilter } from "./search/file-filter.js";

/** Returns the parts of the rule's matcher that differ from those of a plain code rule. */
export async function compileBoundRule(
  declared: CodeRule,
  coverage: Coverage,
  captures: CodeQuery["captures"],
  context: CompileContext,
): Promise<Pick<ContentMatcher, "requiredLiterals" | "find" | "combine" | "forProject">> {
  const imports = await readRuleImports(declared, context);
  const patterns = readPatterns(declared, imports);
  const replacement = readReplacement(declared, imports, patterns, captures, context);
  const queriesIn = memoizeWeakly((grammar: Grammar) =>
    memoize((spellings) => {
      const query = compileQuery(
        grammar,
        patterns.withSpellings(JSON.parse(spellings) as string[][], grammar),
        coverage.grammars,
      );
      return "config" in query ? query : undefined;
    }),
  );
  const rule: BoundRule = {
    patterns,
    replacement,
    queryFor: (spellings, grammar) => queriesIn(grammar)(JSON.stringify(spellings)),
  };
  refuseUnusedNames(rule, imports, context);
  const filter = createFileFilter(patterns, coverage.grammars);

  const findIn = (project: ProjectModules): ContentMatcher["find"] => {
    const ownFiles = imports.using.map(({ specifier }) => ruleModuleId(project, specifier));
    return async (file, findContext) => {
      // A module must not be made to import itself.
      if (ownFiles.some((id) => [`/${file.path}`, withoutImplied(`/${file.path}`)].includes(id)))
        return [];
      const mayMatch = filter.mayMatch(project, file);
      if (!mayMatch && shortcutsEnabled()) return [];
      const scripts = findScripts(coverage, file).filter(({ grammar }) => grammar.family === "js");
      const skip = (reason: string): void => (mayMatch ? findContext.skip(reason) : undefined);
      return findInModule(rule, imports, project, file, scripts, { ...findContext, skip });
    };
  };
  const matcher = { requiredLiterals: filter.requiredLiterals, combine: combineFixes };
  return {
    ...matcher,
    find: findIn({ base: "" }),
    async forProject(request) {
      const { loadProjectModules } = await import("./modules/load-project.js");
      const specifiers = [...imports.given, ...imports.using].map(({ specifier }) => specifier);
      const project = await loadProjectModules(request, specifiers);
      for (const key of ["given", "using"] as const) {
        const missing = imports[key].find(
          ({ specifier }) =>
            isRelativeSpecifier(specifier) && !project.resolve?.(ruleLocation(project), specifier),
        );
        if (!missing) continue;
        const problem = `rule "${context.id}": ${key} names ${missing.specifier}, which is not in the project`;
        const hint =
          "A relative path starts at the config's folder, or for a one-off at the current one.";
        if (key === "using") throw new RepomendError("config", problem, { hint });
        // The file may have been deleted after the migration. Imports of it are still found by their path.
        request.notice(`${problem}. ${hint}`);
      }
      return findIn(project);
    },
  };
}

function refuseUnusedNames(
  { patterns, replacement }: BoundRule,
  imports: RuleImports,
  context: CompileContext,
): void {
  const isInReplacement = (name: string): boolean =>
    replacement !== undefined && (replacement.names?.has(name) ?? true);
  const isUsed = (name: string): boolean =>
    patterns.targets.some((target) => target.name === name) || isInReplacement(name);
  const namesOf = (list: RuleImports["given"]): string[] =>
    list.flatMap(({ local }) => local ?? []);
  const checks = [
    ["given", namesOf(imports.given), isUsed, "pattern"],
    ["globals", imports.globals, isUsed, "pattern"],
    ["using", namesOf(imports.using), isInReplacement, "replacement"],
  ] as const;
  for (const [key, names, passes, where] of checks) {
    if (names.length === 0 || names.some(passes)) continue;
    const hint = `Write the ${where} with ${names[0]}, which stands for every way to spell it.`;
    context.fail(key, `names ${names.join(", ")}, which the ${where} does not use`, hint);
  }
}

async function findInModule(
  rule: BoundRule,
  { given }: RuleImports,
  project: ProjectModules,
  file: TextFile,
  scripts: readonly Script[],
  context: FindContext,
): Promise<Finding[]> {
  // Astro's front matter and each of its scripts are modules of their own.
  const modules = fileKindOf(file.path) === "astro" ? scripts.map((code) => [code]) : [scripts];
  const lists: Finding[][] = [];
  for (const codes of modules.filter(({ length }) => length > 0)) {
    const script = await analyseScript(
      file.text,
      codes.map((code) => toBlock(file.path, code)),
    );
    if (!("program" in script)) {
      const location = formatLocation(file.path, file.text, script.start);
      context.skip(`its imports cannot be told: ${location}: ${script.problem}`);
      continue;
    }
    try {
      const bound = { path: file.path, text: file.text, script, project };
      const { drafts, matchedNames } = await findDrafts(rule, bound, codes, context);
      const originalText = (file.original ?? file).text;
      const spelling = { ...bound, originalText, given, matchedNames };
      lists.push(await toFindings(drafts, rule.replacement, spelling));
    } catch (thrown) {
      if (!(thrown instanceof SearchLimitError)) throw thrown;
      context.skip(thrown.message);
    }
  }
  return lists.flat();
}

function toBlock(path: string, { grammar, offset, text }: Script): CodeBlock {
  const typed = grammar === TSX ? "tsx" : scriptLanguageOf(path) === "dts" ? "dts" : "ts";
  const language = grammar === JAVASCRIPT ? "js" : typed;
  return { start: offset, end: offset + text.length, language };
}
