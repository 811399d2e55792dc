// An install from a git URL holds only sources, until the package manager runs `prepare`.
const { existsSync } = require("node:fs");
const { join } = require("node:path");

const IN_A_CLONE = ["Run `npm ci` in that folder, which builds it."];

const AS_A_DEPENDENCY = [
  "An install from a git URL must run repomend's `prepare` script, and this one did not.",
  "  npm:  delete node_modules, then run `npm install --ignore-scripts=false`",
  "  pnpm: delete node_modules, run `pnpm install --ignore-scripts=false`, and allow the build as pnpm then asks",
  "  bun:  it cannot build a git dependency, so install a tarball",
  "A tarball works with every package manager: run `npm ci && npm pack` in a clone of repomend,",
  "then add the .tgz file to your project in place of the git URL.",
];

function reportNotBuilt() {
  const folder = join(__dirname, "..");
  const isClone = existsSync(join(folder, ".git"));
  const lines = [
    `error: repomend was never built: there is no dist/cli.cjs in ${JSON.stringify(folder)}`,
    ...(isClone ? IN_A_CLONE : AS_A_DEPENDENCY),
  ];
  process.stderr.write(`${lines.join("\n")}\n`);
  process.exitCode = 2;
}

module.exports = { reportNotBuilt };
