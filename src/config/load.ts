import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { RepomendError } from "../base/errors.js";
import { isInNodeModules, pathUnder } from "../base/paths.js";
import { resolveRealFolder } from "../files/disk/run-location.js";
import { findRepositoryFolder } from "../git/repository.js";
import type { Rule } from "../rules/contract/rule.js";
import { createGlobMatcher } from "../text/glob.js";
import { compileRule } from "./compile/compile-rule.js";
import type { Config } from "./config.js";
import { findConfigFile, findMisnamedConfig, isFile } from "./file/find.js";
import { mergeConfig } from "./merge.js";
import type { UserConfig } from "./schema/schema.js";

export interface LoadOptions {
  /** Where the search starts. The default is the current folder. */
  readonly cwd?: string | undefined;
  /** The path of a config file, or a config itself, whose paths are then relative to `cwd`. */
  readonly config?: string | UserConfig | undefined;
}

/** Finds the config from `cwd` up to the git root, and validates it. */
export async function loadConfig(options: LoadOptions = {}): Promise<Config> {
  const config = await loadConfigIfAny(options);
  if (config) return config;
  const cwd = resolveRealFolder(options.cwd);
  const root = findRepositoryFolder(cwd) ?? cwd;
  const misnamed = findMisnamedConfig(cwd) ?? findMisnamedConfig(root);
  const searched = root === cwd ? cwd : `${cwd} or up to ${root}`;
  throw new RepomendError("config", `no config found in ${searched}`, {
    hint: misnamed
      ? `Rename ${misnamed.join(" to ")}, or name it with --config.`
      : "Run `repomend init` to start one, or name one with --config.",
  });
}

export async function loadConfigIfAny(options: LoadOptions): Promise<Config | undefined> {
  const cwd = resolveRealFolder(options.cwd);
  const root = findRepositoryFolder(cwd) ?? cwd;
  const { config = await findConfigFile(cwd, root) } = options;
  if (config === undefined) return undefined;
  const file = typeof config === "string" ? resolveConfigPath(cwd, config) : undefined;
  const { declaredRules, exclude, limits, files } = await mergeConfig(file ?? config, cwd);

  // A config outside the repository applies to the whole repository that it is run in.
  const isOutside = file !== undefined && pathUnder(root, file) === undefined;
  const dir = file === undefined ? cwd : isOutside ? root : dirname(file);
  const rules: Rule[] = [];
  for (const rule of declaredRules.values()) rules.push(await compileRule(rule, dir, files));
  const unchecked = describeUncheckedSources(files.dependencies, dir, rules, exclude);
  const ownFiles = [...files.paths].filter((path) => existsSync(path));
  return {
    file,
    dir,
    ruleIds: rules.map(({ id }) => id),
    limits,
    rules,
    exclude: { dir, globs: exclude },
    ownFiles: ownFiles.flatMap((path) => [path, realpathSync.native(path)]),
    notices: [...files.notices, ...unchecked],
    oneOff: false,
  };
}

/** Follows symlinks only in the folder, so that a linked config applies to where the link is. */
function resolveConfigPath(cwd: string, path: string): string {
  const file = resolve(cwd, path);
  if (isFile(file)) return join(realpathSync.native(dirname(file)), basename(file));
  throw new RepomendError("config", `the config ${path} does not exist, or is not a file`, {
    hint: "Check the path given to --config.",
  });
}

/**
 * Returns a notice for each source file of the project that the config loads, since no rule checks
 * such a file. Most loaded files are parts of the config, so a file counts as source only if it is in
 * a `src` folder or a rule's `include` names it.
 */
function describeUncheckedSources(
  loadedFiles: Iterable<string>,
  dir: string,
  rules: readonly Rule[],
  exclude: readonly string[],
): string[] {
  return [...loadedFiles].flatMap((file) => {
    const path = pathUnder(dir, file);
    if (path === undefined || isInNodeModules(path)) return [];
    const isInSrc = /(^|\/)src\//.test(path);
    const isSource = rules.some(
      (rule) => (isInSrc || rule.declaration.include !== undefined) && rule.includesPath(path),
    );
    return isSource && !createGlobMatcher(exclude)(path)
      ? `no rule checks ${path}, because the config loads it. If that is meant, list it in the config's exclude`
      : [];
  });
}
