import { extname } from "node:path";
import { loadConfigIfAny } from "../config/load.js";
import { bareConfig, withOnlyRule } from "../config/one-off.js";
import { regexWarnings } from "../config/regex-warnings.js";
import { findRunLocation } from "../files/disk/run-location.js";
import { takeInventory } from "../files/selection/inventory.js";
import { plan as makePlan, type PlanOptions } from "../plan/make-plan.js";
import type { Plan } from "../plan/types/plan.js";
import { localPaths } from "../report/format.js";
import { supervision } from "./interrupt.js";
import { failAsUsage, type OneOffFlags, type OneOffName, oneOffOf } from "./one-off-rule.js";
import { notify } from "./output.js";
import { refuseOversizedReport } from "./report-size.js";
import { describeChanges, exitCodeOf, printAsides, printPatch, printReport } from "./results.js";
import { refinementOf, scopeOf } from "./scope.js";
import { respellTypedPaths } from "./typed-paths.js";
import { recoverFirst, reportWritten, writePlan } from "./writing.js";

/** `replace`, `rename`, `move`, `copy`, `delete` and `symbol`: one rule, one pass, the same plan. */
export function oneOff(
  name: OneOffName,
): (args: readonly string[], flags: OneOffFlags) => Promise<number> {
  return async (args, flags) => {
    const review = flags.interactive ? (await import("./prompt.js")).terminalReview() : undefined;
    const writing = flags.write === true || review !== undefined;
    const typed = oneOffOf(name, args, flags);
    const location = await findRunLocation(flags.cwd);
    if (writing || flags.save !== undefined) await recoverFirst(location, flags);
    const around = await loadConfigIfAny(flags);
    const scope = await scopeOf(typed.paths, flags);
    const inventory = takeInventory(location, scope);
    // Should the rule be wrong too, its error comes first.
    inventory.catch(() => undefined);
    const given = await respellTypedPaths(typed, location, inventory);
    const bare = bareConfig(flags.cwd, around);
    const config = await withOnlyRule(
      bare,
      { id: flags.save ?? name, ...given.rule, once: true },
      failAsUsage,
    );

    const top = flags.git === false ? flags.cwd : location.root;
    const reach = scope.files ? undefined : given.reach === "everywhere" ? top : given.reach?.path;
    const options: PlanOptions = {
      ...scope,
      ...supervision,
      ...(reach && { paths: [reach] }),
      refinement: refinementOf(flags),
      location,
    };
    const saving =
      flags.save === undefined
        ? undefined
        : await (
            await import("./save.js")
          ).prepareSave(flags.save, given, flags, { config, around, options });
    const plan = await makePlan(config, { ...options, review, inventory });

    let code: number;
    // The new rule and the change that it stands for are one write, and one undo.
    const extra = saving?.change ? [saving.change] : [];
    if (writing) {
      refuseOversizedReport(plan.remaining, flags.format);
      const nothingStaged = await writePlan(
        { ...plan, changes: [...plan.changes, ...extra] },
        location,
      );
      code = await reportWritten(plan, flags, nothingStaged);
    } else {
      await writePlan({ ...plan, violations: [], changes: extra }, location);
      code = await preview(plan, flags);
    }
    if (plan.violations.length + plan.changes.length === 0) {
      const { explainNoMatch } = await import("./no-match.js");
      for (const line of await explainNoMatch(plan, given, bare, options)) notify(line);
    }
    for (const slip of [
      ...config.notices,
      ...regexWarnings(given.rule, true),
      ...lostExtension(plan, given.rule.to),
    ])
      notify(`notice: ${slip}`);
    saving?.report();
    if (!writing && plan.changes.length > 0)
      notify(`Preview: ${describeChanges(plan)}. Add --write to apply it.`);
    return code;
  };
}

/** `move a.ts lib` makes a file named lib, where a folder was more likely meant. */
function lostExtension({ changes }: Plan, to: unknown): string[] {
  if (typeof to !== "string" || to.includes("{")) return [];
  const [only, second] = changes.filter((change) => "to" in change);
  if (!only || second || extname(only.path) === "" || extname(only.to) !== "") return [];
  return [`${to} is the file's new name. For a folder to put it in, write ${to}/.`];
}

async function preview(plan: Plan, flags: OneOffFlags): Promise<number> {
  if (flags.format !== "pretty") await printReport(plan, flags, false);
  else {
    await printPatch(plan);
    const local = localPaths(plan);
    for (const { path, line, column, message } of plan.violations.filter(
      ({ fixable }) => !fixable,
    )) {
      notify(`${local(path)}${line === null ? "" : `:${line}:${column}`}  ${message}`);
    }
  }
  printAsides(plan);
  return exitCodeOf([], plan.skipped.length, flags);
}
