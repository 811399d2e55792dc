// Run on Windows: opens the given paths, makes the file `ready`, and ends when the file `close` appears.
import { existsSync, openSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** libuv's UV_FS_O_EXLOCK. */
const EXCLUSIVELY = 0x10000000;

const [how, ...paths] = process.argv.slice(2);
for (const path of paths) openSync(path, how === "exclusively" ? EXCLUSIVELY : "r");
writeFileSync("ready", "");
while (!existsSync("close")) await setTimeout(20);
