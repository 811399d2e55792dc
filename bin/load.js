const { readFileSync } = require("node:fs");
const { createRequire } = require("node:module");
const { join } = require("node:path");
const { Script } = require("node:vm");
const { crc32 } = require("node:zlib");

const BUNDLE = join(__dirname, "../dist/cli.cjs");
/** The bundle's name in stack traces. It is saved with the bytecode, so it names no machine's path. */
const SCRIPT_NAME = "repomend/dist/cli.cjs";

/** A checksum, then the bundle's bytecode. The build saves it for the Node that it runs on. */
const CACHE = join(
  __dirname,
  `../dist/cli-${process.version}-${process.platform}-${process.arch}.cache`,
);
const CHECKSUM_BYTES = 4;

/**
 * V8 accepts bytecode for any source of the same length, and can crash on bytecode that is damaged.
 * So the checksum covers both. It is a CRC because node:crypto is slow to load.
 */
function checksumOf(bundle, bytecode) {
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32LE(crc32(bytecode, crc32(bundle)));
  return checksum;
}

/** The saved bytecode, if it is whole and was made from this bundle. */
function readBytecode(bundle) {
  try {
    const cache = readFileSync(CACHE);
    const [checksum, bytecode] = [
      cache.subarray(0, CHECKSUM_BYTES),
      cache.subarray(CHECKSUM_BYTES),
    ];
    return checksum.equals(checksumOf(bundle, bytecode)) ? bytecode : undefined;
  } catch {
    // Any other Node compiles the bundle, as it would any file.
    return undefined;
  }
}

/** What the cache file must hold for a script that `start` gave. */
function cacheContentFor(script) {
  const bytecode = script.createCachedData();
  return Buffer.concat([checksumOf(readFileSync(BUNDLE), bytecode), bytecode]);
}

/** Starts the command, and gives its compiled script. */
function start() {
  let bundle;
  try {
    bundle = readFileSync(BUNDLE);
  } catch (error) {
    if (error.code !== "ENOENT") throw error;
    return require("./not-built.js").reportNotBuilt();
  }
  if (process.versions.pnp) require("./plug-n-play.js").adaptToPlugNPlay();
  // The build makes it ASCII, and wraps it in a function.
  const script = new Script(bundle.toString("latin1"), {
    filename: SCRIPT_NAME,
    cachedData: readBytecode(bundle),
  });
  script.runInThisContext()(createRequire(BUNDLE), BUNDLE);
  return script;
}

module.exports = { CACHE, cacheContentFor, start };
