// Tells from a file's text alone that a rule cannot match it, so that it is never parsed.
import { memoizeWeakly } from "../../../../base/memoize.js";
import { isRelativeSpecifier } from "../../../../base/relative-paths.js";
import type { RequiredLiterals, TextFile } from "../../../contract/matcher.js";
import { findRequiredLiterals } from "../../search/prefilter.js";
import { compileQuery } from "../../search/query.js";
import type { Grammar } from "../../syntax/grammars.js";
import { packageId, type ProjectModules, toComparable } from "../modules/module-index.js";
import { pathOf } from "../rule/declarations.js";
import { indexOfPlaceholder } from "../rule/names.js";
import type { RulePatterns, Target } from "../rule/patterns.js";

interface FileFilter {
  readonly requiredLiterals: RequiredLiterals;
  mayMatch(project: ProjectModules, file: TextFile): boolean;
}

export function createFileFilter(patterns: RulePatterns, grammars: readonly Grammar[]): FileFilter {
  const queries = grammars
    .filter(({ family }) => family === "js")
    .map((grammar) => compileQuery(grammar, patterns.withPlaceholders))
    .filter((query) => "config" in query);
  // A group is met by any one of its literals. Here each target in it stands for itself.
  const groups = findRequiredLiterals(queries).groups.map((group) =>
    group.map((literal) => patterns.targets[indexOfPlaceholder(literal) ?? -1] ?? literal),
  );
  const isFile = (item: string | Target): boolean =>
    typeof item !== "string" && isRelativeSpecifier(item.given?.specifier ?? "");
  // A barrel may pass a file's export on under any name.
  const searchable = groups.filter((group) => !group.some(isFile));
  const literals = (["module", "name"] as const).flatMap((part) =>
    searchable.map((group) => group.map((item) => literalsOf(item)[part]).join("\0")),
  );
  const importsRuleFile = memoizeWeakly((project: ProjectModules) =>
    memoizeWeakly(({ path, text }: TextFile) => project.mayImportRuleFile?.(path, text) ?? true),
  );
  return {
    requiredLiterals: { groups: [...new Set(literals)].map((group) => group.split("\0")) },
    mayMatch: (project, file) =>
      groups.every((group) =>
        group.some((item) => {
          if (isFile(item)) return importsRuleFile(project)(file);
          const { module, name } = literalsOf(item);
          const isImported =
            typeof item === "string" || !item.given || hasSpecifier(file.text, module);
          return isImported && file.text.includes(name);
        }),
      ),
  };
}

/** Two texts that any reference to a target needs. For a plain word, both are the word. */
function literalsOf(item: string | Target): { module: string; name: string } {
  if (typeof item === "string") return { module: item, name: item };
  const { given, members, name } = item;
  if (!given) return { module: name, name };
  const { module, path } = toComparable(
    { base: "" },
    {
      module: packageId(given.specifier),
      path: [...pathOf(given), ...members],
    },
  );
  return { module, name: path.at(-1) ?? module };
}

/** A short name such as `fs` is in many files as part of a word, but in few after a quote. */
function hasSpecifier(text: string, module: string): boolean {
  return ['"', "'", "`", "node:"].some((opening) => text.includes(opening + module));
}
