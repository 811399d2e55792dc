import { realpathSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, relative, resolve } from "node:path";
import * as v from "valibot";
import { RepomendError } from "../base/errors.js";
import { isScriptFile } from "../project/file-kind/file-kind.js";
import { isObject, toList } from "../rules/contract/keys.js";
import { parseDuration, parseSize } from "../text/messages/quantities.js";
import type { DeclaredRule } from "./compile/compile-rule.js";
import { DEFAULT_LIMITS, type Limits } from "./config.js";
import { type ConfigFiles, trackConfigFiles } from "./file/config-files.js";
import { isFile } from "./file/find.js";
import { readConfigFile } from "./file/read.js";
import { commonKeys, settingKeys, type UserConfig } from "./schema/schema.js";
import { type Fail, validate } from "./schema/validate.js";

/** A config together with those that it extends. Its rules are not validated yet. */
interface MergedConfig {
  /** By id, so that a later rule takes the place of an earlier one with the same id. */
  readonly declaredRules: Map<unknown, DeclaredRule>;
  readonly exclude: string[];
  readonly files: ConfigFiles;
  readonly limits: Record<keyof Limits, number>;
}

/** Reads a config, given as an absolute path or as an object, and each config that it extends. */
export async function mergeConfig(config: string | UserConfig, cwd: string): Promise<MergedConfig> {
  const files = trackConfigFiles();
  const limits = { ...DEFAULT_LIMITS };
  const merged: MergedConfig = { declaredRules: new Map(), exclude: [], limits, files };
  /** `chain` holds the files that led to `source` through `extends`. */
  async function add(source: string | UserConfig, chain: readonly unknown[]): Promise<void> {
    const isPath = typeof source === "string";
    const [name, folder] = isPath ? [relative(cwd, source), dirname(source)] : ["the config", cwd];
    const value = isPath ? await readConfigFile(source, cwd, files) : source;
    const fail: Fail = createFail(name);
    checkTopLevel(value, name, fail);
    const settings = validate(TOP_LEVEL_KEYS, value, fail);
    for (const base of toList(settings.extends)) {
      const file = resolveExtends(base, folder, fail);
      if (file === source || chain.includes(file))
        fail("extends", `goes round in a circle through ${base}`, "Remove one of the links.");
      await add(file, [...chain, source]);
    }
    merged.exclude.push(...toList(settings.exclude));
    for (const key of ["maxFileSize", "ruleTimeout"] as const)
      if (settings[key] !== undefined) limits[key] = parseLimit(key, settings[key], fail);
    addRules(merged, settings.rules ?? [], name, folder);
  }
  await add(config, []);
  return merged;
}

function createFail(place: string): Fail {
  return (key, problem, hint) => {
    throw new RepomendError("config", `${place}${key && `: "${key}"`} ${problem}`, { hint });
  };
}

const TOP_LEVEL_KEYS = { ...settingKeys, rules: v.nullish(v.array(v.unknown())) };

/** Rejects the common mistakes in a config's shape, with better hints than the schema has. */
function checkTopLevel(
  value: unknown,
  name: string,
  fail: Fail,
): asserts value is Record<string, unknown> {
  if (!isObject(value)) {
    const hint = Array.isArray(value)
      ? "Put its list under the key `rules`."
      : "A config is an object with a `rules` list; a JS or TS config exports it as its default.";
    fail("", "does not hold a config", hint);
  }
  for (const [key, nested] of Object.entries(value)) {
    if (Object.hasOwn(TOP_LEVEL_KEYS, key)) continue;
    if (Object.hasOwn(commonKeys, key))
      fail(key, "is a key of a rule, not of the config", "Put it in a rule, under `rules`.");
    if (!isObject(nested) || !("rules" in nested)) continue;
    if (isScriptFile(name))
      fail(key, "is not a known key", "Write `export default` for the config.");
    fail(key, "is not a known key", "Put `rules` at the top.");
  }
  const hint = "In YAML, start each rule with `- id: its-name`.";
  if (isObject(value.rules)) fail("rules", "must be a list, not an object", hint);
}

function addRules(merged: MergedConfig, rules: unknown[], name: string, declaredIn: string): void {
  const ids = new Set<unknown>();
  for (const [index, written] of rules.entries()) {
    const id = isObject(written) && typeof written.id === "string" ? written.id : undefined;
    const fail: Fail = createFail(`${name}: rule ${id === undefined ? index + 1 : `"${id}"`}`);
    if (!isObject(written))
      fail("", "is not an object", "A rule has an id and one kind, such as text.");
    if (ids.has(id)) fail("id", "is used twice", "Give each rule an id of its own.");
    ids.add(id ?? written);
    merged.declaredRules.set(id ?? written, { written, declaredIn, fail });
  }
}

function resolveExtends(base: string, folder: string, fail: Fail): string {
  const localFile = resolve(folder, base);
  if (isFile(localFile)) return realpathSync.native(localFile);
  try {
    return createRequire(join(folder, "package.json")).resolve(base);
  } catch {
    const hint = /^[./]/.test(base)
      ? `It was looked for at ${localFile}.`
      : "Install the package. It must name its config in `main`, or in `exports` for `default`.";
    return fail("extends", `names ${base}, which was not found`, hint);
  }
}

const LIMIT_FORMATS = {
  // A string holds at most 512 MiB.
  maxFileSize: {
    parse: parseSize,
    min: 1,
    max: 500 * 2 ** 20,
    expected: 'bytes, or a size such as "64MiB", up to 500 MiB',
  },
  ruleTimeout: {
    parse: parseDuration,
    min: 10,
    max: 2 ** 31,
    expected: 'milliseconds, from 10, or a time such as "5s"',
  },
};

function parseLimit(key: keyof Limits, written: number | string, fail: Fail): number {
  const { parse, min, max, expected } = LIMIT_FORMATS[key];
  const value = typeof written === "number" ? Math.round(written) : parse(written);
  if (value !== undefined && value >= min) return Math.min(value, max);
  return fail(key, `cannot be ${written}`, `Give ${expected}.`);
}
