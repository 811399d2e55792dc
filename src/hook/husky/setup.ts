import { spawnSync } from "node:child_process";
import { dirname, join, relative } from "node:path";
import { messageOf, RepomendError } from "../../base/errors.js";
import { formatDevInstallCommand } from "../../base/install/package-manager.js";
import { pathUnder, toForwardSlashes } from "../../base/paths.js";
import { shellQuote, formatArgv } from "../../exec/command-line/shell-quote.js";
import { pnpNodeOptions } from "../../exec/environment/pnp-bins.js";
import { type HookWriter, isExecutable, isSymlink, readTextIfFile } from "../disk/file-system.js";
import { isShellScript, withLinesOnTop } from "../script/edit.js";
import { renderHeader } from "../script/hook-file.js";
import { HUSKY_HOOKS, type HuskySetup } from "./find.js";
import { withPrepareScript } from "./prepare-script.js";

export function requireHusky(folder: string, { bin, manifest }: HuskySetup): void {
  if (bin && manifest) return;
  const install = formatDevInstallCommand(folder, "husky");
  const problem = manifest
    ? "husky 5 or later is not installed"
    : "husky needs a valid package.json";
  throw new RepomendError("usage", `${problem} in ${folder}`, {
    hint: `Run \`${install}\`, then run this again. Without --husky, git's own hooks folder is used.`,
  });
}

/** Makes husky's hook `name` call the displaced hook of that name. Returns the path of husky's. */
export function forwardHook(writer: HookWriter, husky: HuskySetup, name: string): string {
  const { repo, location } = husky;
  const [displaced, path] = [join(repo.activeHooksDir, name), join(location.dir, name)];
  const text = readTextIfFile(path);
  const isEditable =
    location.runner === "husky-9" || (isExecutable(path) && isShellScript(text ?? ""));
  if (!HUSKY_HOOKS.test(name) || isSymlink(path) || (text !== undefined && !isEditable)) {
    throw new RepomendError("conflict", `with husky, git would no longer run ${displaced}`, {
      hint: "Remove that hook if you do not need it, or leave out --husky.",
    });
  }
  const pathInTree = !pathUnder(repo.commonDir, displaced) && pathUnder(repo.root, displaced);
  const shellPath = pathInTree
    ? shellQuote(`./${pathInTree}`)
    : `"$(git rev-parse --git-common-dir)"/${shellQuote(toForwardSlashes(relative(repo.commonDir, displaced)))}`;
  const call = `earlier=${shellPath}\n[ ! -x "$earlier" ] || "$earlier" "$@" || exit\n`;
  if (text?.includes(call)) return path;
  const lines = `# The hook that git ran before husky was set up, in a clone that has one.\n${call}`;
  const mode = text === undefined ? 0o755 : undefined;
  writer.write(path, withLinesOnTop(text ?? renderHeader(location.runner), lines), mode);
  return path;
}

/** Makes each clone activate husky when it installs its dependencies. Returns the script changed. */
export function addPrepareScript(
  writer: HookWriter,
  husky: HuskySetup,
): { path: string; script: string } | undefined {
  if (husky.hasSetUpScript || !husky.manifest) return undefined;
  const { path, scripts } = husky.manifest;
  // Yarn runs only `postinstall`, which a published package would also run for all who install it.
  if (husky.usesYarn && husky.manifest.private !== true) return undefined;
  const script = husky.usesYarn ? "postinstall" : "prepare";
  const call = renderHuskyCall(husky, dirname(path));
  const old = typeof scripts?.[script] === "string" ? scripts[script].trim() : "";
  // The call goes last, so that a failure of the old script still fails the whole. It goes first if
  // the old script may change folder or exit, or ends in a way that `&&` cannot follow.
  const joined = /(?:^|[\s;&|])(?:cd|exit|exec)\s|[;&#]$/.test(old)
    ? `(${call}) && ${old}`
    : `${old} && ${call}`;
  writer.write(path, withPrepareScript(readTextIfFile(path) ?? "", old ? joined : call, script));
  return { path, script };
}

/** The shell line that activates husky from `packageDir`. Husky itself must run at the root. */
function renderHuskyCall(husky: HuskySetup, packageDir: string): string {
  const toRoot = toForwardSlashes(relative(packageDir, husky.repo.root));
  const words = ["husky", ...huskyArguments(husky)].map(quoteForNpmScript);
  return `${toRoot && `cd ${toRoot} && `}${words.join(" ")}`;
}

/** Runs husky, as the `prepare` script would, so that it points git at its hooks. */
export function activateHusky(husky: HuskySetup, bin: string): void {
  const env = { ...husky.repo.env };
  if (husky.pnpRuntime) env.NODE_OPTIONS = pnpNodeOptions(husky.pnpRuntime, env.NODE_OPTIONS);
  const args = [bin, ...huskyArguments(husky)];
  const options = { cwd: husky.repo.root, env, encoding: "utf8" } as const;
  const { error, status, stdout, stderr } = spawnSync(process.execPath, args, options);
  if (status === 0) return;
  throw new RepomendError("io", "husky could not set itself up", {
    details: error ? [messageOf(error)] : `${stdout}\n${stderr}`.split("\n").filter(Boolean),
    hint: `Run \`${formatActivation(husky)}\` at the root of the repository, and mend what it reports.`,
  });
}

export function formatActivation(husky: HuskySetup): string {
  const packageDir = husky.manifest && dirname(husky.manifest.path);
  if (husky.usesYarn && packageDir && packageDir !== husky.repo.root) {
    const folder = toForwardSlashes(relative(husky.repo.root, packageDir));
    return formatArgv(["yarn", "--cwd", folder, "exec", renderHuskyCall(husky, packageDir)]);
  }
  return formatArgv([husky.usesYarn ? "yarn" : "npx", "husky", ...huskyArguments(husky)]);
}

function huskyArguments({ repo, location }: HuskySetup): string[] {
  const dir = toForwardSlashes(relative(repo.root, location.dir));
  const subcommand = location.runner === "husky-8" ? ["install"] : [];
  return dir === ".husky" ? subcommand : [...subcommand, dir];
}

/** Uses double quotes when they are safe, because cmd.exe does not understand single quotes. */
function quoteForNpmScript(word: string): string {
  const quoted = shellQuote(word);
  return quoted === word || /["$`\\]/.test(word) ? quoted : `"${word}"`;
}
