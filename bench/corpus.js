// Installs the peers and the corpus under bench/.work, apart from the package's own dependencies.
import { execFileSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const WORK = fileURLToPath(new URL(".work", import.meta.url));
export const MODULES = join(WORK, "node_modules");

const PACKAGES = {
  rxjs: "7.8.2",
  effect: "3.17.0",
  three: "0.180.0",
  "@ast-grep/cli": "0.51.3",
  "lint-staged": "16.4.0",
  lefthook: "2.2.4",
};

/** Nine copies of the three `src` folders make about 12,000 files. */
const COPIES = 9;

export function git(cwd, ...args) {
  const identity = [
    "-c",
    "user.name=bench",
    "-c",
    "user.email=bench@example.com",
    "-c",
    "gc.auto=0",
  ];
  return execFileSync("git", [...identity, ...args], {
    cwd,
    maxBuffer: 2 ** 30,
    stdio: "pipe",
  }).toString();
}

/** Runs `make` unless an earlier run finished it. */
function cached(name, make) {
  const marker = join(WORK, `${name}.ready`);
  if (existsSync(marker)) return;
  console.error(`Preparing ${name}…`);
  make();
  writeFileSync(marker, "");
}

export function installPackages() {
  mkdirSync(WORK, { recursive: true });
  cached(`packages-${Object.values(PACKAGES).join("-")}`, () => {
    writeFileSync(
      join(WORK, "package.json"),
      JSON.stringify({ private: true, dependencies: PACKAGES }),
    );
    execFileSync("npm", ["install", "--ignore-scripts", "--loglevel=error"], {
      cwd: WORK,
      stdio: ["ignore", "ignore", "inherit"],
    });
  });
}

function repository(name, fill) {
  const root = join(WORK, name);
  cached(name, () => {
    rmSync(root, { recursive: true, force: true });
    mkdirSync(root);
    fill(root);
    git(root, "init", "--quiet", "--template=");
    git(root, "add", "--all");
    git(root, "commit", "--quiet", "--no-verify", "--message", "corpus");
  });
  reset(root);
  return root;
}

export function corpus(times = 1) {
  return repository(`corpus-${times}x`, (root) => {
    for (let copy = 0; copy < COPIES * times; copy++) {
      for (const name of ["rxjs", "effect", "three"]) {
        cpSync(join(MODULES, name, "src"), join(root, `copy-${copy}`, name), { recursive: true });
      }
    }
  });
}

/** One package's `src`, as a TypeScript project. */
export function project(name) {
  return repository(name, (root) => {
    cpSync(join(MODULES, name, "src"), join(root, "src"), { recursive: true });
    const compilerOptions = {
      strict: true,
      target: "es2022",
      module: "esnext",
      moduleResolution: "bundler",
      types: [],
    };
    writeFileSync(
      join(root, "tsconfig.json"),
      JSON.stringify({ compilerOptions, include: ["src"] }),
    );
  });
}

export function reset(root) {
  git(root, "reset", "--quiet", "--hard");
  git(root, "clean", "--quiet", "-fd");
  rmSync(join(root, ".git/repomend"), { recursive: true, force: true });
}
