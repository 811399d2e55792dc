import { relative } from "node:path";
import { readGitHookConfig } from "../../git/hooks/settings.js";
import {
  findCallsInConfig,
  findHookManager,
  findManualCall,
  type HookCall,
  type HookStatus,
  readHookStatus,
} from "../../hook/diagnose/status.js";
import { withRollback } from "../../hook/disk/file-system.js";
import {
  installHook,
  type InstallOptions,
  type InstallResult,
  uninstallHook,
} from "../../hook/install.js";
import { findHookTarget, type HookTarget } from "../../hook/target.js";
import type { GlobalFlags } from "../options/flags.js";
import { notify, print } from "../terminal/output.js";

export type HookAction = "install" | "uninstall" | "status";
export type HookFlags = GlobalFlags & InstallOptions;

export async function runHook(action: HookAction, flags: HookFlags): Promise<number> {
  const { cwd, config } = flags;
  const findTarget = (): Promise<HookTarget> => findHookTarget(cwd, config);
  if (action === "status") {
    const statuses = await withRollback(async () => readHookStatus(await findTarget()));
    for (const status of statuses) reportStatus(status, cwd);
    return statuses.some(({ problems }) => problems.length > 0) ? 1 : 0;
  }
  if (action === "install") {
    const result = await withRollback(async (disk) => installHook(disk, await findTarget(), flags));
    await reportInstall(result, flags);
    const files = result.toCommit.map((path) => relative(cwd, path));
    if (files.length > 0) print(`To share it, commit ${files.join(", ")}.`);
    return 0;
  }
  const result = await withRollback(async (disk) => uninstallHook(disk, await findTarget()));
  for (const hook of result.hooks) print(`Removed repomend from ${relative(cwd, hook)}.`);
  if (result.hooks.length === 0) print("The hook is not installed here.");
  for (const folder of result.remaining)
    print(`It still runs for ${folder || "the repository's root"}.`);
  return 0;
}

/** Prints what an install did, and warns of anything that would stop the hook or run it twice. */
export async function reportInstall(installed: InstallResult, flags: GlobalFlags): Promise<void> {
  const { cwd, config } = flags;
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
  const hookConfig = await readGitHookConfig(target.repo);
  for (const call of findCallsInConfig(target, hookConfig, spec.folder)) {
    if (call.problems.length > 0 && !call.needsNewerGit) continue;
    const when = call.needsNewerGit ? " under git 2.54 or later" : "";
    warn(`${describeCaller(call, cwd)} has its own call of repomend, so it will run twice${when}`);
  }
  const statuses = await readHookStatus(target, hookConfig);
  for (const { what, hint } of statuses.flatMap(({ problems }) => problems)) warn(what, hint);
}

function reportStatus({ folder, call, problems }: HookStatus, cwd: string): void {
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
