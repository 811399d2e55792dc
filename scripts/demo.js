// Copies a small project to a temporary repository, and runs repomend on it.
import { execFileSync, spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const own = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const cwd = mkdtempSync(join(tmpdir(), "repomend-demo-"));
// Inside a git hook, these would point git at the caller's repository.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_")),
);

function step(command, expected) {
  console.log(`\n$ repomend ${command}`);
  const { status } = spawnSync(process.execPath, [own("bin/repomend.js"), command], {
    cwd,
    env,
    stdio: "inherit",
  });
  if (status !== expected) throw new Error(`${command} exited with ${status}, not ${expected}`);
}

try {
  cpSync(own("fixtures/shop"), cwd, { recursive: true });
  execFileSync("git", ["init", "--quiet"], { cwd, env });
  execFileSync("git", ["add", "--all"], { cwd, env });
  step("check", 1);
  step("diff", 0);
  step("apply", 0);
  step("check", 0);
} finally {
  rmSync(cwd, { recursive: true, force: true });
}
