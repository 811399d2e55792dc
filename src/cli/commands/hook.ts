import { relative } from "node:path";
import type { Command } from "commander";
import type { InstallOptions } from "../../hook/install.js";
import { addExamples, setAction } from "../options/command.js";
import { type GlobalFlags, withHookInstallFlags } from "../options/flags.js";
import { print } from "../terminal/output.js";

type HookAction = "install" | "uninstall" | "status";
type HookFlags = GlobalFlags & InstallOptions;

export function addHook(program: Command): void {
  const hook = program.command("hook");
  hook.description("install, uninstall or inspect the pre-commit hook");
  addExamples(hook, "hook install", "hook install --husky --check", "hook status");
  const add = (action: HookAction, summary: string): Command =>
    setAction(hook.command(action).description(summary), (flags: HookFlags) =>
      runHook(action, flags),
    );
  withHookInstallFlags(
    add("install", "add repomend to the pre-commit hook; an existing hook keeps running"),
  );
  add("uninstall", "take repomend out of the hook");
  add("status", "say whether a commit made here would run it");
}

export async function runHook(action: HookAction, flags: HookFlags): Promise<number> {
  const { withRollback } = await import("../../hook/disk/file-system.js");
  const { installHook, uninstallHook } = await import("../../hook/install.js");
  const { readHookStatus } = await import("../../hook/status.js");
  const { findHookTarget } = await import("../../hook/target.js");
  const { reportInstall, reportStatus } = await import("../steps/report-hook.js");
  const { cwd, config } = flags;
  if (action === "status") {
    const statuses = await withRollback(async () =>
      readHookStatus(await findHookTarget(cwd, config)),
    );
    for (const status of statuses) reportStatus(status, cwd);
    return statuses.some(({ problems }) => problems.length > 0) ? 1 : 0;
  }
  if (action === "install") {
    const installed = await withRollback(async (disk) =>
      installHook(disk, await findHookTarget(cwd, config), flags),
    );
    await reportInstall(installed, flags);
    const files = installed.toCommit.map((path) => relative(cwd, path));
    if (files.length > 0) print(`To share it, commit ${files.join(", ")}.`);
    return 0;
  }
  const { hooks, remaining } = await withRollback(async (disk) =>
    uninstallHook(disk, await findHookTarget(cwd, config)),
  );
  for (const hook of hooks) print(`Removed repomend from ${relative(cwd, hook)}.`);
  if (hooks.length === 0) print("The hook is not installed here.");
  for (const folder of remaining) print(`It still runs for ${folder || "the repository's root"}.`);
  return 0;
}
