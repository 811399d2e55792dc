import { join } from "node:path";
import { RepomendError } from "../base/errors.js";
import { ownPackageFolder } from "../base/install/own-package.js";
import { activePnpRuntime } from "../base/install/plug-n-play.js";
import { BIN_RECORD, type BlockSpec } from "./block.js";
import { owns, pathWithin } from "./clone.js";
import { type Disk, isPresent, readText } from "./disk.js";
import { addBlock, blocksAt, hookPath, keptPath, removeBlocks, type Site } from "./hook-file.js";
import {
  activateHusky,
  activationCommand,
  addPrepareScript,
  displacedHooks,
  forwardHook,
  requireInstalled,
} from "./husky-setup.js";
import { hasLaunchers } from "./husky.js";
import {
  activeSite,
  configOf,
  folderPath,
  foldersMeant,
  installedFolders,
  knownSites,
  outsideReason,
  type Target,
} from "./target.js";

export interface InstallOptions {
  readonly husky?: boolean;
  readonly check?: boolean;
}

/** What an install did. Paths are absolute. */
export interface Installed {
  readonly hook: string;
  readonly spec: BlockSpec;
  readonly wasCurrent: boolean;
  /** Where the earlier hook is now, if this install moved it. */
  readonly movedTo: string | undefined;
  /** The package.json that got a script to set husky up, and that script's name. */
  readonly manifest: { readonly path: string; readonly script: string } | undefined;
  /** What each clone must run to get the hook, where installing its dependencies will not do it. */
  readonly manualSetUp: string | undefined;
  /** Husky hooks that now call the ones that git ran before. */
  readonly forwarding: readonly string[];
  /** The files among these that belong in a commit. */
  readonly toCommit: readonly string[];
}

export async function installHook(
  disk: Disk,
  target: Target,
  options: InstallOptions,
): Promise<Installed> {
  const { clone, husky, folder, config } = target;
  await requireSuitable(target, options);
  const withHusky = usesHusky(target, options);
  const site = withHusky ? husky.site : activeSite(target);
  const spec: BlockSpec = { command: options.check ? "check" : "apply", folder, config };
  const [hook, kept] = [hookPath(site), keptPath(site)];
  const [before, hadKept] = [readText(hook), isPresent(kept)];

  // A husky hook that is dormant here is a committed file, which other clones may run.
  const left = knownSites(target).filter(({ dir }) => dir !== site.dir && dir !== husky.site.dir);
  const ranHere = blocksAt(activeSite(target)).some((block) => block.spec.folder === folder);
  for (const other of left) removeBlocks(disk, other, [folder]);
  const displaced = withHusky ? displacedHooks(clone, husky) : [];
  const forwarding = options.husky
    ? displaced.map((name) => forwardHook(disk, clone, husky, name))
    : [];
  addBlock(disk, site, spec);
  const movedTo = !hadKept && isPresent(kept) ? kept : undefined;
  if (movedTo && !owns(clone, movedTo)) throw noRoomBeside(site);
  const setsUp = withHusky && (options.husky || !(husky.isActive || husky.isAdopted));
  const manifest = setsUp ? addPrepareScript(disk, clone, husky) : undefined;
  // Under Yarn Plug'n'Play, repomend cannot be started by its path alone.
  if (!activePnpRuntime(ownPackageFolder())) {
    disk.write(
      join(clone.common, BIN_RECORD),
      `${join(ownPackageFolder(), "bin", "repomend.js")}\n`,
    );
  }
  const isDormant = withHusky && !(husky.isActive && hasLaunchers(site));
  const mayActivate = forwarding.length === displaced.length && process.env.HUSKY !== "0";
  if (isDormant && husky.bin && mayActivate) activateHusky(clone, husky, husky.bin);
  // Until husky is activated, the hook that works must go on working.
  else if (isDormant && ranHere) addBlock(disk, activeSite(target), spec);

  const wasCurrent = before === readText(hook);
  const changed = [
    wasCurrent ? undefined : hook,
    movedTo && join(movedTo, ".."),
    manifest?.path,
    ...forwarding,
  ];
  const toCommit = [...new Set(changed)]
    .filter((path) => path !== undefined)
    .filter((path) => pathWithin(clone.common, path) === undefined);
  const isAutomatic = husky.isPrepared || manifest?.script === "postinstall";
  const manualSetUp =
    withHusky && husky.usesYarn && !isAutomatic ? activationCommand(clone, husky) : undefined;
  return { hook, spec, wasCurrent, movedTo, manifest, manualSetUp, forwarding, toCommit };
}

/** Gives the hooks that held a block, and the folders whose blocks remain. */
export function uninstallHook(
  disk: Disk,
  target: Target,
): { hooks: string[]; remaining: string[] } {
  const folders = foldersMeant(target);
  const sites = knownSites(target).filter((site) =>
    blocksAt(site).some((block) => folders.includes(block.spec.folder)),
  );
  for (const site of sites) removeBlocks(disk, site, folders);
  const remaining = installedFolders(target);
  const record = join(target.clone.common, BIN_RECORD);
  if (remaining.length === 0 && isPresent(record)) disk.remove(record);
  return { hooks: sites.map(hookPath), remaining };
}

async function requireSuitable(target: Target, options: InstallOptions): Promise<void> {
  const { clone, folder, config } = target;
  if (!owns(clone, clone.active)) {
    throw new RepomendError("git", outsideReason(clone), {
      details: ["a hook there may run for other repositories too, so repomend will not write one"],
      hint: "Call `repomend apply --staged --if-configured` from that hook yourself, or give this repository hooks of its own with `git config core.hooksPath .githooks`.",
    });
  }
  if (config !== undefined && !(await configOf(clone, folder, config))) {
    throw new RepomendError("config", `no config at ${join(folderPath(target), config)}`, {
      hint: "Check the path given to --config.",
    });
  }
  if (options.husky) requireInstalled(folderPath(target), target.husky);
}

function usesHusky({ clone, husky }: Target, options: InstallOptions): boolean {
  if (options.husky || husky.isActive) return true;
  // Someone chose this core.hooksPath, and it is what git runs.
  if (clone.active !== clone.standard || !owns(clone, husky.site.dir)) return false;
  if (husky.isAdopted) return true;
  return husky.isDeclared && husky.bin !== undefined && displacedHooks(clone, husky).length === 0;
}

function noRoomBeside(site: Site): RepomendError {
  return new RepomendError("conflict", `cannot add to ${hookPath(site)}`, {
    details: ["it would have to move to a folder beside its own, which is outside the repository"],
    hint: "Call `repomend apply --staged` from it yourself.",
  });
}
