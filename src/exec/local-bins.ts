import { delimiter, dirname, join } from "node:path";
import { activePnpRuntime } from "../base/install/plug-n-play.js";
import { pnpBinFolder, pnpNodeOptions } from "./pnp-bins.js";

/**
 * The environment with each `node_modules/.bin` from `cwd` upwards first on the PATH, as npm has it.
 * Under Yarn Plug'n'Play, the programs of the project's dependencies come before those.
 */
export function withLocalBins(cwd: string): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // Windows spells it Path, and a copy of process.env no longer ignores case.
  const spelt = process.platform === "win32" && Object.keys(env).find((key) => /^path$/i.test(key));
  const key = spelt || "PATH";
  // With no PATH at all, the system would have searched its default folders.
  const inherited = env[key] || (process.platform === "win32" ? [] : "/usr/bin:/bin");
  const runtime = activePnpRuntime(cwd);
  if (runtime) env.NODE_OPTIONS = pnpNodeOptions(runtime, env.NODE_OPTIONS);
  const folders = [...(runtime ? [pnpBinFolder(cwd)] : []), ...binFolders(cwd)];
  const bins = folders.filter((folder) => !folder.includes(delimiter));
  return { ...env, [key]: bins.concat(inherited).join(delimiter) };
}

function binFolders(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : binFolders(dirname(folder));
  return [join(folder, "node_modules", ".bin"), ...above];
}
