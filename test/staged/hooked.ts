import { chmodSync } from "node:fs";
import { apply, loadConfig, plan, type PlanOptions } from "../../src/index.js";
import { BIN, type Files, type Folder, gitRepo, withRules } from "../support/repo.js";

export const RULE = { id: "new-fn", text: "oldFn", replace: "newFn" };
export const CLI = `"${process.execPath}" "${BIN}"`;

/** A repository with these files, and a config of these rules, committed. */
export const ruledRepo = (files: Files = {}, rules: object[] = [RULE]) =>
  gitRepo({ ...withRules(...rules), ...files });

export function setHook(repo: Folder, script = `${CLI} apply --staged`) {
  repo.write({ ".git/hooks/pre-commit": `#!/bin/sh\n${script}\n` });
  chmodSync(repo.path(".git/hooks/pre-commit"), 0o755);
  return repo;
}

export const hookedRepo = (files?: Files, rules?: object[]) => setHook(ruledRepo(files, rules));

export function stage(repo: Folder, files: Files) {
  repo.write(files).git("--literal-pathspecs", "add", "--", ...Object.keys(files));
  return repo;
}

/** A real commit. Git sends all that its hook prints to stderr. */
export const commit = (repo: Folder, ...args: string[]) =>
  repo.spawn("git", ["commit", "-q", "-m", "work", ...args]);

export const committed = (repo: Folder, path: string) => repo.git("show", `HEAD:${path}`);
export const staged = (repo: Folder, path: string) => repo.git("show", `:${path}`);
export const status = (repo: Folder) => repo.git("status", "--porcelain", "--no-renames");

export const planIn = async (repo: Folder, options: PlanOptions) =>
  plan(await loadConfig({ cwd: repo.root }), { cwd: repo.root, ...options });

/** `apply --staged`, in this process. */
export async function fixStaged(repo: Folder, options: PlanOptions = {}) {
  const made = await planIn(repo, { staged: true, ...options });
  const result = await apply(made);
  return { ...made, ...result, notices: [...made.notices, ...result.notices] };
}

/** Each violation as `path:line`. */
export const placesIn = async (repo: Folder, options: PlanOptions) =>
  (await planIn(repo, options)).violations.map(({ path, line }) => `${path}:${line}`);
