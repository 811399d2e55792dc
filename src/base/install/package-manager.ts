import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { readOptionalFile } from "../system/optional-file.js";

/** "yarn" is Yarn 2 or later. */
export type PackageManager = "npm" | "pnpm" | "yarn" | "yarn-classic" | "bun";

const LOCKFILES = [
  ["pnpm-lock.yaml", "pnpm"],
  ["yarn.lock", "yarn"],
  ["bun.lock", "bun"],
  ["bun.lockb", "bun"],
  ["package-lock.json", "npm"],
] as const;

const ADD_DEV_DEPENDENCY: Record<PackageManager, string> = {
  npm: "npm install --save-dev",
  pnpm: "pnpm add --save-dev",
  yarn: "yarn add --dev",
  "yarn-classic": "yarn add --dev",
  bun: "bun add --dev",
};

/** Finds the manager whose lockfile is nearest, from `folder` upwards. The default is npm. */
export function findPackageManager(folder: string): PackageManager {
  const [lockfile, manager] = LOCKFILES.find(([name]) => existsSync(join(folder, name))) ?? [];
  if (!lockfile) return dirname(folder) === folder ? "npm" : findPackageManager(dirname(folder));
  if (manager !== "yarn") return manager;
  return /^__metadata:/m.test(readOptionalFile(join(folder, lockfile))) ? "yarn" : "yarn-classic";
}

export function formatDevInstallCommand(folder: string, name: string): string {
  return `${ADD_DEV_DEPENDENCY[findPackageManager(folder)]} ${name}`;
}
