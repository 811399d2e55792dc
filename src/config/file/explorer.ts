import type * as Cosmiconfig from "cosmiconfig";
import { withPlaceholderHome } from "../../base/system/home-folder.js";

/**
 * Calls one of cosmiconfig's factories without its "meta config". A factory looks for that in
 * `process.cwd()`: it parses package.json, runs .config/config.js, and lets them override our options.
 * No option turns this off (https://github.com/cosmiconfig/cosmiconfig/issues/296), and a worker
 * thread cannot change folder. So during this one synchronous call, `process.cwd()` returns `file`.
 * Any existing file will do, because cosmiconfig does not look inside what is not a folder.
 */
export async function createExplorer<Explorer>(
  file: string,
  create: (library: typeof Cosmiconfig) => Explorer,
): Promise<Explorer> {
  const library = await withPlaceholderHome(() => import("cosmiconfig"));
  const { cwd } = process as { cwd: () => string };
  process.cwd = () => file;
  try {
    return create(library);
  } finally {
    process.cwd = cwd;
  }
}
