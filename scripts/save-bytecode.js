// Runs the command once, with these arguments, and saves the bytecode of all that it used.
import { writeFileSync } from "node:fs";
import { BYTECODE, start } from "../bin/load.js";

const script = start();
process.on("exit", () => {
  writeFileSync(BYTECODE, script.createCachedData());
  process.exitCode = 0;
});
