import type { GitHookConfig } from "../../git/hooks/settings.js";
import type { HookProblem } from "./problems.js";

// Since 2.54, git also runs hooks that its config defines, ahead of the file in the hooks folder:
// https://git-scm.com/docs/git-hook

export interface ConfigHook {
  /** Such as `hook.lint.command`. */
  readonly key: string;
  readonly commandLine: string;
  /** Why git does not run it before a commit; empty if it does. */
  readonly problems: readonly HookProblem[];
  /** It would run if git were new enough. */
  readonly needsNewerGit: boolean;
}

const EVENT = "pre-commit";

/** The hooks that are meant for pre-commit, and those that have no event at all. */
export function findConfigHooks(config: GitHookConfig): ConfigHook[] {
  const settings = config.settings.filter(({ variable }) => variable === "command");
  const commands = new Map(settings.map(({ name, value }) => [name, value ?? ""]));
  return [...commands].flatMap(([name, commandLine]) => {
    const events = eventsOf(config, name);
    if (events.length > 0 && !events.includes(EVENT)) return [];
    const key = `hook.${name}.command`;
    const problems = [...checkSettings(config, name)];
    const isIgnored = !isGitAtLeast(config, 2, 54);
    const needsNewerGit = isIgnored && problems.length === 0;
    if (isIgnored) {
      problems.push({
        what: `git ${config.version.join(".")} ignores hooks in its config, which need git 2.54`,
        hint: "Upgrade git, or run `repomend hook install`.",
      });
    }
    return { key, commandLine, problems, needsNewerGit };
  });
}

/** Since git 2.55 a whole event can be disabled. By git's manual, that applies to every hook. */
export function checkEventSwitch(config: GitHookConfig): HookProblem[] {
  if (!isGitAtLeast(config, 2, 55) || !isDisabled(config, EVENT)) return [];
  return [{ what: `hook.${EVENT}.enabled is false in git's config`, hint: "Unset it." }];
}

function* checkSettings(config: GitHookConfig, name: string): Generator<HookProblem> {
  if (eventsOf(config, name).length === 0)
    yield { what: `hook.${name}.event is not set`, hint: `Set it to ${EVENT} in git's config.` };
  if (name === EVENT && isGitAtLeast(config, 2, 55)) {
    yield { what: "git refuses a hook that has an event's name", hint: "Give it another name." };
  } else if (isDisabled(config, name)) {
    yield { what: `hook.${name}.enabled is false in git's config`, hint: "Set it to true." };
  }
  yield* checkEventSwitch(config);
}

/** An empty value clears the events before it. */
function eventsOf(config: GitHookConfig, name: string): (string | undefined)[] {
  const values = valuesOf(config, name, "event");
  return values.slice(values.lastIndexOf("") + 1);
}

function valuesOf(config: GitHookConfig, name: string, variable: string): (string | undefined)[] {
  return config.settings
    .filter((setting) => setting.name === name && setting.variable === variable)
    .map(({ value }) => value);
}

/** A key with no value is true, and one with an empty value is false. */
function isDisabled(config: GitHookConfig, name: string): boolean {
  return /^(?:false|no|off|0*)$/i.test(valuesOf(config, name, "enabled").at(-1) ?? "true");
}

function isGitAtLeast({ version }: GitHookConfig, major: number, minor: number): boolean {
  return version[0] > major || (version[0] === major && version[1] >= minor);
}
