import { join, relative } from "node:path";
import type { Command } from "commander";
import { RepomendError } from "../../base/errors.js";
import { findRepository } from "../../git/repository.js";
import type { HookWriter } from "../../hook/disk/file-system.js";
import type { InstallResult, InstallOptions } from "../../hook/install.js";
import { addExamples, setAction } from "../options/command.js";
import { type GlobalFlags, withHookInstallFlags } from "../options/flags.js";
import { notify, print } from "../terminal/output.js";

interface InitFlags extends GlobalFlags, InstallOptions {
  readonly hook: boolean;
}

export function addInit(program: Command): void {
  const command = withHookInstallFlags(program.command("init"))
    .description("write a starter config and install the hook")
    .option("--no-hook", "write the config alone");
  setAction(addExamples(command, "init", "init --husky"), runInit);
}

export async function runInit(flags: InitFlags): Promise<number> {
  const { findConfigFile } = await import("../../config/file/find.js");
  const { STARTER_NAME, createStarterConfig } = await import("../../config/write/starter.js");
  const { findPackageFolder } = await import("../../hook/disk/repository.js");
  const { withRollback, entryExists } = await import("../../hook/disk/file-system.js");
  const { reportInstall } = await import("../steps/report-hook.js");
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
  const { installHook } = await import("../../hook/install.js");
  const { readHookStatus } = await import("../../hook/status.js");
  const { findHookTarget } = await import("../../hook/target.js");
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
