import { loadConfig, loadConfigIfAny } from "../config/load.js";
import { inventoryOf } from "../files/inventory.js";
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
  opened?: Workspace,
): Promise<Plan | undefined> {
  const workspace = opened ?? (await openWorkspace(flags.cwd));
  const scope = await scopeOf(paths, flags);
  // Git lists the files while the config loads. Should both fail, the config's error comes first.
  const inventory = inventoryOf(workspace, scope);
  inventory.catch(() => undefined);
  const config = await (flags.ifConfigured ? loadConfigIfAny : loadConfig)(flags);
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
  return plan(config, {
    ...scope,
    ...supervision,
    rules: flags.rule,
    workspace,
    inventory,
    ...options,
    once,
  });
}
