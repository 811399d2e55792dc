import { existsSync, realpathSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, resolve } from "node:path";
import * as v from "valibot";
import { RepomendError } from "../base/errors.js";
import { pathUnder } from "../base/paths.js";
import { realFolder } from "../files/disk/run-location.js";
import { findRepositoryFolder } from "../git/repository.js";
import { toList, isObject } from "../rules/contract/keys.js";
import type { Rule } from "../rules/contract/rule.js";
import { parseDuration, parseSize } from "../text/quantities.js";
import { compileRule, type DeclaredRule } from "./compile-rule.js";
import { type ConfigFiles, trackConfigFiles } from "./config-files.js";
import { type Config, DEFAULT_LIMITS, type Limits } from "./config.js";
import { findConfigFile, misnamedConfig } from "./find.js";
import { readConfigFile } from "./read.js";
import { commonKeys, settingKeys, type UserConfig } from "./schema.js";
import { describeUncheckedSources } from "./unchecked-sources.js";
import { type Fail, validate } from "./validate.js";

export interface LoadOptions {
  /** Where the search starts. The default is the process's folder. */
  readonly cwd?: string | undefined;
  /** The path of a config file, or a config itself, whose paths are then relative to `cwd`. */
  readonly config?: string | UserConfig | undefined;
}

/** Finds the config from `cwd` up to the git root, and validates it. */
export async function loadConfig(options: LoadOptions = {}): Promise<Config> {
  const config = await loadConfigIfAny(options);
  if (config) return config;
  const cwd = realFolder(options.cwd);
  const top = findRepositoryFolder(cwd) ?? cwd;
  const misnamed = misnamedConfig(cwd) ?? misnamedConfig(top);
  throw new RepomendError(
    "config",
    `no config found in ${cwd}${top === cwd ? "" : ` or up to ${top}`}`,
    {
      hint: misnamed
        ? `Rename ${misnamed.join(" to ")}, or name it with --config.`
        : "Run `repomend init` to start one, or name one with --config.",
    },
  );
}

export async function loadConfigIfAny(options: LoadOptions): Promise<Config | undefined> {
  const cwd = realFolder(options.cwd);
  const top = findRepositoryFolder(cwd) ?? cwd;
  const { config: given = await findConfigFile(cwd, top) } = options;
  if (given === undefined) return undefined;
  const merged: Merged = {
    cwd,
    rules: new Map(),
    exclude: [],
    limits: DEFAULT_LIMITS,
    files: trackConfigFiles(),
  };
  const file = typeof given === "string" ? existingFile(cwd, given) : undefined;
  if (file) await mergeFile(merged, file, []);
  else await merge(merged, given, { name: "the config", folder: cwd, chain: [] });

  // A config kept outside the repository, to be run on many, is about the one that it is run on.
  const outside = file !== undefined && pathUnder(top, file) === undefined;
  const dir = file === undefined ? cwd : outside ? top : dirname(file);
  const rules: Rule[] = [];
  const notices = [...merged.files.notices];
  for (const rule of merged.rules.values())
    rules.push(await compileRule(rule, dir, merged.files, notices));
  const { exclude, files } = merged;
  notices.push(...describeUncheckedSources(files.dependencies, { dir, rules, exclude }));
  return {
    file,
    dir,
    ruleIds: rules.map(({ id }) => id),
    limits: merged.limits,
    rules,
    exclude: { dir, globs: exclude },
    ownFiles: [...files.paths].flatMap((own) =>
      existsSync(own) ? [own, realpathSync.native(own)] : [],
    ),
    notices,
    oneOff: false,
  };
}

/** What the files of a config add up to. */
interface Merged {
  readonly cwd: string;
  readonly rules: Map<unknown, DeclaredRule>;
  readonly exclude: string[];
  readonly files: ConfigFiles;
  limits: Limits;
}

interface Origin {
  readonly name: string;
  readonly folder: string;
  /** The files that led here through `extends`, this one last. */
  readonly chain: readonly string[];
}

function existingFile(cwd: string, path: string): string {
  const file = resolve(cwd, path);
  if (statSync(file, { throwIfNoEntry: false })?.isFile()) {
    return join(realpathSync.native(dirname(file)), basename(file));
  }
  throw new RepomendError("config", `the config ${path} does not exist, or is not a file`, {
    hint: "Check the path given to --config.",
  });
}

