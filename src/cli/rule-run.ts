import { basename } from "node:path";
import type { Config } from "../config/config.js";
import { configsBeside } from "../config/find.js";
import { loadConfig, loadConfigIfAny } from "../config/load.js";
import { regexWarnings } from "../config/regex-warnings.js";
import { findRunLocation, type RunLocation } from "../files/disk/run-location.js";
import { takeInventory } from "../files/selection/inventory.js";
import { plan, type PlanOptions } from "../plan/make-plan.js";
import type { Plan } from "../plan/types/plan.js";
import { truncateList } from "../text/wording.js";
import { refuseConfigOutsideCheckout } from "./absent-config.js";
import type { RuleRunFlags } from "./flags.js";
import { supervision } from "./interrupt.js";
import { notify } from "./output.js";
import { scopeOf } from "./scope.js";

/** The plan of `check`, `diff` or `apply`; nothing under `--if-configured` where there is no config. */
export async function planFromFlags(
  paths: readonly string[],
  flags: RuleRunFlags,
  options: PlanOptions,
  opened?: RunLocation,
): Promise<Plan | undefined> {
  const location = opened ?? (await findRunLocation(flags.cwd));
  const scope = await scopeOf(paths, flags);
  // Git lists the files while the config loads. Should both fail, the config's error comes first.
  const inventory = takeInventory(location, scope);
  inventory.catch(() => undefined);
  const found = await loadConfigIfAny(flags);
  if (!found) await refuseConfigOutsideCheckout(location);
  const config = found ?? (flags.ifConfigured ? undefined : await loadConfig(flags));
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
  const planned = await plan(config, {
    ...scope,
    ...supervision,
    rules: flags.rule,
    location,
    inventory,
    ...options,
    once,
  });
  // The hook speaks only of the commit.
  if (flags.staged) return planned;
  const notices = [...planned.notices, ...config.notices, ...doubtsAbout(config, flags)];
  const idle = once === undefined && !flags.rule && planned.changes.length === 0;
  const leftOut = idle ? config.rules.filter((rule) => rule.once).map(({ id }) => id) : [];
  if (leftOut.length > 0)
    notices.push(
      `rules marked once run only with --once or --rule: ${truncateList(leftOut, 5).join(", ")}`,
    );
  return { ...planned, notices };
}

/** What is valid in a config, but unlikely to do what its author thinks. */
function doubtsAbout({ file = "", rules, ownFiles }: Config, flags: RuleRunFlags): string[] {
  const name = basename(file);
  const unread =
    flags.config === undefined
      ? configsBeside(file).filter((other) => !ownFiles.includes(other))
      : [];
  return [
    ...unread.map((other) => `${basename(other)} is not read, since ${name} comes first`),
    ...(rules.length === 0 ? [`${name} has no rules`] : []),
    ...rules.flatMap(({ id, declaration }) =>
      regexWarnings(declaration, false).map((slip) => `rule "${id}": ${slip}`),
    ),
  ];
}
