import { compileRule } from "./compile/compile-rule.js";
import { type Config, DEFAULT_LIMITS } from "./config.js";
import { trackConfigFiles } from "./file/config-files.js";
import type { Fail } from "./schema/validate.js";

/** A config with no rule, for the current folder. It takes `exclude` and the limits from the project's. */
export function bareConfig(cwd: string, projectConfig: Config | undefined): Config {
  return {
    file: undefined,
    dir: cwd,
    ruleIds: [],
    rules: [],
    limits: projectConfig?.limits ?? DEFAULT_LIMITS,
    exclude: projectConfig?.exclude ?? { dir: cwd, globs: [] },
    ownFiles: projectConfig?.ownFiles ?? [],
    notices: [],
    oneOff: true,
  };
}

export async function withOnlyRule(
  config: Config,
  written: Record<string, unknown>,
  fail: Fail,
): Promise<Config> {
  const { dir, oneOff } = config;
  const files = trackConfigFiles(config.ownFiles);
  const rule = await compileRule({ written, declaredIn: dir, fail }, dir, files);
  const rules = [{ ...rule, adHoc: oneOff }];
  const { paths, notices } = files;
  return { ...config, rules, ruleIds: [rule.id], ownFiles: [...paths], notices };
}
