// Run on Windows, with the library's URL and a folder. Each time the file `request` appears, it undoes in
// that folder, and writes the outcome to `answer`. It ends when the file `close` appears.
import { existsSync, rmSync, writeFileSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

const [libraryUrl, cwd] = process.argv.slice(2);
const { undo } = await import(libraryUrl);
writeFileSync("ready", "");
while (!existsSync("close")) {
  if (existsSync("request")) {
    writeFileSync(
      "answer",
      await undo({ cwd }).then(
        ({ kind }) => kind,
        ({ message }) => message,
      ),
    );
    rmSync("request");
  }
  await setTimeout(20);
}
