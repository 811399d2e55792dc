import { describe, expect, test } from "vitest";
import { memoize, once } from "../../src/base/memoize.js";
import { baseName, folderOf, inFolder } from "../../src/base/paths.js";
import { nameBeforeDots } from "../../src/base/relative-paths.js";
import { findImporters } from "../../src/imports/index.js";
import { moves, relocate, viewOf, type Texts } from "../imports/project.js";
import { run } from "../rules/symbol/world.js";
import { DECLARATION, FIXTURES, MODULE, type Fixture } from "./fixtures.js";
import { resolveWithTypeScript, specifiersIn } from "./oracle.js";

const mapValues = <A, B>(record: Record<string, A>, map: (value: A, key: string) => B) =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]));

/** The state of node_modules in each run: without the fixture's links, and with them. */
function installsOf({ ignored, links = {}, needsLinks }: Fixture) {
  const linked = Object.keys(links).length > 0 ? [{ ignored, links }] : [];
  return needsLinks ? linked : [{ ignored }, ...linked];
}

/** The files that one specifier stands for, such as a.js and a.d.ts, or a.ts and a.tv.ts. */
const variantsOf = (files: Texts, file: string) =>
  Object.keys(files).filter(
    (path) => folderOf(path) === folderOf(file) && nameBeforeDots(path) === nameBeforeDots(file),
  );

describe.each(Object.entries(FIXTURES))("%s", (_name, fixture) => {
  const { files } = fixture;
  const modules = Object.keys(files).filter((path) => [MODULE, DECLARATION].includes(files[path]!));
  const resolveBefore = once(() => resolveWithTypeScript(fixture));

  test("the fixture resolves as it says", () => {
    const foreign = Object.entries(resolveBefore()).flatMap(([importer, targets]) =>
      specifiersIn(files[importer]!).filter((_, at) => targets[at] === undefined),
    );
    expect(foreign).toEqual(fixture.foreign ?? []);
  });

  test("after a move, every import leads to the same file", async () => {
    const before = resolveBefore();
    const renames = modules.map((module) =>
      variantsOf(files, module).map((path) => [path, path.replace(/[^./]+(?=[^/]*$)/, "$&-new")]),
    );
    const importerMoves = Object.keys(before).map((path) => [
      [path, inFolder(folderOf(path), `deeper/${baseName(path)}`)],
    ]);
    for (const pairs of [...renames, importerMoves.flat()].map(Object.fromEntries)) {
      const moved = (path: string): string => pairs[path] ?? path;
      const expected = Object.entries(before).map(([importer, targets]) => [
        moved(importer),
        targets.map((target) => target && moved(target)),
      ]);
      const bundles = mapValues(fixture.bundles ?? {}, moved);
      const resolveAfter = memoize((after) =>
        resolveWithTypeScript({ ...fixture, files: JSON.parse(after), bundles }),
      );
      for (const install of installsOf(fixture)) {
        const { after, changed, notices } = await relocate(files, moves(pairs), install);
        if (fixture.guessed?.some((path) => path in pairs)) {
          expect(changed).toEqual({});
          expect(notices).toContainEqual(expect.stringContaining("may be built from"));
          continue;
        }
        const actual = resolveAfter(JSON.stringify(after));
        expect(actual, JSON.stringify({ pairs, install })).toEqual(Object.fromEntries(expected));
        // An import that leads out of the project leads nowhere here, so its text is compared.
        const specifiers = Object.values(after).flatMap(specifiersIn);
        expect(specifiers).toEqual(expect.arrayContaining(fixture.foreign ?? []));
      }
    }
  });

  test("a symbol rename reaches the imports of its file, and no others", async () => {
    const targets = resolveBefore();
    for (const install of installsOf(fixture)) {
      const { root } = viewOf(files, install).view;
      for (const module of modules) {
        // A script and its declaration file declare one symbol.
        const declaring = [module, module.replace(/\.js$/, ".d.ts")];
        const expected = mapValues(targets, (all) => all.map((to) => declaring.includes(to!)));
        const { after } = await run(`${module} f g`, files, { root });
        const renamed = mapValues(targets, (all, importer) =>
          all.map((_, at) => after[importer]!.includes(`g as f${at} `)),
        );
        expect(renamed, JSON.stringify({ module, install })).toEqual(expected);
      }
    }
  });

  test("a deletion names the importers of its file, and no others", async () => {
    const targets = resolveBefore();
    for (const install of installsOf(fixture)) {
      const { view } = viewOf(files, install);
      for (const deleted of modules.map((module) => variantsOf(files, module))) {
        const named = [...(await findImporters(view, deleted)).values()].flat();
        const importers = Object.keys(targets);
        const isImporter = (path: string) =>
          deleted.some(
            (to) => targets[path]!.includes(to) || fixture.otherwise?.[to]?.includes(path),
          );
        expect(
          importers.filter((path) => named.includes(path)),
          JSON.stringify({ deleted, install }),
        ).toEqual(importers.filter(isImporter));
      }
    }
  });
});
