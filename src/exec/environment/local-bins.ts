import { delimiter, join } from "node:path";
import { findActivePnpRuntime } from "../../base/install/plug-n-play.js";
import { foldersUpwards } from "../../base/paths.js";
import { pnpBinFolder, pnpNodeOptions } from "./pnp-bins.js";

/**
 * Returns the environment with each `node_modules/.bin` from `cwd` upwards at the start of the PATH,
 * as in an npm script. Under Yarn Plug'n'Play, the dependencies' executables come before those.
 */
export function withLocalBins(cwd: string): NodeJS.ProcessEnv {
  const env = { ...process.env };
  const isWindows = process.platform === "win32";
  // Windows spells it Path, and a copy of process.env does not ignore case.
  const key = (isWindows && Object.keys(env).find((name) => /^path$/i.test(name))) || "PATH";
  // With no PATH at all, the system would have searched its default folders.
  const inherited = env[key] || (isWindows ? [] : "/usr/bin:/bin");
  const runtime = findActivePnpRuntime(cwd);
  if (runtime) env.NODE_OPTIONS = pnpNodeOptions(runtime, env.NODE_OPTIONS);
  const folders = foldersUpwards(cwd).map((folder) => join(folder, "node_modules", ".bin"));
  if (runtime) folders.unshift(pnpBinFolder(cwd));
  const bins = folders.filter((folder) => !folder.includes(delimiter));
  return { ...env, [key]: bins.concat(inherited).join(delimiter) };
}
