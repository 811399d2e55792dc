import { posix } from "node:path";
import fc from "fast-check";
import { ResolverFactory } from "oxc-resolver";
import { expect, test } from "vitest";
import { plainFolder } from "../support/repo.js";
import { moves, relocate, tsconfig } from "./project.js";
import type { Texts } from "./project.js";

// Few names, so that swaps, chains and a file beside a folder of its name come up often.
const path = fc
  .tuple(
    fc.constantFrom("", "src/", "src/a/", "src/b/", "src/a/b/", "lib/"),
    fc.constantFrom("a", "b", "index", "a.b"),
  )
  .map(([folder, name]) => `${folder}${name}.ts`);
const paths = fc.uniqueArray(path, { minLength: 6, maxLength: 6 });

/** Where oxc-resolver, reading a real folder, takes each import of each file. */
function resolvedOnDisk(files: Texts): (file: string) => (string | undefined)[] {
  const disk = plainFolder(files);
  const resolver = new ResolverFactory({
    tsconfig: { configFile: disk.path("tsconfig.json") },
    extensions: [".ts"],
    extensionAlias: { ".js": [".ts"] },
  });
  return (file) =>
    [...(files[file] ?? "").matchAll(/"(.*?)"/g)].map(([, specifier = ""]) =>
      resolver.resolveFileSync(disk.path(file), specifier).path?.slice(disk.root.length + 1),
    );
}

function spellings(importer: string, target: string): string[] {
  const relative = `./${posix.relative(posix.dirname(importer), target)}`.replace("./../", "../");
  return [relative, ...(target.startsWith("src/") ? [`@/${target.slice(4)}`] : [])].flatMap(
    (full) => [
      full.replace(/\.ts$/, ".js"),
      full.replace(/\.ts$/, ""),
      ...(full === "@/index.ts" ? [] : [full.replace(/\/index\.ts$/, "")]),
    ],
  );
}

test("after any moves, oxc-resolver takes every import to the file that it took it to", async () => {
  const property = fc.asyncProperty(paths, paths, fc.nat(5), async (from, to, staying) => {
    const kept = from.slice(0, staying);
    const free = to.filter((one) => !kept.includes(one));
    const pairs = Object.fromEntries(from.slice(staying).map((one, at) => [one, free[at] ?? one]));
    const files: Texts = { "tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }) };
    for (const importer of from) {
      // oxc-resolver, unlike Node and TypeScript, takes `..` for a file beside that folder.
      const isDisputed = (specifier: string) =>
        /^[./]+$/.test(specifier) && from.includes(`${posix.join(importer, "..", specifier)}.ts`);
      const specifiers = from
        .flatMap((target) => spellings(importer, target))
        .filter((specifier) => !isDisputed(specifier));
      files[importer] = specifiers.map((specifier) => `import "${specifier}";`).join("\n");
    }
    const before = resolvedOnDisk(files);
    const after = resolvedOnDisk((await relocate(files, moves(pairs))).after);
    for (const file of from) {
      expect(after(pairs[file] ?? file)).toEqual(before(file).map((one = "") => pairs[one] ?? one));
    }
  });
  await fc.assert(property, { seed: 1, numRuns: 60 });
});
