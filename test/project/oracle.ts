import { posix } from "node:path";
import ts from "typescript";
import { foldersAbove, inFolder, isWithin, pathUnder } from "../../src/base/paths.js";
import { folderWith, type Texts } from "../imports/project.js";
import type { Fixture } from "./fixtures.js";

const isMainConfig = (path: string) => /(?:^|\/)[tj]sconfig\.json$/.test(path);

export const specifiersIn = (text: string) =>
  [...text.matchAll(/from "(.*?)"/g)].map(([, specifier = ""]) => specifier);

/**
 * Installs and builds the project in a real folder, and asks TypeScript where each import leads.
 * Returns, by importer, the source file of each import, or undefined if it leads out of the project.
 */
export function resolveWithTypeScript(fixture: Fixture): Record<string, (string | undefined)[]> {
  const { files } = fixture;
  const disk = folderWith({ ...files, ...fixture.ignored, ...fixture.generated }, fixture.links);
  const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic: () => undefined };
  const parse = (path: string) => ts.getParsedCommandLineOfConfigFile(disk.path(path), {}, host)!;

  const sourceOf: Texts = { ...fixture.bundles };
  for (const config of Object.keys(files).filter(isMainConfig).map(parse)) {
    for (const source of config.options.outDir ? config.fileNames : []) {
      for (const output of ts.getOutputFileNames(config, source, false)) {
        sourceOf[pathUnder(disk.root, output)!] = pathUnder(disk.root, source)!;
      }
    }
  }
  for (const [output, sources] of Object.entries(fixture.builds ?? {})) {
    for (const source of Object.keys(files).filter((path) => isWithin(sources, path))) {
      const stem = posix.join(output, posix.relative(sources, source)).replace(/\.ts$/, "");
      sourceOf[`${stem}.js`] = sourceOf[`${stem}.d.ts`] = source;
    }
  }
  disk.write(Object.fromEntries(Object.keys(sourceOf).map((path) => [path, ""])));

  const resolveAll = (importer: string) => {
    const owner = findOwner(fixture, importer);
    const options = { module: ts.ModuleKind.Preserve, ...(owner && parse(owner).options) };
    const name = disk.path(importer);
    const mode = ts.getImpliedNodeFormatForFile(name, undefined, host, options);
    return specifiersIn(files[importer]!).map((specifier) => {
      // A bundler removes the query before it resolves.
      const bare = specifier.replace(/\?.*/, "");
      const result = ts.resolveModuleName(bare, name, options, host, undefined, undefined, mode);
      const resolved = result.resolvedModule?.resolvedFileName;
      const path = (resolved && pathUnder(disk.root, resolved)) ?? "";
      return sourceOf[path] ?? (path in files ? path : undefined);
    });
  };
  const importers = Object.keys(files).filter((path) => specifiersIn(files[path]!).length > 0);
  return Object.fromEntries(importers.map((importer) => [importer, resolveAll(importer)]));
}

function findOwner({ files, owners = {} }: Fixture, importer: string): string | undefined {
  const named = Object.keys(owners).find(
    (key) => isWithin(key, importer) || importer.endsWith(key),
  );
  if (named) return owners[named];
  return [...foldersAbove(importer), ""]
    .flatMap((folder) => ["tsconfig.json", "jsconfig.json"].map((name) => inFolder(folder, name)))
    .find((path) => path in files);
}
