import { execFileSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect } from "vitest";
import { type Folder, PROJECT, type RunOptions } from "../support/repo.js";

/** npm puts the checkout's own binaries on the PATH, and its settings in the environment. */
export const OUTSIDE_THE_CHECKOUT = {
  PATH: process.env.PATH.split(":")
    .filter((folder) => !folder.startsWith(PROJECT))
    .join(":"),
  npm_config_local_prefix: "",
};

/** A folder that the tests of one file share. */
export function sharedFolder() {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "repomend-package-")));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const npm = (cwd: string, ...args: string[]) =>
  execFileSync("npm", args, {
    cwd,
    env: { ...process.env, ...OUTSIDE_THE_CHECKOUT, HUSKY: "0" },
    stdio: "pipe",
  })
    .toString()
    .trim();

/** Builds and packs a copy of the checkout, whose own dist/ another test may be rebuilding. */
export function packCopy(folder: string) {
  const source = join(folder, "source");
  for (const name of ["bin", "fixtures", "scripts", "src", "package.json", "tsconfig.json"]) {
    fs.cpSync(join(PROJECT, name), join(source, name), { recursive: true });
  }
  fs.symlinkSync(join(PROJECT, "node_modules"), join(source, "node_modules"));
  const name = npm(source, "pack", "--silent", "--pack-destination", folder).split("\n").at(-1);
  // Husky prints its notice with no line feed.
  return { source, tarball: join(folder, /repomend-[^ ]*\.tgz$/.exec(name)[0]) };
}

/** Runs a program that must succeed, and gives all that it prints. */
export function succeed(repo: Folder, [command, ...args]: string[], options: RunOptions = {}) {
  const { status, stdout, stderr } = repo.spawn(command, args, options);
  expect(status, stdout + stderr).toBe(0);
  return stdout + stderr;
}
