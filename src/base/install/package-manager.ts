import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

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
  return manager === "yarn" && !isModernYarnLockfile(join(folder, lockfile))
    ? "yarn-classic"
    : manager;
}

export function formatDevInstallCommand(folder: string, name: string): string {
  return `${ADD_DEV_DEPENDENCY[findPackageManager(folder)]} ${name}`;
}

function isModernYarnLockfile(path: string): boolean {
  try {
    return /^__metadata:/m.test(readFileSync(path, "utf8"));
  } catch {
    // Yarn could not use a lockfile that cannot be read either.
    return false;
  }
}