async function mergeFile(merged: Merged, file: string, chain: readonly string[]): Promise<void> {
  const name = relative(merged.cwd, file);
  const value = await readConfigFile(file, name, merged.files);
  await merge(merged, value, { name, folder: dirname(file), chain: [...chain, file] });
}

/** Complaints about keys, each headed by the place where they were written. */
function failIn(place: string): Fail {
  return (key, problem, hint) => {
    throw new RepomendError("config", `${place}${key && `: "${key}"`} ${problem}`, { hint });
  };
}

async function merge(merged: Merged, value: unknown, origin: Origin): Promise<void> {
  const fail: Fail = failIn(origin.name);
  if (Array.isArray(value))
    fail("", "does not hold a config", "Put its list under the key `rules`.");
  if (!isObject(value)) {
    const hint =
      "A config is an object with a `rules` list; a JS or TS config exports it as its default.";
    fail("", "does not hold a config", hint);
  }
  const keys = { ...settingKeys, rules: v.nullish(v.array(v.unknown())) };
  for (const [key, held] of Object.entries(value)) {
    if (Object.hasOwn(keys, key)) continue;
    if (Object.hasOwn(commonKeys, key))
      fail(key, "is a key of a rule, not of the config", "Put it in a rule, under `rules`.");
    if (isObject(held) && "rules" in held) {
      const script = /\.[cm]?[jt]s$/.test(origin.name);
      fail(
        key,
        "is not a known key",
        script ? "Write `export default` for the config." : "Put `rules` at the top.",
      );
    }
  }
  if (isObject(value.rules))
    fail(
      "rules",
      "must be a list, not an object",
      "In YAML, start each rule with `- id: its-name`.",
    );
  const settings = validate(keys, value, fail);
  for (const base of toList(settings.extends)) {
    const file = locateBase(base, origin.folder, fail);
    if (origin.chain.includes(file)) {
      fail("extends", `goes round in a circle through ${base}`, "Remove one of the links.");
    }
    await mergeFile(merged, file, origin.chain);
  }
  merged.exclude.push(...toList(settings.exclude));
  merged.limits = {
    maxFileSize: limitOf("maxFileSize", settings.maxFileSize, fail) ?? merged.limits.maxFileSize,
    ruleTimeout: limitOf("ruleTimeout", settings.ruleTimeout, fail) ?? merged.limits.ruleTimeout,
  };
  const ids = new Set<unknown>();
  for (const [index, written] of (settings.rules ?? []).entries()) {
    const id = isObject(written) && typeof written.id === "string" ? written.id : undefined;
    const failRule: Fail = failIn(
      `${origin.name}: rule ${id === undefined ? index + 1 : `"${id}"`}`,
    );
    if (!isObject(written))
      failRule("", "is not an object", "A rule has an id and one kind, such as text.");
    if (ids.has(id)) failRule("id", "is used twice", "Give each rule an id of its own.");
    ids.add(id ?? written);
    merged.rules.set(id ?? written, { written, declaredIn: origin.folder, fail: failRule });
  }
}

function locateBase(base: string, folder: string, fail: Fail): string {
  const local = resolve(folder, base);
  if (statSync(local, { throwIfNoEntry: false })?.isFile()) return realpathSync.native(local);
  try {
    return createRequire(join(folder, "package.json")).resolve(base);
  } catch {
    const hint = /^[./]/.test(base)
      ? `It was looked for at ${local}.`
      : "Install the package. It must name its config in `main`, or in `exports` for `default`.";
    return fail("extends", `names ${base}, which was not found`, hint);
  }
}

const LIMITS = {
  // A string holds at most 512 MiB.
  maxFileSize: {
    parse: parseSize,
    least: 1,
    most: 500 * 2 ** 20,
    form: 'bytes, or a size such as "64MiB", up to 500 MiB',
  },
  ruleTimeout: {
    parse: parseDuration,
    least: 10,
    most: 2 ** 31,
    form: 'milliseconds, from 10, or a time such as "5s"',
  },
};

function limitOf(
  key: keyof Limits,
  given: number | string | undefined,
  fail: Fail,
): number | undefined {
  if (given === undefined) return undefined;
  const { parse, least, most, form } = LIMITS[key];
  const value = typeof given === "number" ? Math.round(given) : parse(given);
  if (value !== undefined && value >= least) return Math.min(value, most);
  return fail(key, `cannot be ${given}`, `Give ${form}.`);
}
