// Runs the command once, with these arguments, and saves the bytecode of all that it used.
import { writeFileSync } from "node:fs";
import { CACHE, cacheContentFor, start } from "../bin/load.js";

const script = start();
process.on("exit", () => {
  writeFileSync(CACHE, cacheContentFor(script));
  process.exitCode = 0;
});
