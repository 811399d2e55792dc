// Bundles src/ into dist/. With --types, also writes the declarations.
import { execFileSync } from "node:child_process";
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const shared = {
  bundle: true,
  packages: "external",
  format: "esm",
  platform: "node",
  target: "node20.19",
  logLevel: "warning",
};
await build({
  ...shared,
  entryPoints: { index: "src/index.ts", cli: "src/cli/main.ts" },
  outdir: "dist",
  splitting: true,
});

// The JSON Schema comes from the validator, by way of a bundle that is not shipped.
const generator = "dist/json-schema.js";
await build({ ...shared, entryPoints: ["src/config/json-schema.ts"], outfile: generator });
const { configJsonSchema } = await import(`../${generator}`);
writeFileSync("schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
rmSync(generator);

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
}
