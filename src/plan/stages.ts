import { scanFiles } from "../files/search/scan-files.js";
import { isUnread } from "../files/search/scan-job.js";
import type { Rule } from "../rules/contract/rule.js";
import type { Span } from "../text/edits.js";
import { closeFile } from "./changes.js";
import { filesDue, reads, runOnFile, visitFiles } from "./content-stage.js";
import { type Run, skip } from "./run.js";
import { settle } from "./settle.js";

/** Runs the rules on the overlay, in order, until nothing changes. */
export async function runRules(run: Run): Promise<void> {
  await searchOnce(run);
  const repeats = run.rules.some(({ once }) => !once);
  const active = (rules: readonly Rule[], pass: number): readonly Rule[] =>
    pass === 1 ? rules : rules.filter(({ once }) => !once);
  const stages = stagesOf(run.rules);

  if (run.rules.every(isPerFile)) {
    // No rule looks across files, so each can settle alone and then be let go.
    await visitFiles(run, filesDue(run, run.rules, 1), async (file, load) => {
      await settle([file], repeats, (pass) =>
        runOnFile(run, active(run.rules, pass), pass, file, load),
      );
      closeFile(run, file);
    });
    return;
  }
  await settle(run.overlay.files, repeats, async (pass) => {
    for (const stage of stages) await runStage(run, active(stage, pass), pass);
  });
}

function isPerFile({ paths, project }: Rule): boolean {
  return !paths && !project;
}

/** Neighbouring rules that work file by file share a stage, and so one read and one parse. */
function stagesOf(rules: readonly Rule[]): Rule[][] {
  const stages: Rule[][] = [];
  for (const rule of rules) {
    const last = stages.at(-1);
    if (isPerFile(rule) && last?.every(isPerFile)) last.push(rule);
    else stages.push([rule]);
  }
  return stages;
}

/** One search of every file for the literals of every rule. Only the hits are ever decoded. */
async function searchOnce(run: Run): Promise<void> {
  const readers = run.rules.filter(({ content, project }) => content ?? project);
  const files = run.overlay.inScope();
  const covered = files.filter((file) => readers.some((rule) => reads(run, rule, file)));
  const sources = covered.map((file) => file.source);
  const { source } = run.selection;
  const results = await scanFiles(source, sources, run.needs, run.supervision);
  const none: readonly number[] = [];
  for (const file of files) file.hits = none;
  covered.forEach((file, index) => {
    const result = results[index] ?? "unsure";
    if (result === "unsure") file.hits = undefined;
    else if (isUnread(result)) skip(run, file, result.reason ?? source.whyAbsent(file.source));
    else if (result.length > 0) file.hits = result;
  });
}

async function runStage(run: Run, rules: readonly Rule[], pass: number): Promise<void> {
  const [rule] = rules;
  if (!rule) return;
  if (rule.project) {
    return (await import("./project-stage.js")).runProjectRule(run, { rule, pass }, rule.project);
  }
  if (rule.paths)
    await (await import("./path-stage.js")).runPathRule(run, { rule, pass }, rule.paths);
  if (!rule.content) return;
  const files = filesDue(run, rules, pass);
  if (files.length === 0) return;
  // Where a reference spells a file's path, it changes if and only if that file moves.
  let reserved: ReadonlyMap<string, readonly Span[]> | undefined;
  if (rule.paths?.action === "rename") {
    const [{ pathSpans }, { projectView }] = await Promise.all([
      import("../imports/index.js"),
      import("./project-view.js"),
    ]);
    reserved = await pathSpans(
      await projectView(run),
      files.map(({ path }) => path),
    );
  }
  await visitFiles(run, files, async (file, load) => {
    await runOnFile(run, rules, pass, file, load, reserved?.get(file.path));
    file.draft?.dropCaches();
  });
}
