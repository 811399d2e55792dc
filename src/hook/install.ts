// hook/ installs and removes the pre-commit hook (this file), and checks that it would run
// (diagnose/). repomend's part of a hook is a "block": marked shell lines, one set for each config.
import { dirname, join } from "node:path";
import { RepomendError } from "../base/errors.js";
import { ownPackageFolder } from "../base/install/own-package.js";
import { findActivePnpRuntime } from "../base/install/plug-n-play.js";
import { pathUnder } from "../base/paths.js";
import { type HookWriter, entryExists, readTextIfFile } from "./disk/file-system.js";
import { describeOutsideHooks, hasConfig, isInRepository } from "./disk/repository.js";
import { findDisplacedHooks, hasHuskyLaunchers } from "./husky/find.js";
import {
  activateHusky,
  addPrepareScript,
  formatActivation,
  forwardHook,
  requireHusky,
} from "./husky/setup.js";
import { type BlockSpec, INSTALLER_RECORD } from "./script/block.js";
import { addBlock, hookPath, movedHookPath, readBlocks, removeBlocks } from "./script/hook-file.js";
import {
  findInstalledFolders,
  type HookTarget,
  listHookLocations,
  selectFolders,
} from "./target.js";

export interface InstallOptions {
  readonly husky?: boolean;
  readonly check?: boolean;
}

/** What an install did. Paths are absolute. */
export interface InstallResult {
  readonly hook: string;
  readonly spec: BlockSpec;
  /** The hook needed no change. */
  readonly wasCurrent: boolean;
  /** The new path of the earlier hook, if this install moved it aside. */
  readonly movedTo: string | undefined;
  /** The package.json that got a script to set husky up, and that script's name. */
  readonly manifest: { readonly path: string; readonly script: string } | undefined;
  /** The command that each clone must run, if installing its dependencies will not set husky up. */
  readonly manualSetUp: string | undefined;
  /** The husky hooks that were made to call the hooks that git ran before. */
  readonly forwarding: readonly string[];
  /** The changed files that are in the working tree, and so belong in a commit. */
  readonly toCommit: readonly string[];
}

export async function installHook(
  writer: HookWriter,
  target: HookTarget,
  options: InstallOptions,
): Promise<InstallResult> {
  const { repo, husky, activeLocation, folder, config } = target;
  await requireInstallable(target, options);
  const usesHusky = shouldUseHusky(target, options);
  const location = usesHusky ? husky.location : activeLocation;
  const spec: BlockSpec = { command: options.check ? "check" : "apply", folder, config };
  const [hook, movedHook] = [hookPath(location), movedHookPath(location)];
  const [oldText, wasAlreadyMoved] = [readTextIfFile(hook), entryExists(movedHook)];
  const wasActive = readBlocks(activeLocation).some((block) => block.spec.folder === folder);

  for (const other of listHookLocations(target)) {
    // Husky's hook stays even if it is inactive here: it is committed, and other clones may run it.
    if (other.dir !== location.dir && other.dir !== husky.location.dir)
      removeBlocks(writer, other, [folder]);
  }
  const displaced = usesHusky ? findDisplacedHooks(husky) : [];
  const forwarding = options.husky ? displaced.map((name) => forwardHook(writer, husky, name)) : [];
  addBlock(writer, location, spec);
  const movedTo = !wasAlreadyMoved && entryExists(movedHook) ? movedHook : undefined;
  if (movedTo && !isInRepository(repo, movedTo)) {
    throw new RepomendError("conflict", `cannot add to ${hook}`, {
      details: [
        "it would have to move to a folder beside its own, which is outside the repository",
      ],
      hint: "Call `repomend apply --staged` from it yourself.",
    });
  }
  const needsScript = usesHusky && (options.husky || !(husky.isActive || husky.isAdopted));
  const manifest = needsScript ? addPrepareScript(writer, husky) : undefined;
  // Under Yarn Plug'n'Play, repomend cannot be started by its path alone.
  if (!findActivePnpRuntime(ownPackageFolder())) {
    const installer = join(ownPackageFolder(), "bin", "repomend.js");
    writer.write(join(repo.commonDir, INSTALLER_RECORD), `${installer}\n`);
  }
  if (usesHusky && !(husky.isActive && hasHuskyLaunchers(location))) {
    const mayActivate = forwarding.length === displaced.length && process.env.HUSKY !== "0";
    if (husky.bin && mayActivate) activateHusky(husky, husky.bin);
    // Until husky is activated, the hook that git runs must keep its block.
    else if (wasActive) addBlock(writer, activeLocation, spec);
  }

  const wasCurrent = oldText === readTextIfFile(hook);
  const changed = [wasCurrent ? undefined : hook, movedTo && dirname(movedTo), manifest?.path];
  const toCommit = [...new Set([...changed, ...forwarding])]
    .filter((path) => path !== undefined)
    .filter((path) => pathUnder(repo.commonDir, path) === undefined);
  const isAutomatic = husky.hasSetUpScript || manifest?.script === "postinstall";
  const manualSetUp =
    usesHusky && husky.usesYarn && !isAutomatic ? formatActivation(husky) : undefined;
  return { hook, spec, wasCurrent, movedTo, manifest, manualSetUp, forwarding, toCommit };
}

/** Returns the hooks from which a block was removed, and the folders that still have a block. */
export function uninstallHook(
  writer: HookWriter,
  target: HookTarget,
): { hooks: string[]; remaining: string[] } {
  const folders = selectFolders(target);
  const locations = listHookLocations(target).filter((location) =>
    readBlocks(location).some((block) => folders.includes(block.spec.folder)),
  );
  for (const location of locations) removeBlocks(writer, location, folders);
  const remaining = findInstalledFolders(target);
  const record = join(target.repo.commonDir, INSTALLER_RECORD);
  if (remaining.length === 0 && entryExists(record)) writer.remove(record);
  return { hooks: locations.map(hookPath), remaining };
}

async function requireInstallable(target: HookTarget, options: InstallOptions): Promise<void> {
  const { repo, folder, config } = target;
  const dir = join(repo.root, folder);
  const outside = describeOutsideHooks(repo);
  if (outside) {
    throw new RepomendError("git", outside, {
      details: ["a hook there may run for other repositories too, so repomend will not write one"],
      hint: "Call `repomend apply --staged --if-configured` from that hook yourself, or give this repository hooks of its own with `git config core.hooksPath .githooks`.",
    });
  }
  if (config !== undefined && !(await hasConfig(dir, config))) {
    throw new RepomendError("config", `no config at ${join(dir, config)}`, {
      hint: "Check the path given to --config.",
    });
  }
  if (options.husky) requireHusky(dir, target.husky);
}

function shouldUseHusky({ repo, husky }: HookTarget, options: InstallOptions): boolean {
  if (options.husky || husky.isActive) return true;
  // Someone set core.hooksPath to another folder on purpose, and git runs the hooks there.
  if (repo.activeHooksDir !== repo.defaultHooksDir) return false;
  if (!isInRepository(repo, husky.location.dir)) return false;
  if (husky.isAdopted) return true;
  return husky.isDependency && !!husky.bin && findDisplacedHooks(husky).length === 0;
}
