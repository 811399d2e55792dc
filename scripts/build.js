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
await build({ ...shared, entryPoints: ["src/index.ts"], outdir: "dist", splitting: true });

// The command is one CommonJS file: Node starts that, and requires its dependencies, in about half
// the time that it takes to import them. Modules that are imported on demand still run on demand.
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__filename" },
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
