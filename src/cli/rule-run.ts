import { loadConfig, loadConfigIfAny } from "../config/load.js";
import { openWorkspace, type Workspace } from "../files/workspace.js";
import { plan, type PlanOptions } from "../plan/make-plan.js";
import type { Plan } from "../plan/plan.js";
import type { RuleRunFlags } from "./flags.js";
import { supervision } from "./interrupt.js";
import { notify } from "./output.js";
import { scopeOf } from "./scope.js";

/** The plan of `check`, `diff` or `apply`; nothing under `--if-configured` where there is no config. */
export async function planFromFlags(
  paths: readonly string[],
  flags: RuleRunFlags,
  options: PlanOptions,
  opening: Promise<Workspace> = openWorkspace(flags.cwd),
): Promise<Plan | undefined> {
  const [workspace, config] = await Promise.all([
    opening,
    (flags.ifConfigured ? loadConfigIfAny : loadConfig)(flags),
  ]);
  if (!config) {
    notify("repomend: no config here, so nothing was checked.");
    return undefined;
  }
  const once = options.once ?? flags.once;
  for (const { id } of config.rules.filter(
    (rule) => rule.once && once === false && flags.rule?.includes(rule.id),
  )) {
    notify(
      `notice: "${id}" is a once rule, which check never runs. Preview it with \`repomend diff --rule ${id}\`.`,
    );
  }
  const scope = await scopeOf(paths, flags);
  return plan(config, { ...scope, ...supervision, rules: flags.rule, workspace, ...options, once });
}
