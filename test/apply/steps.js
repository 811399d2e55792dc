// Sees each step by which a run changes the disk or the index, with no help from the product.
import { AsyncLocalStorage } from "node:async_hooks";
import childProcess from "node:child_process";
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";

const always = () => true;
const STEPS = [
  [fs, "openSync", (_path, flags) => typeof flags === "string" && flags !== "r"],
  [fs, "writeSync", (fd) => fd > 2],
  [fs, "rmSync", (path) => fs.existsSync(path)],
  ...["rename", "unlink", "rmdir", "mkdir", "symlink", "link", "writeFile", "copyFile"]
    .concat("chmod", "fchmod", "fchown", "lchown", "utimes", "fsync")
    .map((name) => [fs, `${name}Sync`, always]),
  [childProcess, "spawn", (_git, args) => /^(update-index|add|fast-import)$/.test(args[0])],
];

const watchers = new AsyncLocalStorage();
let inStep = false;

/** Wraps the functions that change something, and returns a function that unwraps them. */
export function intercept(watcherOf = () => watchers.getStore()) {
  const originals = STEPS.map(([module, name, isStep]) => {
    const original = module[name];
    module[name] = (...args) => {
      const watcher = watcherOf();
      if (!watcher || inStep || !isStep(...args)) return original(...args);
      inStep = true;
      try {
        watcher(`${name} ${name === "spawn" ? args[1][0] : args[0]}`);
        return original(...args);
      } finally {
        inStep = false;
      }
    };
    return () => (module[name] = original);
  });
  syncBuiltinESMExports();
  return () => {
    for (const restore of originals) restore();
    watchers.disable();
    syncBuiltinESMExports();
  };
}

/** Calls `watcher` before each step of `work`, and of nothing that runs beside it. */
export const watching = (watcher, work) => watchers.run(watcher, work);

export const diskError = (step) =>
  Object.assign(new Error(`EIO: i/o error, ${step}`), { code: "EIO", syscall: step });
