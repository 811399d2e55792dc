import type { Rule } from "../rules/contract/rule.js";
import { compileRule } from "./compile-rule.js";
import { trackConfigFiles } from "./config-files.js";
import { type Config, DEFAULT_LIMITS } from "./config.js";
import type { Fail } from "./validate.js";

/** A config with no rule, for the current folder. Only `exclude` and the limits come from the one around it. */
export function bareConfig(cwd: string, around: Config | undefined): Config {
  return {
    file: undefined,
    dir: cwd,
    ruleIds: [],
    rules: [],
    limits: around?.limits ?? DEFAULT_LIMITS,
    exclude: around?.exclude ?? { dir: cwd, globs: [] },
    ownFiles: around?.ownFiles ?? [],
    notices: [],
    oneOff: true,
  };
}

/** The same config, with this as its only rule. */
export async function withOnlyRule(
  config: Config,
  written: Record<string, unknown>,
  fail: Fail,
): Promise<Config> {
  const files = trackConfigFiles(config.ownFiles);
  const notices: string[] = [];
  const rule: Rule = await compileRule(
    { written, declaredIn: config.dir, fail },
    config.dir,
    files,
    notices,
  );
  return { ...config, rules: [rule], ruleIds: [rule.id], ownFiles: [...files.paths], notices };
}
