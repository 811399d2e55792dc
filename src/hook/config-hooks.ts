import type { HookSetting } from "../git/hooks.js";
import type { Problem } from "./problem.js";

// Since 2.54, git also runs hooks that its config defines, ahead of the file in the hooks folder:
// https://git-scm.com/docs/git-hook

/** The `hook.*` settings in the order that git reads them, and that git's version. */
export interface HookConfig {
  readonly settings: readonly HookSetting[];
  readonly version: readonly [major: number, minor: number];
}

/** A hook that git's config gives a command. */
export interface ConfigHook {
  /** Such as `hook.lint.command`. */
  readonly key: string;
  readonly command: string;
  /** Why git does not run it before a commit; empty if it does. */
  readonly problems: readonly Problem[];
  /** Only this git's age keeps it from running. */
  readonly needsNewerGit: boolean;
}

const EVENT = "pre-commit";

export function configHooks(config: HookConfig): ConfigHook[] {
  const commands = new Map(
    config.settings.flatMap(({ name, variable, value }) =>
      variable === "command" ? [[name, value ?? ""] as const] : [],
    ),
  );
  return [...commands].flatMap(([name, command]) => {
    const events = valuesOf(config, name, "event");
    // An empty value clears the events before it.
    const current = events.slice(events.lastIndexOf("") + 1);
    if (current.length > 0 && !current.includes(EVENT)) return [];
    const key = `hook.${name}.command`;
    const problems = [...settingProblems(config, name, current.length > 0)];
    const isIgnored = !isAtLeast(config, 2, 54);
    const needsNewerGit = isIgnored && problems.length === 0;
    if (isIgnored) {
      problems.push({
        what: `git ${config.version.join(".")} ignores hooks in its config, which need git 2.54`,
        hint: "Upgrade git, or run `repomend hook install`.",
      });
    }
    return { key, command, problems, needsNewerGit };
  });
}

/** Git 2.55 adds a switch for a whole event, which its manual applies to every hook. */
export function eventSwitchProblems(config: HookConfig): Problem[] {
  if (!isAtLeast(config, 2, 55) || !isDisabled(config, EVENT)) return [];
  return [{ what: `hook.${EVENT}.enabled is false in git's config`, hint: "Unset it." }];
}

function* settingProblems(config: HookConfig, name: string, hasEvent: boolean): Generator<Problem> {
  if (!hasEvent) {
    yield { what: `hook.${name}.event is not set`, hint: `Set it to ${EVENT} in git's config.` };
  }
  if (name === EVENT && isAtLeast(config, 2, 55)) {
    yield { what: "git refuses a hook that has an event's name", hint: "Give it another name." };
  } else if (isDisabled(config, name)) {
    yield { what: `hook.${name}.enabled is false in git's config`, hint: "Set it to true." };
  }
  yield* eventSwitchProblems(config);
}

function valuesOf(config: HookConfig, name: string, variable: string): (string | undefined)[] {
  return config.settings
    .filter((setting) => setting.name === name && setting.variable === variable)
    .map(({ value }) => value);
}

/** A key with no value is true, and one with an empty value is false. */
function isDisabled(config: HookConfig, name: string): boolean {
  return /^(?:false|no|off|0*)$/i.test(valuesOf(config, name, "enabled").at(-1) ?? "true");
}

function isAtLeast({ version }: HookConfig, major: number, minor: number): boolean {
  return version[0] > major || (version[0] === major && version[1] >= minor);
}
