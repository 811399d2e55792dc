// Bundles src/ into dist/. With --types, also writes the declarations.
import { isAscii } from "node:buffer";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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
  // A bundle names each inlined file by its path. If node_modules is a link, the real path would be
  // one of the build machine's.
  preserveSymlinks: true,
};
await build({ ...shared, entryPoints: ["src/index.ts"], outdir: "dist", splitting: true });

await build({
  ...shared,
  entryPoints: ["src/files/search/scan-thread.ts"],
  outfile: "dist/scan-thread.cjs",
  format: "cjs",
  minify: true,
});

// src/base/install/bundled-parsers.ts loads these, and says why they are bundled.
const PARSERS = {
  parse5: "Tokenizer",
  "mdast-util-from-markdown": "fromMarkdown",
  "@typescript-eslint/scope-manager": "analyze",
};
const packagesInParsers = new Set();
for (const [name, exported] of Object.entries(PARSERS)) {
  const { metafile } = await build({
    ...shared,
    stdin: { contents: `export { ${exported} } from "${name}";`, resolveDir: "." },
    outfile: `dist/${name.split("/").at(-1)}.cjs`,
    format: "cjs",
    packages: "bundle",
    minify: true,
    metafile: true,
  });
  for (const path of Object.keys(metafile.inputs)) {
    const folder = /^node_modules\/((?:.*\/node_modules\/)?(?:@[^/]+\/)?[^/]+)/.exec(path)?.[1];
    if (folder) packagesInParsers.add(folder);
  }
}

// Every commit waits for the command to start. So it is one CommonJS file, which holds the small
// packages that nearly every run needs, and its bytecode is saved. The rest still loads on demand.
const INLINED = [
  "@eslint-community/regexpp",
  "change-case",
  "commander",
  "cosmiconfig",
  "env-paths",
  "picocolors",
  "picomatch",
  "valibot",
  "yaml",
];
// cosmiconfig would require these for its own loaders, which are all replaced.
const UNUSED_LOADERS = ["import-fresh", "js-yaml", "parse-json", "typescript"];
const { dependencies } = JSON.parse(readFileSync("package.json", "utf8"));
await build({
  ...shared,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.cjs",
  format: "cjs",
  packages: "bundle",
  external: [
    ...Object.keys(dependencies).filter((name) => !INLINED.includes(name)),
    ...UNUSED_LOADERS,
  ],
  supported: { "dynamic-import": false },
  define: { "import.meta.url": "__filename" },
  minifyWhitespace: true,
  minifySyntax: true,
  lineLimit: 200,
  banner: { js: "(function (require, __filename) {" },
  footer: { js: "})" },
});
if (!isAscii(readFileSync("dist/cli.cjs")))
  throw new Error("a regex literal holds non-ASCII text: escape it");
const licenceOf = (name) => {
  const file = readdirSync(`node_modules/${name}`).find((entry) => /^licen[sc]e/i.test(entry));
  const { license, author } = JSON.parse(readFileSync(`node_modules/${name}/package.json`, "utf8"));
  const text = file
    ? readFileSync(`node_modules/${name}/${file}`, "utf8")
    : `${license} licence, ${author.name ?? author}\n`;
  return `${name}\n\n${text}`;
};
writeFileSync("dist/cli.licences.txt", INLINED.map(licenceOf).join("\n"));
writeFileSync("dist/parsers.licences.txt", [...packagesInParsers].map(licenceOf).join("\n"));
const warmUp = [
  "check",
  "--no-git",
  "--cwd",
  "fixtures/shop",
  "--rule",
  "use-includes",
  "--lacking",
  "indexOf",
];
execFileSync(process.execPath, ["scripts/save-bytecode.js", ...warmUp]);

// The JSON Schema comes from the validator, by way of a bundle that is not shipped.
const generator = "dist/json-schema.js";
await build({ ...shared, entryPoints: ["src/config/schema/json-schema.ts"], outfile: generator });
const { configJsonSchema } = await import(`../${generator}`);
writeFileSync("schema.json", `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
rmSync(generator);

if (process.argv.includes("--types")) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--emitDeclarationOnly"], { stdio: "inherit" });
}
