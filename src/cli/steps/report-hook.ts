import { relative } from "node:path";
import type { InstallResult } from "../../hook/install.js";
import {
  type HookCall,
  findManualCall,
  findCallsInConfig,
  type HookStatus,
  findHookManager,
  readGitHookConfig,
  readStatusWith,
} from "../../hook/status.js";
import { findHookTarget } from "../../hook/target.js";
import type { GlobalFlags } from "../options/flags.js";
import { notify, print } from "../terminal/output.js";

/** Prints what an install did, and warns of anything that would stop the hook or run it twice. */
export async function reportInstall(
  installed: InstallResult,
  { cwd, config }: GlobalFlags,
): Promise<void> {
  const { hook, spec, wasCurrent, movedTo, manifest, manualSetUp, forwarding } = installed;
  const show = (path: string): string => relative(cwd, path);
  const state = wasCurrent ? "The hook is already installed" : "Installed the hook";
  print(`${state} in ${show(hook)}: each commit runs ${describeRun(spec.command, spec.folder)}.`);
  if (movedTo) print(`The earlier hook is now ${show(movedTo)}, and runs next if it ran before.`);
  if (manifest) print(`Added husky to the ${manifest.script} script of ${show(manifest.path)}.`);
  for (const path of forwarding) print(`${show(path)} calls the hook that git ran before husky.`);
  if (manualSetUp) {
    warn(
      "Yarn runs no prepare script, so a new clone does not get the hook by itself",
      `Each clone must run \`${manualSetUp}\` at its root, or a postinstall script must call husky.`,
    );
  }

  // Activating husky changes where git looks for hooks, so find them again.
  const target = await findHookTarget(cwd, config);
  const manager = findHookManager(target)?.name;
  if (manager) {
    warn(
      `${manager} wrote this hook, and drops repomend's lines when it writes it again`,
      `To last, \`repomend ${spec.command} --staged\` belongs in the config of ${manager}.`,
    );
  }
  const manualCall = findManualCall(target, spec.folder);
  if (manualCall)
    warn(`${show(manualCall.file)} has its own call of repomend, so it will run twice`);
  const hookConfig = await readGitHookConfig(target);
  for (const call of findCallsInConfig(target, hookConfig, spec.folder)) {
    if (call.problems.length > 0 && !call.needsNewerGit) continue;
    const when = call.needsNewerGit ? " under git 2.54 or later" : "";
    warn(`${describeCaller(call, cwd)} has its own call of repomend, so it will run twice${when}`);
  }
  const statuses = await readStatusWith(target, hookConfig);
  for (const { what, hint } of statuses.flatMap(({ problems }) => problems)) warn(what, hint);
}

export function reportStatus({ folder, call, problems }: HookStatus, cwd: string): void {
  const subject = call
    ? `${describeRun(call.command, folder)}, from ${describeCaller(call, cwd)}`
    : `repomend${folder && ` in ${folder}`}`;
  print(problems.length === 0 ? `A commit runs ${subject}.` : `A commit would not run ${subject}:`);
  for (const problem of problems) print(`  ${problem.what}. ${problem.hint}`);
}

function warn(problem: string, hint?: string): void {
  notify(`warning: ${problem}`);
  if (hint !== undefined) notify(hint);
}

function describeCaller(call: HookCall, cwd: string): string {
  return "file" in call ? relative(cwd, call.file) : `${call.key} in git's config`;
}

function describeRun(command: string, folder: string): string {
  return `\`repomend ${command} --staged\`${folder && ` in ${folder}`}`;
}
