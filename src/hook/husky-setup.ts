import { spawnSync } from "node:child_process";
import { dirname, join, relative } from "node:path";
import { messageOf, RepomendError } from "../base/errors.js";
import { addDevDependencyCommand } from "../base/install/package-manager.js";
import { toForwardSlashes } from "../base/paths.js";
import { pnpNodeOptions } from "../exec/pnp-bins.js";
import { shellQuote, showCommand } from "../exec/shell-quote.js";
import { type Clone, pathWithin } from "./clone.js";
import { type Disk, isExecutable, isLink, namesIn, readText } from "./disk.js";
import { prelude } from "./hook-file.js";
import type { Husky } from "./husky.js";
import { withPrepareScript } from "./prepare-script.js";
import { takesShellLines, withLinesOnTop } from "./script.js";

const HUSKY_HOOKS =
  /^(?:pre-(?:commit|merge-commit|applypatch|rebase|push|auto-gc)|post-(?:commit|applypatch|rewrite|checkout|merge)|(?:prepare-commit|commit|applypatch)-msg)$/;
const OTHER_HOOKS =
  /^(?:(?:pre|post|proc)-receive|(?:post-)?update|reference-transaction|push-to-checkout|sendemail-validate|post-index-change|p4-[a-z-]+)$/;

export function requireInstalled(folder: string, husky: Husky): void {
  if (husky.bin && husky.home) return;
  const install = addDevDependencyCommand(folder, "husky");
  const problem = husky.home
    ? "husky 5 or later is not installed"
    : "husky needs a valid package.json";
  throw new RepomendError("usage", `${problem} in ${folder}`, {
    hint: `Run \`${install}\`, then run this again. Without --husky, git's own hooks folder is used.`,
  });
}

/** The hooks that git runs now, and would stop running if husky took over. */
export function displacedHooks({ active }: Clone, husky: Husky): string[] {
  if (husky.isActive || active === husky.site.dir) return [];
  return namesIn(active).filter(
    (name) =>
      (HUSKY_HOOKS.test(name) || OTHER_HOOKS.test(name)) && isExecutable(join(active, name)),
  );
}

/** Has husky call the hook `name` that git runs now. Gives the file that does so. */
export function forwardHook(disk: Disk, clone: Clone, { site }: Husky, name: string): string {
  const [old, path] = [join(clone.active, name), join(site.dir, name)];
  const text = readText(path);
  const isOpen = site.runner === "husky-9" || (isExecutable(path) && takesShellLines(text ?? ""));
  if (!HUSKY_HOOKS.test(name) || isLink(path) || (text !== undefined && !isOpen)) {
    throw new RepomendError("conflict", `with husky, git would no longer run ${old}`, {
      hint: "Remove that hook if you do not need it, or leave out --husky.",
    });
  }
  const inTree = pathWithin(clone.common, old) ? undefined : pathWithin(clone.root, old);
  const address = inTree
    ? shellQuote(`./${inTree}`)
    : `"$(git rev-parse --git-common-dir)"/${shellQuote(toForwardSlashes(relative(clone.common, old)))}`;
  const call = `earlier=${address}\n[ ! -x "$earlier" ] || "$earlier" "$@" || exit\n`;
  if (!text?.includes(call)) {
    const lines = `# The hook that git ran before husky was set up, in a clone that has one.\n${call}`;
    disk.write(
      path,
      withLinesOnTop(text ?? prelude(site), lines),
      text === undefined ? 0o755 : undefined,
    );
  }
  return path;
}

/** Makes every clone set husky up when its dependencies are installed. Gives what it changed. */
export function addPrepareScript(
  disk: Disk,
  clone: Clone,
  husky: Husky,
): { path: string; script: string } | undefined {
  if (husky.isPrepared || !husky.home) return undefined;
  const { path, scripts } = husky.home;
  // Yarn runs only `postinstall`, which a published package would also run for all who install it.
  if (husky.usesYarn && husky.home.private !== true) return undefined;
  const script = husky.usesYarn ? "postinstall" : "prepare";
  const call = callFromPackage(clone, husky, dirname(path));
  const current = scripts?.[script];
  const old = typeof current === "string" ? current.trim() : "";
  // Last, so that a failure of the old script still counts; first, if that one leaves its folder.
  const joined = /(?:^|[\s;&|])(?:cd|exit|exec)\s|[;&#]$/.test(old)
    ? `(${call}) && ${old}`
    : `${old} && ${call}`;
  disk.write(path, withPrepareScript(readText(path) ?? "", old ? joined : call, script));
  return { path, script };
}

/** The line that sets husky up from a package's folder. Husky itself must run at the root. */
function callFromPackage(clone: Clone, husky: Husky, folder: string): string {
  const up = toForwardSlashes(relative(folder, clone.root));
  const words = ["husky", ...huskyArguments(clone, husky)].map(scriptWord);
  return `${up && `cd ${up} && `}${words.join(" ")}`;
}

/** Lets husky point git at its folder, as the `prepare` script would. */
export function activateHusky(clone: Clone, husky: Husky, bin: string): void {
  const env = { ...clone.repository.env };
  if (husky.pnpRuntime) env.NODE_OPTIONS = pnpNodeOptions(husky.pnpRuntime, env.NODE_OPTIONS);
  const { error, status, stdout, stderr } = spawnSync(
    process.execPath,
    [bin, ...huskyArguments(clone, husky)],
    { cwd: clone.root, env, encoding: "utf8" },
  );
  if (status === 0) return;
  throw new RepomendError("io", "husky could not set itself up", {
    details: error ? [messageOf(error)] : `${stdout}\n${stderr}`.split("\n").filter(Boolean),
    hint: `Run \`${activationCommand(clone, husky)}\` at the root of the repository, and mend what it reports.`,
  });
}

/** The command that sets husky up, to be run at the root. */
export function activationCommand(clone: Clone, husky: Husky): string {
  const home = husky.home ? dirname(husky.home.path) : clone.root;
  if (husky.usesYarn && home !== clone.root) {
    const folder = toForwardSlashes(relative(clone.root, home));
    return showCommand(["yarn", "--cwd", folder, "exec", callFromPackage(clone, husky, home)]);
  }
  return showCommand([husky.usesYarn ? "yarn" : "npx", "husky", ...huskyArguments(clone, husky)]);
}

function huskyArguments({ root }: Clone, { site }: Husky): string[] {
  const dir = toForwardSlashes(relative(root, site.dir));
  return [...(site.runner === "husky-8" ? ["install"] : []), ...(dir === ".husky" ? [] : [dir])];
}

/** Double quotes where they do, since cmd.exe knows no others. */
function scriptWord(word: string): string {
  const quoted = shellQuote(word);
  return quoted === word || /["$`\\]/.test(word) ? quoted : `"${word}"`;
}
