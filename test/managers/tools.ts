import { existsSync, mkdirSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { installDebianPackages, runSetUpStep } from "../support/set-up.js";

// lefthook 1 and 2 put hidden work back in different ways, so both are tested.
const FROM_NPM = {
  "lefthook 1": "lefthook@1.13.6",
  "lefthook 2": "lefthook@2.2.4",
  prek: "@j178/prek@0.5.3",
  "lint-staged": "lint-staged@16.4.0",
  "nano-staged": "nano-staged@0.9.0",
};

export type Manager = keyof typeof FROM_NPM | "pre-commit";

/** Installs a hook manager, once for the machine, and gives the folder that holds its command. */
export function installManager(manager: Manager) {
  if (manager === "pre-commit") {
    installDebianPackages("pre-commit");
    return "/usr/bin";
  }
  const spec = FROM_NPM[manager];
  const folder = join(tmpdir(), "repomend-managers", encodeURIComponent(spec).replaceAll("%", "_"));
  if (!existsSync(join(folder, "ready"))) {
    mkdirSync(folder, { recursive: true });
    const install = ["npm", "install", "--prefix", folder, "--ignore-scripts", "--no-audit", spec];
    runSetUpStep(`install ${spec}`, install, { cwd: folder });
    writeFileSync(join(folder, "ready"), "");
  }
  return join(folder, "node_modules/.bin");
}
