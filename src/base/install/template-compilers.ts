// The compilers of Vue, Svelte and Angular are optional. A project's own copy knows its syntax best.
import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { messageOf } from "../errors.js";
import { memoize } from "../memoize.js";
import { ownPackageFolder } from "./own-package.js";

export type CompilerPackage = "@vue/compiler-dom" | "svelte" | "@angular/compiler";

/** `problem` is a clause that names the package. */
export type CompilerResult = { readonly exports: unknown } | { readonly problem: string };

/** The packages through which each may be reached, since pnpm and Yarn hide a dependency's own. */
const ROUTES: Record<CompilerPackage, readonly (readonly string[])[]> = {
  "@vue/compiler-dom": [[], ["vue"], ["nuxt", "vue"]],
  svelte: [[]],
  "@angular/compiler": [[]],
};

const imported = new Map<string, unknown>();

const loadEntry = memoize((entry): { exports: unknown } | { error: unknown } => {
  try {
    return { exports: imported.get(entry) ?? createRequire(entry)(entry) };
  } catch (error) {
    return { error };
  }
});

/** Loads the first copy that works: from `folder` upwards, and then beside repomend. */
export function loadTemplateCompiler(name: CompilerPackage, folder: string): CompilerResult {
  let problem: string | undefined;
  for (const entry of findEntries(name, folder)) {
    const loaded = loadEntry(entry);
    if ("exports" in loaded) return loaded;
    problem ??= `${name} does not load: ${messageOf(loaded.error).split("\n")[0]}`;
  }
  return { problem: problem ?? `${name} is not installed` };
}

/** Angular's is an ES module, which `require` cannot read from the archives of Yarn Plug'n'Play. */
export async function importAngularCompilers(folders: Iterable<string>): Promise<void> {
  const { importPackage } = createRequire(import.meta.url)(
    join(ownPackageFolder(), "bin/plug-n-play.js"),
  ) as { importPackage: (name: string) => Promise<unknown> };
  const entries = [...folders].flatMap((folder) => findEntries("@angular/compiler", folder));
  for (const entry of new Set(entries)) {
    // If this fails, so does the `require` that follows, which is reported.
    imported.set(entry, await importPackage(pathToFileURL(entry).href).catch(() => undefined));
  }
}

function findEntries(name: CompilerPackage, folder: string): string[] {
  const specifier = name === "svelte" ? "svelte/compiler" : name;
  return [folder, ownPackageFolder()].flatMap((start) =>
    ROUTES[name].flatMap((route) => {
      try {
        let require = createRequire(join(start, "package.json"));
        for (const step of route) require = createRequire(require.resolve(`${step}/package.json`));
        return require.resolve(specifier);
      } catch {
        return [];
      }
    }),
  );
}
