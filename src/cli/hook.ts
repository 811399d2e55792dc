import { relative } from "node:path";
import { allOrNothing } from "../hook/disk.js";
import {
  type Installed,
  installHook,
  type InstallOptions,
  uninstallHook,
} from "../hook/install.js";
import {
  type Call,
  callByHand,
  callsInConfig,
  type HookStatus,
  hookStatus,
  managerOf,
  readHookConfig,
  statusUnder,
} from "../hook/status.js";
import { findTarget } from "../hook/target.js";
import { notify, print } from "./output.js";

interface HookFlags extends InstallOptions {
  readonly cwd: string;
  readonly config?: string;
}

export function runHook(
  action: "install" | "uninstall" | "status",
  flags: HookFlags,
): Promise<number> {
  return { install, uninstall, status }[action](flags);
}

async function install(flags: HookFlags): Promise<number> {
  const installed = await allOrNothing(async (disk) =>
    installHook(disk, await findTarget(flags.cwd, flags.config), flags),
  );
  await reportInstall(installed, flags);
  const files = installed.toCommit.map((path) => relative(flags.cwd, path));
  if (files.length > 0) print(`To share it, commit ${files.join(", ")}.`);
  return 0;
}

/** Says what an install did, and warns of anything that still keeps the hook from running. */
export async function reportInstall(
  installed: Installed,
  { cwd, config }: HookFlags,
): Promise<void> {
  const { hook, spec, wasCurrent, movedTo, manifest, manualSetUp, forwarding } = installed;
  const shown = (path: string): string => relative(cwd, path);
  const state = wasCurrent ? "The hook is already installed" : "Installed the hook";
  print(`${state} in ${shown(hook)}: each commit runs ${commandIn(spec.command, spec.folder)}.`);
  if (movedTo) print(`The earlier hook is now ${shown(movedTo)}, and runs next if it ran before.`);
  if (manifest) print(`Added husky to the ${manifest.script} script of ${shown(manifest.path)}.`);
  for (const path of forwarding) print(`${shown(path)} calls the hook that git ran before husky.`);
  if (manualSetUp) {
    notify("warning: Yarn runs no prepare script, so a new clone does not get the hook by itself");
    notify(
      `Each clone must run \`${manualSetUp}\` at its root, or a postinstall script must call husky.`,
    );
  }

  // Activating husky moves the hooks, so look afresh.
  const target = await findTarget(cwd, config);
  const manager = managerOf(target)?.name;
  if (manager) {
    notify(
      `warning: ${manager} wrote this hook, and drops repomend's lines when it writes it again`,
    );
    notify(`To last, \`repomend ${spec.command} --staged\` belongs in the config of ${manager}.`);
  }
  const twin = callByHand(target, spec.folder);
  if (twin)
    notify(`warning: ${shown(twin.file)} has its own call of repomend, so it will run twice`);
  const hookConfig = await readHookConfig(target);
  for (const call of callsInConfig(target, hookConfig, spec.folder)) {
    if (call.problems.length > 0 && !call.needsNewerGit) continue;
    const when = call.needsNewerGit ? " under git 2.54 or later" : "";
    notify(
      `warning: ${sourceOf(call, cwd)} has its own call of repomend, so it will run twice${when}`,
    );
  }
  const statuses = await statusUnder(target, hookConfig);
  for (const { what, hint } of statuses.flatMap((each) => each.problems)) {
    notify(`warning: ${what}`);
    notify(hint);
  }
}

async function uninstall({ cwd, config }: HookFlags): Promise<number> {
  const { hooks, remaining } = await allOrNothing(async (disk) =>
    uninstallHook(disk, await findTarget(cwd, config)),
  );
  for (const hook of hooks) print(`Removed repomend from ${relative(cwd, hook)}.`);
  if (hooks.length === 0) print("The hook is not installed here.");
  for (const folder of remaining) print(`It still runs for ${folder || "the repository's root"}.`);
  return 0;
}

async function status({ cwd, config }: HookFlags): Promise<number> {
  const all = await allOrNothing(async () => hookStatus(await findTarget(cwd, config)));
  for (const each of all) printStatus(each, cwd);
  return all.some((each) => each.problems.length > 0) ? 1 : 0;
}

function printStatus({ folder, call, problems }: HookStatus, cwd: string): void {
  const what = call
    ? `${commandIn(call.command, folder)}, from ${sourceOf(call, cwd)}`
    : `repomend${folder && ` in ${folder}`}`;
  print(problems.length === 0 ? `A commit runs ${what}.` : `A commit would not run ${what}:`);
  for (const problem of problems) print(`  ${problem.what}. ${problem.hint}`);
}

function sourceOf(call: Call, cwd: string): string {
  return "file" in call ? relative(cwd, call.file) : `${call.key} in git's config`;
}

function commandIn(command: string, folder: string): string {
  return `\`repomend ${command} --staged\`${folder && ` in ${folder}`}`;
}
