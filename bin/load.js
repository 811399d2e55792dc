const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");

const BUNDLE = join(__dirname, "../dist/cli.cjs");

/** The bundle's bytecode, which the build saves for the Node that it runs on. */
const BYTECODE = join(
  __dirname,
  `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`,
);

function savedBytecode() {
  try {
    return readFileSync(BYTECODE);
  } catch {
    // Any other Node compiles the bundle, as it would any file.
    return undefined;
  }
}

/** Starts the command, and gives its compiled script. */
function start() {
  // The build makes it ASCII, and wraps it in a function.
  const source = readFileSync(BUNDLE, "latin1");
  const script = new Script(source, { filename: BUNDLE, cachedData: savedBytecode() });
  script.runInThisContext()(createRequire(BUNDLE), BUNDLE);
  return script;
}

module.exports = { BYTECODE, start };
