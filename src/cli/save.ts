import { lstatSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { pathUnder } from "../base/paths.js";
import { addRule, yamlItem } from "../config/add-rule.js";
import type { Config } from "../config/config.js";
import { withOnlyRule } from "../config/one-off.js";
import { cannotSave, standingRule } from "../config/standing-rule.js";
import { STARTER_NAME, starterHeader } from "../config/starter.js";
import { decodeConfigText } from "../files/encodings/config-text.js";
import { plan as makePlan, type PlanOptions } from "../plan/make-plan.js";
import type { Change, Plan } from "../plan/types/plan.js";
import { applyEdits } from "../text/edits.js";
import { composeRanges } from "../text/ranges.js";
import { failAsUsage, flagOf, type OneOff, type OneOffFlags } from "./one-off-rule.js";
import { notify, print } from "./output.js";

/** The flags that choose files in ways that no key of a rule can. */
const UNSAVABLE = [
  "staged",
  "since",
  "changedLines",
  "untracked",
  "filesFrom",
  "shard",
  "maxDepth",
  "newer",
  "older",
  "larger",
  "smaller",
  "sort",
  "reverse",
  "skip",
  "take",
  "with",
] as const;

export interface Saving {
  /** The change to the config; nothing when the rule is there, or has to be pasted in by hand. */
  readonly change: Change | undefined;
  /** Tells the user, once the change is written. */
  report(): void;
}

interface Context {
  /** The one-off itself. */
  readonly config: Config;
  readonly around: Config | undefined;
  readonly options: PlanOptions;
}

/** Turns a one-off into a standing rule, and proves that it can stand. Changes nothing. */
export async function prepareSave(
  id: string,
  given: OneOff,
  flags: OneOffFlags,
  context: Context,
): Promise<Saving> {
  const { around, config, options } = context;
  const unsavable =
    flags.git === false ? "noGit" : UNSAVABLE.find((key) => flags[key] !== undefined);
  if (unsavable)
    throw cannotSave(
      `no key of a rule can hold ${flagOf(unsavable)}`,
      "Drop that flag, or drop --save.",
    );

  const root = options.location?.root ?? flags.cwd;
  const dir = around?.dir ?? root;
  const fromConfig = (path: string): string => {
    const seen = pathUnder(dir, resolve(flags.cwd, path));
    if (seen === undefined)
      throw cannotSave(`${path} lies outside the config's folder`, "Run it within that folder.");
    return seen;
  };
  const folder = fromConfig(".");
  const paths = given.paths.map((path) => ({
    path: fromConfig(path),
    isFolder: statSync(resolve(flags.cwd, path), { throwIfNoEntry: false })?.isDirectory() ?? false,
  }));
  const { include = [], exclude = [], containing, lacking } = flags;
  const placed = standingRule(given.rule, { folder, paths, include, exclude });
  const rule = { id, ...placed, ...(containing && { containing }), ...(lacking && { lacking }) };

  const taken = around?.rules.find((other) => other.id === id);
  if (taken) {
    // A preview has saved it, and this is the same line with --write.
    if (isDeepStrictEqual(taken.declaration, JSON.parse(JSON.stringify(rule))))
      return { change: undefined, report: () => notify(`The rule "${id}" is already saved.`) };
    throw cannotSave(
      `the config already has a rule "${id}"`,
      "Choose another id, or edit that rule in the config.",
    );
  }

  const standing = await withOnlyRule({ ...config, dir, oneOff: false }, rule, failAsUsage);
  const { location, signal } = options;
  const trial = await makePlan(standing, {
    cwd: flags.cwd,
    location,
    signal,
    once: true,
    reportOnly: true,
  });
  if (folder !== "" && config.rules[0]?.paths) {
    const meant = new Set(movesIn(await makePlan(config, { ...options, reportOnly: true })));
    if (!movesIn(trial).every((move) => meant.has(move))) {
      throw cannotSave(
        "from the config's folder it would rename other things",
        "Run it from there.",
      );
    }
  }

  const file = around?.file ?? join(dir, STARTER_NAME);
  const change = changeTo(file, pathUnder(root, file), around !== undefined, rule);
  const name = relative(flags.cwd, file);
  const say = flags.format === "pretty" ? print : notify;
  return {
    change,
    report: () => {
      if (change) return notify(`Saved as the rule "${id}" in ${name}.`);
      notify(`repomend cannot edit ${name}. Paste this into its rules:`);
      const text = /\.ya?ml$/.test(file)
        ? yamlItem(rule, "  ")
        : `${JSON.stringify(rule, null, 2)},`;
      for (const line of text.trimEnd().split("\n")) say(line);
    },
  };
}

function movesIn({ changes }: Plan): string[] {
  return changes.flatMap((change) =>
    change.kind === "edit" ? [] : `${change.path}\0${"to" in change ? change.to : ""}`,
  );
}

function changeTo(
  file: string,
  path: string | undefined,
  exists: boolean,
  rule: object,
): Change | undefined {
  if (path === undefined || /\.[cm]?[jt]s$/.test(file)) return undefined;
  if (!exists) {
    const bytes = Buffer.from(`${starterHeader(dirname(file))}rules:\n${yamlItem(rule, "  ")}`);
    return { kind: "copy", path, to: path, content: { symlink: false, mode: 0o644, bytes } };
  }
  if (lstatSync(file).isSymbolicLink()) return undefined;
  const before = readFileSync(file);
  const { text, encoding } = decodeConfigText(before, path);
  const edit = addRule(
    text,
    rule,
    /\.jsonc?$/.test(file),
    basename(file) === "package.json" ? "repomend" : undefined,
  );
  const after = edit && encoding.encode(applyEdits(text, [edit]));
  if (!edit || !after) return undefined;
  const ranges = composeRanges([], [edit]);
  return {
    kind: "edit",
    path,
    rewrite: { before, after, encoding: encoding.name, ranges, convertedByGit: false },
  };
}
