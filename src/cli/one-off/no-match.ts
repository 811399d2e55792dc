// Explains why a one-off matched nothing, by trying variants of it until one does match.
import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { withOnlyRule } from "../../config/one-off.js";
import { plan as makePlan, type PlanOptions } from "../../plan/make-plan.js";
import type { Plan } from "../../plan/types/plan.js";
import { createPathLocalizer } from "../../report/violations/formatter.js";
import { fromBasicRegex } from "../../rules/regex/foreign-syntax.js";
import { hasWildcard } from "../../text/glob.js";
import { pluralize, truncateList } from "../../text/messages/wording.js";
import { failAsUsage, findSedScriptHint, type OneOff, type OneOffRun } from "./rule.js";

/** The limit for all the variants together. A hint is not worth a longer wait. */
const TIME_LIMIT_MS = 3000;
const LOOKS_LIKE_REGEX = /\\[wdsbWDS.]|\.[*+]|[[(].*[\])][*+?{]|^\^|\$$|\w\|\w|\[.+-.+\]/;

/** Returns the lines to print. */
export async function explainNoMatch(plan: Plan, trial: OneOffRun): Promise<string[]> {
  const { rule } = trial;
  const old = rule.text ?? rule.regex ?? rule.code ?? rule.rename ?? rule.symbol;
  if (old !== undefined && old === rule.replace && !rule.given && !rule.using)
    return ["Nothing to change: the old and the new are the same."];
  const summary = `Nothing to change: no match in ${pluralize(plan.files, "file")} searched.`;
  const signal = AbortSignal.timeout(TIME_LIMIT_MS);
  for (const [advice, variant] of listVariants(plan, trial)) {
    const paths = await findMatchingPaths({ ...trial, ...variant }, signal);
    const examples = truncateList(paths.map(createPathLocalizer(plan)), 2).join(", ");
    if (examples) return [summary, `It would match ${advice.replace("%", () => examples)}.`];
  }
  const hint = findSedScriptHint(old) ?? (await findHint(plan, trial, signal));
  return hint ? [summary, hint] : [summary];
}

/** Yields what the user may have meant, likeliest first. In the advice, % marks the matches. */
function* listVariants(
  plan: Plan,
  { rule, config, options }: OneOffRun,
): Generator<[advice: string, variant: Partial<OneOffRun>]> {
  const withOptions = (more: PlanOptions): Partial<OneOffRun> => ({
    options: { ...options, ...more },
  });
  const regex = typeof rule.regex === "string" ? rule.regex : "";
  const usesTrackedFiles =
    plan.target === "worktree" && options.since === undefined && !("symbol" in rule);
  if (usesTrackedFiles && !options.untracked)
    yield ["in untracked files (%): add --untracked", withOptions({ untracked: true })];
  if (config.exclude.globs.length > 0) {
    const exclude = { ...config.exclude, globs: [] };
    yield ["in files that the config excludes (%)", { config: { ...config, exclude } }];
  }
  if (typeof rule.text === "string" && /\$[A-Z$]/.test(rule.text))
    yield ["as a code pattern (%): add --code", { rule: { code: rule.text } }];
  if (["text", "regex", "map", "rename"].some((kind) => kind in rule) && !rule.ignoreCase)
    yield ["in another case (%): add --ignore-case", { rule: { ...rule, ignoreCase: true } }];
  if (/^\/.+\/[gimsu]*$/.test(regex)) {
    const source = regex.slice(1, regex.lastIndexOf("/"));
    yield ["without the slashes around it (%)", { rule: { regex: source } }];
  }
  if (/\\[(){}|+?<>]/.test(regex)) {
    const source = fromBasicRegex(regex);
    yield [`in sed's syntax (%). In JavaScript's it is '${source}'`, { rule: { regex: source } }];
  }
  if (options.include?.length || options.exclude?.length) {
    const advice =
      "in files that --include or --exclude leaves out (%). Each takes one glob, such as '*.ts'";
    yield [advice, withOptions({ include: undefined, exclude: undefined })];
  }
  if (!usesTrackedFiles) return;
  const top = relative(config.dir, plan.root);
  if (top !== "" && sourcePathOf(rule) === undefined && !options.paths?.length && !options.files)
    yield [
      `outside the current folder (%): add \`${top}\` as a path`,
      withOptions({ paths: [top] }),
    ];
  yield ["in files that git ignores (%): add --no-git", withOptions({ git: false })];
}

/** Looks for a common mistake in the arguments. */
async function findHint(
  plan: Plan,
  trial: OneOffRun,
  signal: AbortSignal,
): Promise<string | undefined> {
  const { rule, searchIn, config, options } = trial;
  const { text, code, rename } = rule;
  const wouldMatch = async (variant: OneOff["rule"]): Promise<boolean> =>
    (await findMatchingPaths({ ...trial, rule: variant }, signal)).length > 0;
  if (options.staged && plan.files === 0) return "--staged looks only at staged files.";
  if (typeof code === "string" && /\(\)|^\.|, ?\)/.test(code) && !code.includes("$"))
    return "If the pattern held $A, the shell took it: put it in single quotes.";
  if (typeof text === "string" && LOOKS_LIKE_REGEX.test(text))
    return "The old text looks like a regex, but was taken literally: add --regex.";
  if (typeof text === "string" && /[\\.*+?|[(]/.test(text) && (await wouldMatch({ regex: text })))
    return "It would match as a regex: add --regex.";
  const source = sourcePathOf(rule);
  if (typeof source === "string" && !searchIn && !hasWildcard(source)) {
    const existsAtRoot = relative(config.dir, plan.root) && existsSync(resolve(plan.root, source));
    return `${source} does not exist${existsAtRoot ? " here: paths start at the current folder" : ""}.`;
  }
  if (typeof rename !== "string") return undefined;
  if (/\w\/\w/.test(rename) && existsSync(resolve(config.dir, rename)))
    return "rename takes a regex for names. To give one path another, use `repomend move`.";
  if (rule.part || !(await wouldMatch({ ...rule, part: "path" }))) return undefined;
  return "It would match in folder names: add --part dirs or --part path.";
}

function sourcePathOf(rule: OneOff["rule"]): unknown {
  return rule.move ?? rule.copy ?? rule.delete;
}

/** A variant that is invalid, or that runs out of time, counts as matching nothing. */
async function findMatchingPaths(trial: OneOffRun, signal: AbortSignal): Promise<string[]> {
  const relocates = "to" in trial.rule || "rename" in trial.rule;
  const lenientKeys = relocates ? { onConflict: "skip", updateImports: false } : {};
  const rule = { id: "trial", ...trial.rule, ...lenientKeys, once: true };
  const options = { ...trial.options, signal, onProgress: undefined, reportOnly: true };
  try {
    const plan = await makePlan(await withOnlyRule(trial.config, rule, failAsUsage), options);
    return [...new Set(plan.violations.map(({ path }) => path))];
  } catch (error) {
    if (error instanceof RepomendError) return [];
    throw error;
  }
}
