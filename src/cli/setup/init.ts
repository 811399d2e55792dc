import { join, relative } from "node:path";
import { RepomendError } from "../../base/errors.js";
import { findConfigFile } from "../../config/file/find.js";
import { STARTER_NAME, createStarterConfig } from "../../config/write/starter.js";
import { findRepository } from "../../git/repository.js";
import { readHookStatus } from "../../hook/diagnose/status.js";
import { entryExists, type HookWriter, withRollback } from "../../hook/disk/file-system.js";
import { findPackageFolder } from "../../hook/disk/repository.js";
import { installHook, type InstallResult } from "../../hook/install.js";
import { findHookTarget } from "../../hook/target.js";
import { notify, print } from "../terminal/output.js";
import { type HookFlags, reportInstall } from "./hook.js";

export type InitFlags = HookFlags & { readonly hook: boolean };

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
  // Search only up to the package's root, so that each package of a monorepo can have a config.
  const searchTop = repository ? findPackageFolder(repository.root, cwd) : cwd;
  const existing = await findConfigFile(cwd, searchTop);
  const file = existing ?? join(cwd, STARTER_NAME);
  const installed = await withRollback((disk) => {
    if (!existing && entryExists(file)) {
      throw new RepomendError("conflict", `${STARTER_NAME} is a folder or a broken link`, {
        hint: "Remove it, then run this again.",
      });
    }
    if (!existing) disk.write(file, createStarterConfig(cwd));
    return repository && flags.hook ? setUpHook(disk, flags) : undefined;
  });

  const name = relative(cwd, file);
  print(existing ? `Kept the existing config, ${name}.` : `Wrote ${name}.`);
  if (installed) await reportInstall(installed, flags);
  else if (flags.hook) {
    notify("This folder is not in a git repository, so there is no hook.");
    notify("After `git init`, add it with `repomend hook install`.");
  }
  const toCommit = [...(existing ? [] : [file]), ...(installed?.toCommit ?? [])];
  print("");
  print("Next:");
  print(`  1. Add your rules to ${name}.`);
  print(
    "  2. `repomend check` lists what they find, `repomend diff` previews the fixes, `repomend apply` makes them.",
  );
  if (repository && toCommit.length > 0)
    print(`  3. Commit ${toCommit.map((path) => relative(cwd, path)).join(", ")}.`);
  return 0;
}

async function setUpHook(disk: HookWriter, flags: InitFlags): Promise<InstallResult> {
  try {
    const target = await findHookTarget(flags.cwd);
    // Running init again must not turn a hook that only checks into one that edits.
    const onlyChecks = (await readHookStatus(target)).some(
      ({ folder, call }) => folder === target.folder && call?.command === "check",
    );
    return await installHook(disk, target, { ...flags, check: flags.check ?? onlyChecks });
  } catch (cause) {
    if (!(cause instanceof RepomendError)) throw cause;
    const hint = `${cause.hint ?? ""} \`repomend init --no-hook\` writes the config alone.`.trim();
    throw new RepomendError(cause.code, cause.message, { details: cause.details, hint, cause });
  }
}
