// Lets `npm test`, `npm run demo` and `npm run bench` work on a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";

const root = new URL("..", import.meta.url);
const manifest = JSON.parse(readFileSync(new URL("package.json", root), "utf8"));
const names = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!names.every((name) => existsSync(new URL(`node_modules/${name}/package.json`, root)))) {
  execSync("npm ci --include=dev", { cwd: root, stdio: "inherit" });
}
