// Runs the rules in their order, pass after pass, until a pass changes nothing.
import { timed } from "../base/debug.js";
import type { Rule } from "../rules/contract/rule.js";
import type { Span } from "../text/edits.js";
import { escapeControls } from "../text/messages/terminal-escapes.js";
import { truncateList } from "../text/messages/wording.js";
import {
  bindToProject,
  checkAndStore,
  filesToCheck,
  searchForLiterals,
  forEachText,
} from "./content-rules.js";
import { repeatUntilSettled, type UnsettledFile } from "./file/settling.js";
import type { PlanContext } from "./state/context.js";
import type { OverlayFile } from "./state/overlay.js";
import { createProjectView } from "./state/project-view.js";
import { findTextMatches } from "./text-matches.js";

/** `onFinished` is told early of a file that no rule will touch again, so that it can free its text. */
export async function runRules(
  context: PlanContext,
  rules: readonly Rule[],
  onFinished: (file: OverlayFile) => Promise<void>,
): Promise<void> {
  await searchForLiterals(context, rules);
  const repeating = rules.filter(({ once }) => !once);
  const changedIn = (pass: number, files: readonly OverlayFile[]): UnsettledFile[] =>
    files.flatMap(({ originalPath: path, lastChange }) =>
      repeating.length > 0 && lastChange?.pass === pass ? { path, ruleId: lastChange.ruleId } : [],
    );

  if (rules.every(worksFileByFile)) {
    // No rule looks across files, so each file can go through all its passes in one visit.
    const files = filesToCheck(context, rules, 1);
    const bound = await bindToProject(context, rules, files);
    const later = bound.filter(({ once }) => !once);
    return timed(describeStage(rules, "all passes"), () =>
      forEachText(context, rules, files, async (file, state) => {
        await repeatUntilSettled(async (pass) => {
          const stage = { rules: pass === 1 ? bound : later, pass };
          await checkAndStore(context, stage, file, file.state ?? state);
          return changedIn(pass, [file]);
        });
        await onFinished(file);
      }),
    );
  }
  await repeatUntilSettled(async (pass) => {
    for (const stage of splitIntoStages(pass === 1 ? rules : repeating))
      await timed(describeStage(stage, `pass ${pass}`), () => runStage(context, stage, pass));
    return changedIn(pass, context.overlay.files);
  });
}

function worksFileByFile({ paths, project }: Rule): boolean {
  return !paths && !project;
}

/** Neighbouring rules that work file by file share a stage, and so one read and one parse. */
function splitIntoStages(rules: readonly Rule[]): Rule[][] {
  const stages: Rule[][] = [];
  for (const rule of rules) {
    const last = stages.at(-1);
    if (worksFileByFile(rule) && last?.every(worksFileByFile)) last.push(rule);
    else stages.push([rule]);
  }
  return stages;
}

function describeStage(rules: readonly Rule[], passes: string): () => string {
  return () =>
    escapeControls(`rules ${truncateList(rules.map(({ id }) => id)).join(", ")}, ${passes}`);
}

async function runStage(context: PlanContext, rules: readonly Rule[], pass: number): Promise<void> {
  const [rule] = rules;
  if (rule?.project) {
    const { runProjectRule } = await import("./project-rules.js");
    return runProjectRule({ ...context, rule, pass }, rule.project);
  }
  if (rule?.paths) {
    const { runPathRule } = await import("./paths/path-rules.js");
    const rulePass = { ...context, rule, pass };
    const findComingEdits = rule.content && findTextMatches.bind(undefined, rulePass);
    await runPathRule({ ...rulePass, findComingEdits }, rule.paths);
  }
  const files = rule?.content ? filesToCheck(context, rules, pass) : [];
  if (files.length === 0) return;
  let pathSpans: ReadonlyMap<string, readonly Span[]> | undefined;
  if (rule?.paths?.action === "rename") {
    // A rule that renames both files and text leaves paths in imports alone: they follow their files.
    const { findPathSpans } = await import("../imports/index.js");
    const paths = files.map(({ path }) => path);
    pathSpans = await findPathSpans(await createProjectView(context), paths);
  }
  const bound = await bindToProject(context, rules, files);
  await forEachText(context, rules, files, async (file, state) => {
    const reserved = pathSpans?.get(file.path);
    await checkAndStore(context, { rules: bound, pass, reserved }, file, state);
    // Syntax trees are cached by this object. A copy lets them go, while the text has to stay.
    file.state &&= { ...file.state };
  });
}
