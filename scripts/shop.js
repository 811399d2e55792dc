import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

/** Copies fixtures/shop to a temporary repository, and gives `use` a way to run repomend in it. */
export function inShop(use) {
  const cwd = mkdtempSync(join(tmpdir(), "repomend-demo-"));
  // Inside a git hook, these would point git at the caller's repository.
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")),
  );
  try {
    cpSync(own("fixtures/shop"), cwd, { recursive: true });
    execFileSync("git", ["init", "--quiet"], { cwd, env });
    execFileSync("git", ["add", "--all"], { cwd, env });
    return use((args, expected, stdio) => {
      const result = spawnSync(process.execPath, [own("bin/repomend.js"), ...args], {
        cwd,
        env,
        stdio,
      });
      if (result.status === expected) return result;
      throw new Error(`${args.join(" ")} exited with ${result.status}, not ${expected}`);
    });
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
