import { spawnSync, type SpawnSyncOptions } from "node:child_process";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Runs one step of a set-up. If it fails, the error says what the step was for and what it printed. */
export function runSetUpStep(purpose: string, command: string[], options: SpawnSyncOptions = {}) {
  const [program = "", ...args] = command;
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    stdio: ["ignore", "pipe", "pipe"],
    maxBuffer: 2 ** 28,
    ...options,
  });
  if (status === 0) return stdout?.toString() ?? "";
  throw new Error(
    [
      `The tests cannot ${purpose}. They need Debian on x64, and root.`,
      `$ ${command.join(" ")}`,
      error?.message ?? `${stdout ?? ""}${stderr ?? ""}`.slice(-2000),
    ].join("\n"),
  );
}

function isInstalled(name: string) {
  const { stdout } = spawnSync("dpkg-query", ["--show", "--showformat=${db:Status-Status}", name]);
  return stdout?.toString() === "installed";
}

export function installDebianPackages(...names: string[]) {
  if (names.every(isInstalled)) return;
  // Test files run side by side, and apt fails rather than wait for another apt.
  const apt = ["flock", join(tmpdir(), "repomend-apt.lock"), "apt-get", "-qq"];
  const options = { env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } };
  const purpose = `install ${names.join(", ")}`;
  runSetUpStep(purpose, [...apt, "update"], options);
  runSetUpStep(purpose, [...apt, "install", "--yes", "--no-install-recommends", ...names], options);
}
