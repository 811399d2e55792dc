// eslint-disable-next-line no-restricted-imports -- It writes only in a temporary folder of its own.
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, extname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { PNP_ESM_LOADER, listPnpDependencies } from "../../base/install/plug-n-play.js";
import { once } from "../../base/memoize.js";
import { shellQuote } from "../command-line/shell-quote.js";

// Under Plug'n'Play, `yarn run` puts the dependencies' executables on the PATH and sets Node up to
// load them. The hook does not run through `yarn`, so this file does both.

/** NODE_OPTIONS under which a child process uses the Plug'n'Play `runtime` too. */
export function pnpNodeOptions(runtime: string, inherited: string = ""): string {
  if (inherited.includes(basename(runtime))) return inherited;
  const loader = join(dirname(runtime), PNP_ESM_LOADER);
  const options = [
    `--require "${runtime.replace(/["\\]/g, "\\$&")}"`,
    existsSync(loader) ? `--experimental-loader ${pathToFileURL(loader).href}` : "",
    inherited,
  ];
  return options.filter(Boolean).join(" ");
}

const temporaryFolder = once(() => {
  const folder = mkdtempSync(join(tmpdir(), "repomend-bins-"));
  process.once("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
});

const launcherFolders = new Map<string, string>();

/** Returns a temporary folder with a launcher for each executable of `cwd`'s dependencies. */
export function pnpBinFolder(cwd: string): string {
  const dependencies = [...listPnpDependencies(cwd)];
  const key = dependencies.join("\0");
  const cached = launcherFolders.get(key);
  if (cached) return cached;
  // cross-spawn escapes arguments twice, as a .cmd launcher needs, only in a folder of this name.
  const folder = join(temporaryFolder(), String(launcherFolders.size), "node_modules", ".bin");
  mkdirSync(folder, { recursive: true });
  // The nearest workspace's launchers are written last, so they overwrite those of the same name.
  for (const [, location] of dependencies.reverse()) {
    for (const [name, program] of readPrograms(location))
      writeLauncher(join(folder, name), program);
  }
  launcherFolders.set(key, folder);
  return folder;
}

function readPrograms(location: string): [name: string, path: string][] {
  const manifest = join(location, "package.json");
  // A package for another platform is listed, but not installed.
  if (!existsSync(manifest)) return [];
  const { name = "", bin } = JSON.parse(readFileSync(manifest, "utf8").trimStart()) as {
    name?: string;
    bin?: string | Record<string, string> | null;
  };
  return Object.entries(typeof bin === "string" ? { [name]: bin } : (bin ?? {}))
    .map(([command, path]): [string, string] => [basename(command), join(location, path)])
    .filter(([command, path]) => /[^.]/.test(command) && existsSync(path));
}

function writeLauncher(launcher: string, program: string): void {
  const words = isNodeScript(program) ? [process.execPath, program] : [program];
  const script = `#!/bin/sh\nexec ${words.map(shellQuote).join(" ")} "$@"\n`;
  writeFileSync(launcher, script, { mode: 0o755 });
  if (process.platform === "win32") {
    const quoted = words.map((word) => `"${word.replaceAll("%", "%%")}"`);
    writeFileSync(`${launcher}.cmd`, `@${quoted.join(" ")} %*\r\n`);
  }
}

function isNodeScript(path: string): boolean {
  if (/^\.[cm]?js$/.test(extname(path))) return true;
  return /^#!.*\bnode\b/.test(readFileSync(path).toString("latin1", 0, 200));
}
