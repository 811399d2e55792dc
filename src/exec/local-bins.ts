import { delimiter, dirname, join } from "node:path";

/** The environment with each `node_modules/.bin` from `cwd` upwards first on the PATH, as npm has it. */
export function withLocalBins(cwd: string): NodeJS.ProcessEnv {
  const env = { ...process.env };
  // Windows spells it Path, and a copy of process.env no longer ignores case.
  const spelt = process.platform === "win32" && Object.keys(env).find((key) => /^path$/i.test(key));
  const key = spelt || "PATH";
  // With no PATH at all, the system would have searched its default folders.
  const inherited = env[key] || (process.platform === "win32" ? [] : "/usr/bin:/bin");
  const bins = binFolders(cwd).filter((folder) => !folder.includes(delimiter));
  return { ...env, [key]: bins.concat(inherited).join(delimiter) };
}

function binFolders(folder: string): string[] {
  const above = dirname(folder) === folder ? [] : binFolders(dirname(folder));
  return [join(folder, "node_modules", ".bin"), ...above];
}
