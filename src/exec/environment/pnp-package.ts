import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { PNP_RUNTIME } from "../../base/install/plug-n-play.js";

/** The package.json of a package that Yarn Plug'n'Play installed. */
interface PnpPackage {
  /** The .pnp.cjs that a Node process must preload to read the package. */
  readonly runtime: string;
  readonly path: string;
  readonly text: string;
}

/** Prints the path and text of a package's package.json, from the first folder that resolves it. */
const LOOKUP_SCRIPT = `
const [name, ...folders] = process.argv.slice(1);
for (const folder of folders) {
  try {
    const path = require("pnpapi").resolveToUnqualified(name + "/package.json", folder + "/");
    console.log(JSON.stringify({ path, text: require("fs").readFileSync(path, "utf8") }));
    break;
  } catch {}
}`;

/**
 * Looks for a package as the hook does: through the .pnp.cjs of each of `folders`, in order. A child
 * process does the lookup, because this one may not run under that project's Plug'n'Play.
 */
export function findPnpPackage(name: string, folders: readonly string[]): PnpPackage | undefined {
  for (const runtime of folders.map((folder) => join(folder, PNP_RUNTIME)).filter(existsSync)) {
    const { stdout } = spawnSync(
      process.execPath,
      ["--require", runtime, "--eval", LOOKUP_SCRIPT, name, ...folders],
      { cwd: dirname(runtime), env: { ...process.env, NODE_OPTIONS: "" }, encoding: "utf8" },
    );
    if (stdout) return { runtime, ...(JSON.parse(stdout) as Omit<PnpPackage, "runtime">) };
  }
  return undefined;
}
