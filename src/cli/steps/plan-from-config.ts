import { basename } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { foldersAbove, inFolder, pathUnder } from "../../base/paths.js";
import { findRegexWarnings } from "../../config/compile/regex-warnings.js";
import type { Config } from "../../config/config.js";
import { CONFIG_NAMES, listConfigsBeside } from "../../config/file/find.js";
import { loadConfig, loadConfigIfAny } from "../../config/load.js";
import { findRunLocation, type RunLocation } from "../../files/disk/run-location.js";
import { listInventory } from "../../files/selection/inventory.js";
import { type IndexEntry, listIndex } from "../../git/listing.js";
import { plan as makePlan, type PlanOptions } from "../../plan/make-plan.js";
import type { Plan } from "../../plan/types/plan.js";
import { truncateList } from "../../text/messages/wording.js";
import type { RuleRunFlags } from "../options/flags.js";
import { readScope } from "../options/scope.js";
import { progressOptions } from "../terminal/interrupt.js";
import { notify, timeStep } from "../terminal/output.js";

/** Plans `check`, `diff` or `apply`. Returns undefined if `--if-configured` finds no config. */
export async function planFromConfig(
  flags: RuleRunFlags,
  paths: readonly string[],
  options: PlanOptions,
): Promise<Plan | undefined> {
  const location = options.location ?? (await findRunLocation(flags.cwd));
  const scope = await readScope(flags, paths);
  // Git lists the files while the config loads. If both fail, the config's error is reported.
  const inventory = listInventory(location, scope);
  inventory.catch(() => undefined);
  let config = await timeStep("load config", () => loadConfigIfAny(flags));
  if (!config) await refuseConfigOutsideCheckout(location);
  if (!config && flags.ifConfigured) {
    notify("repomend: no config here, so nothing was checked.");
    return undefined;
  }
  config ??= await loadConfig(flags); // Throws the error that explains a missing config.
  const once = options.once ?? flags.once;
  const onceIds = config.rules.filter((rule) => rule.once).map(({ id }) => id);
  const notRun = onceIds
    .filter((id) => once === false && flags.rule?.includes(id))
    .map(
      (id) =>
        `"${id}" is a once rule, which check never runs. Preview it with \`repomend diff --rule ${id}\`.`,
    );
  const runOptions = { ...options, rules: flags.rule, once, location, inventory };
  const plan = await makePlan(config, { ...scope, ...progressOptions, ...runOptions });
  // The hook reports only on the commit, not on the config.
  const notices = [...notRun, ...plan.notices];
  if (flags.staged) return { ...plan, notices };
  notices.push(...config.notices, ...findConfigWarnings(config, flags));
  if (onceIds.length > 0 && once === undefined && !flags.rule && plan.changes.length === 0) {
    const ids = truncateList(onceIds, 5).join(", ");
    notices.push(`rules marked once run only with --once or --rule: ${ids}`);
  }
  return { ...plan, notices };
}

/** The index's entries that have the name of a config, from the current folder up to the root. */
export async function listTrackedConfigs(location: RunLocation): Promise<IndexEntry[]> {
  if (!location.repository) return [];
  const currentFolder = pathUnder(location.root, location.cwd) ?? "";
  const folders = [currentFolder, ...foldersAbove(currentFolder), ""];
  const paths = new Set(folders.flatMap((dir) => CONFIG_NAMES.map((name) => inFolder(dir, name))));
  return (await listIndex(location.repository)).filter(({ path }) => paths.has(path));
}

/** A sparse checkout can hide the config, and `--if-configured` must not pass because of that. */
export async function refuseConfigOutsideCheckout(location: RunLocation): Promise<void> {
  const config = (await listTrackedConfigs(location)).find(({ skipWorktree }) => skipWorktree);
  if (!config) return;
  throw new RepomendError("config", `the config ${config.path} is outside the sparse checkout`, {
    hint: "Check it out, and the files that it loads, with `git sparse-checkout add`.",
  });
}

/** Describes what is valid in a config, but unlikely to do what its author expects. */
function findConfigWarnings({ file = "", rules, ownFiles }: Config, flags: RuleRunFlags): string[] {
  const name = basename(file);
  const siblings = flags.config === undefined ? listConfigsBeside(file) : [];
  const unread = siblings.filter((sibling) => !ownFiles.includes(sibling));
  return [
    ...unread.map((sibling) => `${basename(sibling)} is not read, since ${name} comes first`),
    ...(rules.length === 0 ? [`${name} has no rules`] : []),
    ...rules.flatMap(({ id, declaration }) =>
      findRegexWarnings(declaration, false).map((warning) => `rule "${id}": ${warning}`),
    ),
  ];
}
