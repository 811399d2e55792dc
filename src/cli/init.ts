import { join, relative } from "node:path";
import { RepomendError } from "../base/errors.js";
import { findConfigFile } from "../config/find.js";
import { STARTER_NAME, starterConfig } from "../config/starter.js";
import { findRepository } from "../git/repository.js";
import { packageFolder } from "../hook/clone.js";
import { allOrNothing, type Disk, isPresent } from "../hook/disk.js";
import { type Installed, installHook, type InstallOptions } from "../hook/install.js";
import { hookStatus } from "../hook/status.js";
import { findTarget } from "../hook/target.js";
import { reportInstall } from "./hook.js";
import { notify, print } from "./output.js";

interface InitFlags extends InstallOptions {
  readonly cwd: string;
  readonly config?: string;
  readonly hook: boolean;
}

export async function runInit(flags: InitFlags): Promise<number> {
  const { cwd } = flags;
  if (!flags.hook && (flags.husky || flags.check)) {
    const flag = flags.husky ? "--husky" : "--check";
    throw new RepomendError("usage", `${flag} describes the hook that --no-hook leaves out`, {
      hint: "Drop one of the two.",
    });
  }
  if (flags.config !== undefined) {
    throw new RepomendError("usage", `init writes ${STARTER_NAME}, and takes no --config`, {
      hint: `For a config that you have, run \`repomend hook install --config ${flags.config}\`.`,
    });
  }
  const repository = await findRepository(cwd);
  // A package of a larger repository gets a config of its own; a folder within a package does not.
  const existing = await findConfigFile(
    cwd,
    repository ? packageFolder(repository.root, cwd) : cwd,
  );
  const installed = await allOrNothing((disk) => {
    if (!existing) writeStarter(disk, cwd);
    return repository && flags.hook ? install(disk, flags) : undefined;
  });

  const config = relative(cwd, existing ?? join(cwd, STARTER_NAME));
  print(existing ? `Kept the existing config, ${config}.` : `Wrote ${config}.`);
  if (installed) await reportInstall(installed, flags);
  else if (flags.hook) {
    notify("This folder is not in a git repository, so there is no hook.");
    notify("After `git init`, add it with `repomend hook install`.");
  }
  const files = [
    ...(existing ? [] : [config]),
    ...(installed?.toCommit ?? []).map((path) => relative(cwd, path)),
  ];
  const steps = [
    `Add your rules to ${config}.`,
    "`repomend check` lists what they find, `repomend diff` previews the fixes, `repomend apply` makes them.",
    ...(repository && files.length > 0 ? [`Commit ${files.join(", ")}.`] : []),
  ];
  print("");
  print("Next:");
  for (const [index, step] of steps.entries()) print(`  ${index + 1}. ${step}`);
  return 0;
}

function writeStarter(disk: Disk, cwd: string): void {
  const path = join(cwd, STARTER_NAME);
  if (isPresent(path)) {
    throw new RepomendError("conflict", `${STARTER_NAME} is a folder or a broken link`, {
      hint: "Remove it, then run this again.",
    });
  }
  disk.write(path, starterConfig(cwd));
}

async function install(disk: Disk, flags: InitFlags): Promise<Installed> {
  try {
    const target = await findTarget(flags.cwd);
    // Running init again must not turn a hook that only checks into one that edits.
    const checks = (await hookStatus(target)).some(
      ({ folder, call }) => folder === target.folder && call?.command === "check",
    );
    return await installHook(disk, target, { ...flags, check: flags.check ?? checks });
  } catch (cause) {
    if (!(cause instanceof RepomendError)) throw cause;
    const hint = `${cause.hint ?? ""} \`repomend init --no-hook\` writes the config alone.`.trim();
    throw new RepomendError(cause.code, cause.message, { details: cause.details, hint, cause });
  }
}
