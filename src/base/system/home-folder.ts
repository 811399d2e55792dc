import { homedir } from "node:os";
import { isAbsolute, join, resolve } from "node:path";

/** Undefined for a user with no `HOME` and no entry in the password file, as in many containers. */
export function findHomeFolder(): string | undefined {
  try {
    return homedir();
  } catch {
    return undefined;
  }
}

/** Where repomend may cache files for this user. It is never in the project, which a check must not change. */
export function findCacheFolder(): string | undefined {
  const parent = process.env.XDG_CACHE_HOME || join(findHomeFolder() ?? "", ".cache");
  return isAbsolute(parent) ? join(parent, "repomend") : undefined;
}

/** Loads a library that asks for the home folder as it starts, and would throw if there is none. */
export async function withPlaceholderHome<T>(load: () => Promise<T>): Promise<T> {
  if (findHomeFolder() !== undefined) return load();
  const variable = process.platform === "win32" ? "USERPROFILE" : "HOME";
  process.env[variable] = resolve("/");
  try {
    return await load();
  } finally {
    delete process.env[variable];
  }
}
