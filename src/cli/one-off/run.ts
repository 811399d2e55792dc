import { extname, join } from "node:path";
import { findRegexWarnings } from "../../config/compile/regex-warnings.js";
import { loadConfigIfAny } from "../../config/load.js";
import { bareConfig, withOnlyRule } from "../../config/one-off.js";
import { findRunLocation } from "../../files/disk/run-location.js";
import { createPicker } from "../../files/pick.js";
import { listInventory } from "../../files/selection/inventory.js";
import { plan as makePlan, type PlanOptions } from "../../plan/make-plan.js";
import type { Plan } from "../../plan/types/plan.js";
import { pickOptionsOf, readScope } from "../options/scope.js";
import { describeChanges, printPreview } from "../steps/print-results.js";
import { recoverKilledRun, writeAndReport } from "../steps/write-plan.js";
import { progressOptions, withDelayedExit } from "../terminal/interrupt.js";
import { notify, timeStep } from "../terminal/output.js";
import { respellTypedPaths } from "./path-spelling.js";
import { failAsUsage, type OneOffFlags, type OneOffParser, parseOneOff } from "./rule.js";

/** Plans one pass of the command's rule, then previews or writes it. Returns the exit code. */
export async function runOneOff(
  name: string,
  parse: OneOffParser,
  args: string[],
  flags: OneOffFlags,
): Promise<number> {
  const review = flags.interactive
    ? (await import("../terminal/prompt.js")).createReview()
    : undefined;
  const shouldWrite = flags.write === true || review !== undefined;
  const asTyped = parseOneOff(parse, args, flags);
  const location = await findRunLocation(flags.cwd);
  if (shouldWrite || flags.save !== undefined) await recoverKilledRun(location, flags);
  const projectConfig = await timeStep("load config", () => loadConfigIfAny(flags));
  const scope = await readScope(flags, asTyped.paths);
  // Git lists the files in the background. If that fails, the code that awaits the list throws.
  const inventory = listInventory(location, scope);
  inventory.catch(() => undefined);
  const oneOff = await respellTypedPaths(asTyped, location, inventory);
  const { rule, searchIn } = oneOff;
  const id = flags.save ?? name;
  const baseConfig = bareConfig(flags.cwd, projectConfig);
  const config = await withOnlyRule(baseConfig, { id, ...rule, once: true }, failAsUsage);

  const top = flags.git === false ? flags.cwd : location.root;
  const searchPath = searchIn === "everywhere" ? top : searchIn?.path;
  const paths = searchPath && !scope.files ? [searchPath] : scope.paths;
  const pickOptions = pickOptionsOf(flags);
  const pick = pickOptions && createPicker(pickOptions);
  const options: PlanOptions = { ...scope, ...progressOptions, paths, pick, location };
  const run = { ...oneOff, config, options };
  const save =
    flags.save === undefined
      ? undefined
      : await (await import("./save.js")).prepareSave(id, run, flags, projectConfig);
  const made = await makePlan(config, { ...options, review, inventory });
  const warnings = [...findRegexWarnings(rule, true), ...findLostExtension(made, rule.to)];
  const plan = { ...made, notices: [...made.notices, ...config.notices, ...warnings] };

  // With --write, the saved rule goes into the same write as the changes, so one undo reverts both.
  const configChanges = save?.change ? [save.change] : [];
  if (!shouldWrite && configChanges.length > 0) {
    const { applyWithoutPlan } = await import("../../apply/apply.js");
    const write = (): Promise<void> => applyWithoutPlan(configChanges, location, progressOptions);
    await timeStep("write", () => withDelayedExit(write));
  }
  const exitCode = shouldWrite
    ? await writeAndReport(plan, flags, location, configChanges)
    : await printPreview(plan, flags);
  if (plan.violations.length + plan.changes.length === 0) {
    const { explainNoMatch } = await import("./no-match.js");
    // A config that --save has just made holds the pattern too, which must not count as a match.
    const savedFiles = configChanges.map(({ path }) => join(location.root, path));
    const ownFiles = [...config.ownFiles, ...savedFiles];
    (await explainNoMatch(plan, { ...run, config: { ...config, ownFiles } })).forEach(notify);
  }
  save?.report();
  if (!shouldWrite && plan.changes.length > 0)
    notify(`Preview: ${describeChanges(plan)}. Add --write to apply it.`);
  return exitCode;
}

/** `move a.ts lib` makes a file named lib, where the user more likely meant a folder. */
function findLostExtension({ changes }: Plan, to: unknown): string[] {
  if (typeof to !== "string" || to.includes("{")) return [];
  const [first, second] = changes.filter((change) => "to" in change);
  if (!first || second || extname(first.path) === "" || extname(first.to) !== "") return [];
  return [`${to} is the file's new name. For a folder to put it in, write ${to}/.`];
}
