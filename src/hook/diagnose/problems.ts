import { delimiter, dirname, join } from "node:path";
import { PNP_RUNTIME } from "../../base/install/plug-n-play.js";
import { findHomeFolder } from "../../base/system/home-folder.js";
import { findPnpPackage } from "../../exec/environment/pnp-package.js";
import { isExecutable, entryExists, readTextIfFile } from "../disk/file-system.js";
import { describeOutsideHooks, hasConfig, type HookRepository } from "../disk/repository.js";
import { findDisplacedHooks, hasHuskyLaunchers } from "../husky/find.js";
import { formatActivation } from "../husky/setup.js";
import { INSTALLER_RECORD, listInstallFolders, LOCAL_BIN } from "../script/block.js";
import { exitsBefore, type HookBlock, HUSKY_PRELUDE } from "../script/edit.js";
import { type HookLocation, readHook } from "../script/hook-file.js";
import type { HookTarget } from "../target.js";

/** A reason why a commit would not run repomend. */
export interface HookProblem {
  readonly what: string;
  readonly hint: string;
}

/** Under Plug'n'Play such a path exists for this process, but not for a shell. */
const IN_YARN_ARCHIVE = /\.zip[\\/]node_modules[\\/]/;
const REINSTALL = "Run `repomend hook install`.";

export function explainNoHook(repo: HookRepository): HookProblem {
  const hint = "Call `repomend apply --staged --if-configured` from the hook there.";
  const outside = describeOutsideHooks(repo);
  return outside ? { what: outside, hint } : { what: "it is not installed", hint: REINSTALL };
}

export function* checkLocation(target: HookTarget, location: HookLocation): Generator<HookProblem> {
  const { repo, husky, activeLocation } = target;
  const isActive = location.dir === activeLocation.dir;
  const { runner } = location;
  const text = readHook(location);
  const viaHusky = runner === "husky-9" || (runner === "husky-8" && HUSKY_PRELUDE.test(text));
  const activeHook = join(repo.activeHooksDir, "pre-commit");
  if (runner !== "git" && (!isActive || (viaHusky && !hasHuskyLaunchers(location)))) {
    const displaced = findDisplacedHooks(husky);
    const hint =
      displaced.length > 0
        ? `Run \`repomend hook install --husky\`, which also keeps these hooks running: ${displaced.join(", ")}.`
        : `Install the project's dependencies, ${husky.usesYarn && !husky.hasSetUpScript ? "then" : "or"} run \`${formatActivation(husky)}\` at its root.`;
    yield { what: "husky is not activated in this working tree", hint };
  } else if (!isActive) {
    yield { what: `core.hooksPath sends git to ${repo.activeHooksDir} instead`, hint: REINSTALL };
  } else if (!isExecutable(activeHook)) {
    const hint = runner === "husky-9" ? `Run \`${formatActivation(husky)}\`.` : REINSTALL;
    yield { what: `${activeHook} is not executable`, hint };
  }
  if (runner !== "husky-9" && process.platform !== "win32" && /^#![^\n]*\r/.test(text)) {
    const hint = "Save it with LF line endings.";
    yield { what: "its #! line ends in CRLF, so it cannot start", hint };
  }
  if (!viaHusky) return;
  if (process.env.HUSKY === "0") yield { what: "HUSKY=0 is set", hint: "Unset it." };
  const configHome = process.env.XDG_CONFIG_HOME || join(findHomeFolder() ?? "~", ".config");
  const initScript = join(configHome, "husky/init.sh");
  if (/^(?:export +)?HUSKY=["']?0\b/m.test(readTextIfFile(initScript) ?? ""))
    yield { what: `${initScript} sets HUSKY=0`, hint: "Remove that line." };
}

export async function checkBlock(
  repo: HookRepository,
  text: string,
  block: HookBlock,
): Promise<HookProblem[]> {
  const lines = text.slice(block.start, block.end);
  const problems: HookProblem[] = [];
  if (exitsBefore(text, block.start)) {
    const what = "an `exit` or `exec` ends the hook above repomend's lines";
    problems.push({ what, hint: REINSTALL });
  }
  if (process.platform !== "win32" && lines.includes("\r\n")) {
    const hint = "Run `repomend hook install`, and give the hook `eol=lf` in .gitattributes.";
    problems.push({ what: "repomend's lines end in CRLF, which sh cannot run", hint });
  }
  if (process.env.REPOMEND === "0") problems.push({ what: "REPOMEND=0 is set", hint: "Unset it." });
  return [...problems, ...(await checkPrerequisites(repo, block, lines))];
}

/** Looks for a config, Node and repomend as the block's `lines` do. Reports the first missing. */
async function checkPrerequisites(
  repo: HookRepository,
  { spec: { folder, config } }: HookBlock,
  lines: string,
): Promise<HookProblem[]> {
  if (!(await hasConfig(join(repo.root, folder), config))) {
    const what = `${join(repo.root, folder)} has no ${config ?? "config"}, so commits pass unchecked`;
    return [{ what, hint: "Run `repomend init` there." }];
  }
  if (!isOnPath("node")) {
    const what = "node is not on the PATH, so commits are blocked";
    return [{ what, hint: "Add its folder to the PATH." }];
  }
  if (isOnPath("repomend")) return [];
  const dirsByTree = [...new Set([repo.root, dirname(repo.commonDir)])].map((tree) =>
    listInstallFolders(folder).map((dir) => join(tree, dir)),
  );
  if (dirsByTree.flat().some((dir) => isExecutable(join(dir, LOCAL_BIN)))) return [];
  if (dirsByTree.some((dirs) => findPnpPackage("repomend", dirs))) {
    const what = "an older repomend wrote its lines, which cannot find it under Yarn Plug'n'Play";
    return lines.includes(PNP_RUNTIME) ? [] : [{ what, hint: REINSTALL }];
  }
  const installer = readTextIfFile(join(repo.commonDir, INSTALLER_RECORD))?.split("\n")[0];
  if (installer && entryExists(installer) && !IN_YARN_ARCHIVE.test(installer)) return [];
  const what = "repomend is in neither node_modules nor the PATH, so commits are blocked";
  return [{ what, hint: "Install the project's dependencies, or run `repomend hook install`." }];
}

function isOnPath(program: string): boolean {
  const names = process.platform === "win32" ? [program, `${program}.exe`] : [program];
  // `yarn` adds a temporary folder of launchers, which a commit's PATH will not have.
  const folders = (process.env.PATH ?? "")
    .split(delimiter)
    .filter((folder) => folder !== process.env.BERRY_BIN_FOLDER);
  return folders.some((folder) => names.some((name) => isExecutable(join(folder, name))));
}
