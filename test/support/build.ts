import { execFileSync } from "node:child_process";

/** The tests run the built CLI, so build it first. */
export default function build() {
  execFileSync(process.execPath, ["scripts/build.js"], { stdio: "inherit" });
}
