// `--save`: adds a one-off's rule to the config, so that later runs enforce it.
import { lstatSync, readFileSync, statSync } from "node:fs";
import { basename, dirname, join, relative, resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { pathUnder } from "../../base/paths.js";
import type { Config } from "../../config/config.js";
import { withOnlyRule } from "../../config/one-off.js";
import { createAddRuleEdit, formatYamlItem } from "../../config/write/add-rule.js";
import { cannotSaveError, rebaseRule } from "../../config/write/rebase-rule.js";
import { STARTER_NAME, createStarterHeader } from "../../config/write/starter.js";
import { shellQuote } from "../../exec/command-line/shell-quote.js";
import type { RunLocation } from "../../files/disk/run-location.js";
import { decodeConfigText } from "../../files/encodings/config-text.js";
import { plan as makePlan } from "../../plan/make-plan.js";
import type { Change, CreateChange, Plan } from "../../plan/types/plan.js";
import { isScriptFile } from "../../project/file-kind/file-kind.js";
import { composeRanges } from "../../text/diff/changed-ranges.js";
import { applyEdits } from "../../text/edits.js";
import { pickOptionsOf } from "../options/scope.js";
import { listTrackedConfigs, refuseConfigOutsideCheckout } from "../steps/plan-from-config.js";
import { notify, print } from "../terminal/output.js";
import { failAsUsage, type OneOffFlags, type OneOffRun, toFlagName } from "./rule.js";

interface PreparedSave {
  /** Undefined if the config already has the rule, or if the user has to paste it in. */
  readonly change: Change | CreateChange | undefined;
  /** Tells the user what happened. Call it once the change is written. */
  report(): void;
}

/** Checks that a one-off works as a rule of the config, and writes nothing. */
export async function prepareSave(
  id: string,
  oneOff: OneOffRun,
  flags: OneOffFlags,
  projectConfig: Config | undefined,
): Promise<PreparedSave> {
  refuseUnsavableFlags(flags);
  const { cwd, include = [], exclude = [], containing, lacking } = flags;
  const { config, options } = oneOff;
  const { location, signal } = options;
  if (!projectConfig && location) await refuseDeletedConfig(location);
  const root = location?.root ?? cwd;
  const dir = projectConfig?.dir ?? root;
  const toConfigPath = (path: string): string => {
    const configPath = pathUnder(dir, resolve(cwd, path));
    if (configPath !== undefined) return configPath;
    throw cannotSaveError(`${path} lies outside the config's folder`, "Run it within that folder.");
  };
  const folder = toConfigPath(".");
  const paths = oneOff.paths.map((path) => ({
    path: toConfigPath(path),
    isFolder: statSync(resolve(cwd, path), { throwIfNoEntry: false })?.isDirectory() ?? false,
  }));
  const rebased = rebaseRule(oneOff.rule, { folder, paths, include, exclude });
  const rule = { id, ...rebased, ...(containing && { containing }), ...(lacking && { lacking }) };

  const existing = projectConfig?.rules.find((other) => other.id === id);
  if (existing) {
    // A preview saves the rule too, so the same command with --write must still work afterwards.
    if (isDeepStrictEqual(existing.declaration, JSON.parse(JSON.stringify(rule))))
      return { change: undefined, report: () => notify(`The rule "${id}" is already saved.`) };
    const hint = "Choose another id, or edit that rule in the config.";
    throw cannotSaveError(`the config already has a rule "${id}"`, hint);
  }

  // Planning throws if the rule does not settle, that is, if it keeps matching its own output.
  const saved = await withOnlyRule({ ...config, dir, oneOff: false }, rule, failAsUsage);
  const savedPlan = await makePlan(saved, { cwd, location, signal, once: true, reportOnly: true });
  if (folder !== "" && config.rules[0]?.paths) {
    const oneOffPlan = await makePlan(config, { ...options, reportOnly: true });
    const intended = new Set(listPathChanges(oneOffPlan));
    const reason = "from the config's folder it would rename other things";
    if (!listPathChanges(savedPlan).every((change) => intended.has(change)))
      throw cannotSaveError(reason, "Run it from there.");
  }

  const file = projectConfig?.file ?? join(dir, STARTER_NAME);
  const path = pathUnder(root, file);
  const canWrite = path !== undefined && !isScriptFile(path);
  const change = canWrite
    ? (projectConfig ? editConfig : createConfig)(file, path, rule)
    : undefined;
  const report = (): void => {
    if (change) return notify(`Saved as the rule "${id}" in ${relative(cwd, file)}.`);
    notify(`repomend cannot edit ${relative(cwd, file)}. Paste this into its rules:`);
    const text = /\.ya?ml$/.test(file)
      ? formatYamlItem(rule, "  ")
      : `${JSON.stringify(rule, null, 2)},`;
    // Under any other format, stdout must hold the report alone.
    for (const line of text.trimEnd().split("\n"))
      (flags.format === "pretty" ? print : notify)(line);
  };
  return { change, report };
}

/** A new config would hold only the new rule, and `git add` would stage it over the old ones. */
async function refuseDeletedConfig(location: RunLocation): Promise<void> {
  await refuseConfigOutsideCheckout(location);
  const [entry] = await listTrackedConfigs(location);
  if (!entry) return;
  const path = relative(location.cwd, join(location.root, entry.path));
  const hint = `Restore it with \`git restore ${shellQuote(path)}\`, or untrack it with \`git rm\`.`;
  throw cannotSaveError(`git tracks the config ${path}, but it is not on the disk`, hint);
}

function refuseUnsavableFlags(flags: OneOffFlags): void {
  const { git, staged, since, changedLines, untracked, filesFrom, shard } = flags;
  const scope = { staged, since, changedLines, untracked, filesFrom, shard };
  const unsavable = { ...(git === false && { noGit: true }), ...scope, ...pickOptionsOf(flags) };
  const [key] = Object.entries(unsavable).find(([, value]) => value !== undefined) ?? [];
  const hint = "Drop that flag, or drop --save.";
  if (key) throw cannotSaveError(`no key of a rule can hold ${toFlagName(key)}`, hint);
}

/** Returns each rename, copy and deletion as a string that can be compared. */
function listPathChanges({ changes }: Plan): string[] {
  return changes.flatMap((change) =>
    change.kind === "edit" ? [] : `${change.path}\0${"to" in change ? change.to : ""}`,
  );
}

function createConfig(file: string, path: string, rule: object): CreateChange {
  const text = `${createStarterHeader(dirname(file))}rules:\n${formatYamlItem(rule, "  ")}`;
  return {
    kind: "create",
    path,
    content: { symlink: false, mode: 0o644, bytes: Buffer.from(text) },
  };
}

/** Returns undefined if the file cannot be edited safely. `path` is its path from the root. */
function editConfig(file: string, path: string, rule: object): Change | undefined {
  if (lstatSync(file).isSymbolicLink()) return undefined;
  const before = readFileSync(file);
  const { text, encoding } = decodeConfigText(before, path);
  const configKey = basename(file) === "package.json" ? "repomend" : undefined;
  const edit = createAddRuleEdit(text, rule, /\.jsonc?$/.test(file), configKey);
  const after = edit && encoding.encode(applyEdits(text, [edit]));
  if (!edit || !after) return undefined;
  const ranges = composeRanges([], [edit]);
  const rewrite = { before, after, encoding: encoding.name, ranges, convertedByGit: false };
  return { kind: "edit", path, rewrite };
}
