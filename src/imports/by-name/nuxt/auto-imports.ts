// Names the uses of composables and utils that a move takes out of a file's sight.
import { groupBy } from "../../../base/multimap.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { scriptLanguageOf } from "../../../project/file-kind/file-kind.js";
import { createImporter, resolveImport } from "../../../project/importer.js";
import { nameDefaultExport } from "../../../project/nuxt-names.js";
import {
  type AutoImportScope,
  findAutoImportScope,
  findLayerOf,
  seesAutoImports,
} from "../../../project/nuxt.js";
import type { ProjectModel } from "../../../project/project-model.js";
import { parseWithinLimits } from "../../../syntax/script/parse.js";
import { type MoveNotice, noticeAt } from "../../notices/notice.js";
import type { NuxtMove } from "./nuxt-move.js";
import { findWords, listImportsFrom, type NuxtSource } from "./nuxt-source.js";

/** One export that Nuxt imports for the files that use its name. */
interface AutoImport {
  readonly name: string;
  readonly path: string;
  readonly scope: AutoImportScope;
}

export interface AutoImportChanges {
  /** The names that some file which stays where it is may lose. */
  readonly names: ReadonlySet<string>;
  check(source: NuxtSource): MoveNotice[];
}

/** A name in a template's code that is neither a string, a property nor a key. */
const NAME_IN_TEMPLATE =
  /'[^'\n]*'|"[^"\n]*"|[{,]\s*[\w$]+\s*:|(?<![\w$]|[^.]\.)([A-Za-z_$][\w$]*)/g;

/** Returns undefined if no file comes to see other auto-imports. `migrants` are files that change sides or layers. */
export async function compareAutoImports(
  project: ProjectView,
  model: ProjectModel,
  move: NuxtMove,
  migrants: ReadonlySet<string>,
): Promise<AutoImportChanges | undefined> {
  const files = move.pathsBefore.flatMap((path) => {
    const newPath = move.pathAfter(path);
    const [old, next] = [
      findAutoImportScope(move.before, path),
      findAutoImportScope(move.after, newPath),
    ];
    const isSame =
      !!old &&
      next?.side === old.side &&
      next.layer === move.layerAfter(old.layer) &&
      path === newPath;
    return old || next ? { path, newPath, old, next, isSame } : [];
  });
  if (migrants.size === 0 && files.every(({ old, isSame }) => !old || isSame)) return undefined;

  const exportsOf = await readExports(
    project,
    model,
    files.map(({ path }) => path),
  );
  const list = (path: string, at: string, scope: AutoImportScope | undefined): AutoImport[] =>
    scope
      ? exportsOf(path).map((name) => ({
          name: name === "default" ? nameDefaultExport(at) : name,
          path,
          scope,
        }))
      : [];
  const before = groupBy(
    files.flatMap(({ path, old }) => list(path, path, old)),
    ({ name }) => name,
  );
  const after = groupBy(
    files.flatMap(({ path, newPath, next }) => list(path, newPath, next)),
    ({ name }) => name,
  );
  const changed = files.flatMap(({ path, old, isSame }) => (isSame ? [] : list(path, path, old)));

  const explainLoss = (user: string, name: string): string | undefined => {
    const old = before.get(name)?.find(({ scope }) => seesAutoImports(move.before, scope, user));
    const newUser = move.pathAfter(user);
    // A file that leaves every layer is still built by its app.
    const seat = findLayerOf(move.after, newUser) ? newUser : user;
    const isKept = after.get(name)?.some(({ scope }) => seesAutoImports(move.after, scope, seat));
    if (!old || isKept) return undefined;
    const newPath = move.pathAfter(old.path);
    const isRenamedDefault =
      name === nameDefaultExport(old.path) && exportsOf(old.path).includes("default");
    return isRenamedDefault &&
      findAutoImportScope(move.after, newPath) &&
      nameDefaultExport(newPath) !== name
      ? `which is auto-imported as ${nameDefaultExport(newPath)} from ${newPath}`
      : `which Nuxt will no longer auto-import here from ${newPath}`;
  };
  return {
    names: new Set(changed.map(({ name }) => name)),
    check: ({ path, text, script, expressions, opaque }) => {
      const inTemplate = findWords(text, [...expressions, ...opaque], NAME_IN_TEMPLATE);
      return [
        ...(script?.freeNames ?? []).map(({ start, name }) => ({ start, text: name })),
        ...listImportsFrom(script, "#imports").map(({ word }) => word),
        ...inTemplate.filter((word) => !script?.moduleScope.set.has(word.text)),
      ].flatMap((word) => {
        const loss = explainLoss(path, word.text);
        return loss ? noticeAt("name", path, text, word.start, `uses ${word.text}, ${loss}`) : [];
      });
    },
  };
}

/** Reads the names that these files export, with those that `export *` passes on. */
async function readExports(
  project: ProjectView,
  model: ProjectModel,
  paths: readonly string[],
): Promise<(path: string) => string[]> {
  const modules = new Map<string, { names: string[]; stars: string[] }>();
  for (let unread = paths; unread.length > 0;) {
    const read = await project.open(unread);
    for (const path of unread) {
      const parsed = await parseWithinLimits(read(path) ?? "", { lang: scriptLanguageOf(path) });
      const entries =
        "module" in parsed ? parsed.module.staticExports.flatMap((one) => one.entries) : [];
      const module = { names: [] as string[], stars: [] as string[] };
      for (const { exportName, moduleRequest } of entries) {
        const isStar = exportName.name === null && moduleRequest;
        const target = isStar && resolveImport(createImporter(model, path), moduleRequest.value)[0];
        if (target) module.stars.push(target.path);
        else if (!isStar) module.names.push(exportName.name ?? "default");
      }
      modules.set(path, module);
    }
    unread = [...new Set([...modules.values()].flatMap(({ stars }) => stars))].filter(
      (path) => !modules.has(path),
    );
  }
  return (path) => {
    const reached = new Set([path]);
    for (const each of reached)
      for (const star of modules.get(each)?.stars ?? []) reached.add(star);
    return [...reached].flatMap((each) =>
      (modules.get(each)?.names ?? []).filter((name) => each === path || name !== "default"),
    );
  };
}
