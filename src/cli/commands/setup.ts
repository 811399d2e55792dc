import type { Command } from "commander";
import { addExamples, setAction } from "../options/command.js";
import type { HookAction, HookFlags } from "../setup/hook.js";
import type { InitFlags } from "../setup/init.js";

export function addInit(program: Command): void {
  const command = withInstallFlags(program.command("init"))
    .description("write a starter config and install the hook")
    .option("--no-hook", "write the config alone");
  setAction(addExamples(command, "init", "init --husky"), async (flags: InitFlags) =>
    (await import("../setup/init.js")).runInit(flags),
  );
}

export function addHook(program: Command): void {
  const hook = program.command("hook");
  hook.description("install, uninstall or inspect the pre-commit hook");
  addExamples(hook, "hook install", "hook install --husky --check", "hook status");
  const add = (action: HookAction, summary: string): Command =>
    setAction(hook.command(action).description(summary), async (flags: HookFlags) =>
      (await import("../setup/hook.js")).runHook(action, flags),
    );
  withInstallFlags(
    add("install", "add repomend to the pre-commit hook; an existing hook keeps running"),
  );
  add("uninstall", "take repomend out of the hook");
  add("status", "say whether a commit made here would run it");
}

function withInstallFlags(command: Command): Command {
  return command
    .option("--husky", "set husky up, and install the hook there")
    .option("--check", "install a hook that only checks");
}
