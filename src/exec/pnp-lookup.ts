import { spawnSync } from "node:child_process";
import { dirname } from "node:path";

/** Prints the first package.json of a package that any of some folders can resolve, and its text. */
const LOOK_UP = `
const [name, ...folders] = process.argv.slice(1);
for (const folder of folders) {
  try {
    const path = require("pnpapi").resolveToUnqualified(name + "/package.json", folder + "/");
    console.log(JSON.stringify({ path, text: require("fs").readFileSync(path, "utf8") }));
    break;
  } catch {}
}`;

/**
 * Finds an installed package's package.json through a project's .pnp.cjs, as seen from `folders`.
 * Another Node does it, since this one may not run under that project's Plug'n'Play.
 */
export function findPnpManifest(
  runtime: string,
  name: string,
  folders: readonly string[],
): { path: string; text: string } | undefined {
  const { stdout } = spawnSync(
    process.execPath,
    ["--require", runtime, "--eval", LOOK_UP, name, ...folders],
    { cwd: dirname(runtime), env: { ...process.env, NODE_OPTIONS: "" }, encoding: "utf8" },
  );
  return stdout ? (JSON.parse(stdout) as { path: string; text: string }) : undefined;
}
