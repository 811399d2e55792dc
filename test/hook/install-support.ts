import { chmodSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { vi } from "vitest";
import { runHook } from "../../src/cli/setup/hook.js";
import {
  BIN,
  type Files,
  type Folder,
  gitRepo,
  PROJECT,
  type RunOptions,
  withRules,
} from "../support/repo.js";

export const HOOK = ".git/hooks/pre-commit";
export const CONFIG = withRules({ id: "fn", text: "oldFn", replace: "newFn" });

export const project = (files: Files = {}) =>
  gitRepo({ ...CONFIG, ".gitignore": "node_modules\nlog\n", ...files });

/** Runs a command's module in this process, and collects what it prints. */
export async function captured(command: () => Promise<number>) {
  let output = "";
  const spies = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((text) => !!(output += text)),
  );
  try {
    const status = await command();
    return { status, output };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export function hook(
  repo: Folder,
  action: Parameters<typeof runHook>[0],
  { cwd = ".", ...flags }: Partial<Parameters<typeof runHook>[1]> = {},
) {
  return captured(() => runHook(action, { ...flags, cwd: repo.path(cwd) }));
}

export function executable(repo: Folder, files: Files) {
  repo.write(files);
  for (const path of Object.keys(files)) chmodSync(repo.path(path), 0o755);
}

export function link(repo: Folder, path: string, target: string) {
  mkdirSync(dirname(repo.path(path)), { recursive: true });
  symlinkSync(target, repo.path(path));
}

export const installRepomend = (repo: Folder) => link(repo, "node_modules/.bin/repomend", BIN);
export const installHusky = (repo: Folder, folder = ".") =>
  link(repo, `${folder}/node_modules/husky`, join(PROJECT, "node_modules/husky"));

/** Stages a violation at each path, and commits through the hooks. */
export function commit(repo: Folder, paths = ["a.ts"], options: RunOptions = {}) {
  repo.write(
    Object.fromEntries(paths.map((path) => [join(options.cwd ?? ".", path), "oldFn()\n"])),
  );
  repo.spawn("git", ["add", "--", ...paths], { cwd: options.cwd });
  return repo.spawn("git", ["commit", "-qm", "change"], options);
}

export const committed = (repo: Folder, path = "a.ts") => repo.git("show", `HEAD:${path}`);

export const SKIP = { env: { REPOMEND: "0" } };
