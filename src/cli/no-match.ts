import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import type { Config } from "../config/config.js";
import { withOnlyRule } from "../config/one-off.js";
import { plan as makePlan, type PlanOptions } from "../plan/make-plan.js";
import type { Plan } from "../plan/types/plan.js";
import { localPaths } from "../report/format.js";
import { fromBasicRegex } from "../rules/regex/foreign-syntax.js";
import { hasWildcard } from "../text/glob.js";
import { pluralize, truncateList } from "../text/wording.js";
import { failAsUsage, isSedScript, type OneOff, SED_SCRIPT_HINT } from "./one-off-rule.js";

/** A guess is not worth a long wait. */
const PATIENCE_MS = 3000;

/** Says how many files were searched, and tries the likely reasons until one would have matched. */
export async function explainNoMatch(
  plan: Plan,
  given: OneOff,
  bare: Config,
  options: PlanOptions,
): Promise<string[]> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const local = localPaths(plan);
  const matchesWith = async (
    rule: object,
    more: PlanOptions = {},
    config: Config = bare,
  ): Promise<string | undefined> => {
    try {
      const lenient =
        "to" in rule || "rename" in rule ? { onConflict: "skip", updateImports: false } : {};
      const trial = await withOnlyRule(
        config,
        { id: "trial", ...rule, ...lenient, once: true },
        failAsUsage,
      );
      const { violations } = await makePlan(trial, {
        ...options,
        ...more,
        signal,
        onProgress: undefined,
        reportOnly: true,
      });
      const paths = [...new Set(violations.map(({ path }) => local(path)))];
      return paths.length > 0 ? truncateList(paths, 2).join(", ") : undefined;
    } catch (error) {
      if (error instanceof RepomendError) return undefined;
      throw error;
    }
  };

  const { rule } = given;
  const { text, ...others } = rule;
  const old = text ?? rule.regex ?? rule.code ?? rule.rename ?? rule.symbol;
  if (old !== undefined && old === rule.replace)
    return ["Nothing to change: the old and the new are the same."];
  const source = others.move ?? others.copy ?? others.delete;
  const top = relative(bare.dir, plan.root);
  const regex = typeof rule.regex === "string" ? rule.regex : "";
  const byGit = plan.target === "worktree" && options.since === undefined && !("symbol" in rule);
  const caseless =
    ["text", "regex", "map", "rename"].some((kind) => kind in rule) && !rule.ignoreCase;
  const guesses: [likely: unknown, trial: () => Promise<string | undefined>, advice: string][] = [
    [
      byGit && !options.untracked,
      () => matchesWith(rule, { untracked: true }),
      "in untracked files (%): add --untracked",
    ],
    [
      bare.exclude.globs.length,
      () => matchesWith(rule, {}, { ...bare, exclude: { ...bare.exclude, globs: [] } }),
      "in files that the config excludes (%)",
    ],
    [
      typeof text === "string" && /\$[A-Z$]/.test(text),
      () => matchesWith({ code: text }),
      "as a code pattern (%): add --code",
    ],
    [
      caseless,
      () => matchesWith({ ...rule, ignoreCase: true }),
      "in another case (%): add --ignore-case",
    ],
    [
      /^\/.+\/[gimsu]*$/.test(regex),
      () => matchesWith({ regex: regex.slice(1, regex.lastIndexOf("/")) }),
      "without the slashes around it (%)",
    ],
    [
      /\\[(){}|+?<>]/.test(regex),
      () => matchesWith({ regex: fromBasicRegex(regex) }),
      `in sed's syntax (%). In JavaScript's it is '${fromBasicRegex(regex)}'`,
    ],
    [
      options.include?.length || options.exclude?.length,
      () => matchesWith(rule, { include: undefined, exclude: undefined }),
      "in files that --include or --exclude leaves out (%). Each takes one glob, such as '*.ts'",
    ],
    [
      byGit && top !== "" && source === undefined && !options.paths?.length && !options.files,
      () => matchesWith(rule, { paths: [top] }),
      `outside the current folder (%): add \`${top}\` as a path`,
    ],
    [byGit, () => matchesWith(rule, { git: false }), "in files that git ignores (%): add --no-git"],
  ];
  const lines = [`Nothing to change: no match in ${pluralize(plan.files, "file")} searched.`];
  for (const [likely, trial, advice] of guesses) {
    const found = likely ? await trial() : undefined;
    if (found !== undefined)
      return [...lines, `It would match ${advice.replace("%", () => found)}.`];
  }
  if (isSedScript(old)) {
    lines.push(SED_SCRIPT_HINT);
  } else if (options.staged && plan.files === 0) {
    lines.push("--staged looks only at staged files.");
  } else if (
    typeof rule.code === "string" &&
    /\(\)|^\.|, ?\)/.test(rule.code) &&
    !rule.code.includes("$")
  ) {
    lines.push("If the pattern held $A, the shell took it: put it in single quotes.");
  } else if (
    typeof text === "string" &&
    /\\[wdsbWDS.]|\.[*+]|[[(].*[\])][*+?{]|^\^|\$$|\w\|\w|\[.+-.+\]/.test(text)
  ) {
    lines.push("The old text looks like a regex, but was taken literally: add --regex.");
  } else if (
    typeof text === "string" &&
    /[\\.*+?|[(]/.test(text) &&
    (await matchesWith({ regex: text }))
  ) {
    lines.push("It would match as a regex: add --regex.");
  } else if (typeof source === "string" && !given.reach && !hasWildcard(source)) {
    const fromTop = top !== "" && existsSync(resolve(plan.root, source));
    lines.push(
      `${source} does not exist${fromTop ? " here: paths start at the current folder" : ""}.`,
    );
  } else if (
    typeof rule.rename === "string" &&
    /\w\/\w/.test(rule.rename) &&
    existsSync(resolve(bare.dir, rule.rename))
  ) {
    lines.push("rename takes a regex for names. To give one path another, use `repomend move`.");
  } else if ("rename" in rule && !rule.part && (await matchesWith({ ...rule, part: "path" }))) {
    lines.push("It would match in folder names: add --part dirs or --part path.");
  }
  return lines;
}
