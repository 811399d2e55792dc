// Nuxt names components, composables, layouts and middleware after their paths, and imports them itself.
import { shortcutsEnabled } from "../../../base/debug.js";
import { inFolder, isWithin } from "../../../base/paths.js";
import type { ProjectView } from "../../../files/sources/project-view.js";
import { isScriptFile } from "../../../project/file-kind/file-kind.js";
import {
  findComponentName,
  findLayerOf,
  findLayoutName,
  findMiddlewareName,
  seesAutoImports,
} from "../../../project/nuxt.js";
import { anyLiteralRegex } from "../../find/candidates.js";
import { locationsAfter, type MoveContext } from "../../moves/move-index.js";
import type { FileUpdate } from "../../rewrite/file-edits.js";
import { compareAutoImports } from "./auto-imports.js";
import { checkContentPage, followComponents } from "./components.js";
import { compareNuxtNames } from "./name-changes.js";
import { findLayerAfter, loadNuxtMove, type NuxtMove } from "./nuxt-move.js";
import { readNuxtSource } from "./nuxt-source.js";
import { checkImplicitUses, followPageSetting } from "./page-settings.js";
import { findStrayTags, listSuspects } from "./stray-tags.js";

export async function followNuxt(
  project: ProjectView,
  context: MoveContext,
): Promise<FileUpdate[]> {
  const { moves } = context;
  const move = await loadNuxtMove(project, context);
  const components = compareNuxtNames(move, findComponentName);
  const layouts = compareNuxtNames(move, findLayoutName);
  const middleware = compareNuxtNames(move, findMiddlewareName);
  const migrants = new Set(
    [...moves.moved.keys()].filter((path) => changesSurroundings(move, path)),
  );
  const autoImports = await compareAutoImports(project, context.before, move, migrants);
  const names = [components, layouts, middleware, autoImports].flatMap((one) => [
    ...(one?.names ?? []),
  ]);
  const suspects = listSuspects(move, moves.moved.keys());
  names.push(...new Set(suspects.map(({ ending }) => ending)));
  if (names.length + migrants.size === 0) return [];

  const paths = move.pathsBefore.filter(
    (path) => mayUseNames(move, path) && locationsAfter(moves, path).length > 0,
  );
  const anyName = shortcutsEnabled() ? anyLiteralRegex(new Set(names.map(squash))) : undefined;
  const read = await project.open(paths);
  const updates: FileUpdate[] = [{ edits: [], notices: checkImplicitUses(layouts, middleware) }];
  const strays: ReturnType<typeof findStrayTags>[] = [];
  for (const path of paths) {
    const text = read(path);
    if (text === undefined) continue;
    if (!moves.moved.has(path) && anyName && (names.length === 0 || !anyName.test(squash(text))))
      continue;
    if (path.endsWith(".md")) {
      updates.push(checkContentPage(path, text, components));
      continue;
    }
    const source = await readNuxtSource(path, text);
    strays.push(findStrayTags(move, source, suspects, components));
    updates.push(
      followComponents(source, components, move.pathAfter(path)),
      followPageSetting(source, "layout", layouts),
      followPageSetting(source, "middleware", middleware),
      { edits: [], notices: autoImports?.check(source) ?? [] },
    );
  }
  const notices = strays
    .flat()
    .flatMap(({ suspect, notice }) => (components.used.has(suspect) ? [] : notice));
  return [...updates, { edits: [], notices }];
}

/** Makes every spelling of a name the same. */
function squash(text: string): string {
  return text.replace(/[-_]/g, "").toLowerCase();
}

function mayUseNames({ before }: NuxtMove, path: string): boolean {
  const layer = findLayerOf(before, path);
  if (!layer || !path.endsWith(".md"))
    return !!layer && (path.endsWith(".vue") || isScriptFile(path));
  return [layer.root, layer.srcDir].some((folder) => isWithin(inFolder(folder, "content"), path));
}

/** Whether a file goes to another layer, or between an app and its server. */
function changesSurroundings(move: NuxtMove, path: string): boolean {
  const [old, next] = [findLayerOf(move.before, path), findLayerAfter(move, path)];
  if (!old || !next || !mayUseNames(move, path)) return false;
  const wasInServer = seesAutoImports(move.before, { layer: old, side: "server" }, path);
  const isInServer = seesAutoImports(
    move.after,
    { layer: next, side: "server" },
    move.pathAfter(path),
  );
  return next !== move.layerAfter(old) || wasInServer !== isInServer;
}
