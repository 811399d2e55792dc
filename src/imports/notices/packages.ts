// Reports the moves that change what a package exports, or take it out of its workspace.
import { addToGroup } from "../../base/multimap.js";
import {
  inFolder,
  baseName,
  stripFolder,
  folderOf,
  foldersAbove,
  isWithin,
} from "../../base/paths.js";
import { extensionOf, joinPath, withoutExtension } from "../../base/relative-paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import type { ProjectModel } from "../../project/project-model.js";
import { beforeWildcard, fillWildcard, matchWildcard } from "../../project/resolve/alias-table.js";
import type { Package } from "../../project/resolve/manifest.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { buildsOf, rebasePath, toOutputPath } from "../../project/resolve/probe.js";
import {
  createPlainImporter,
  resolveToPath,
  restsOnNewGuess,
} from "../../project/resolve/resolve.js";
import { fieldOf, parseJsonTree, findStringValues } from "../../syntax/json.js";
import { createCapturingGlob, MAX_GLOB_LENGTH } from "../../text/glob.js";
import type { MoveContext } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "./notice.js";

/**
 * Returns a notice for each published package whose wildcard `exports` lose a subpath. Importers in
 * the repository are rewritten, but those outside it cannot be.
 */
export function checkPublicPaths({ before, after, moves }: MoveContext): MoveNotice[] {
  const lostByManifest = new Map<string, string[]>();
  for (const { from, to } of moves.moved.values()) {
    const [owner] = packagesAround(before.packages, from);
    if (!owner?.hasExports || owner.isPrivate) continue;
    const manifest = inFolder(owner.folder, "package.json");
    const newImporter = createPlainImporter(after, moves.moved.get(manifest)?.to ?? manifest);
    const lost = listWildcardExports(before, owner, from).find((specifier) => {
      const previous = resolveToPath(createPlainImporter(before, manifest), specifier, "module");
      const next = resolveToPath(newImporter, specifier, "module");
      return previous?.path === from && (next?.path !== to || restsOnNewGuess(previous, next));
    });
    if (lost !== undefined) addToGroup(lostByManifest, manifest, lost);
  }
  return [...lostByManifest].map(([path, [first, ...rest]]) => {
    const text = before.configTexts.get(path) ?? "";
    const more = rest.length > 0 ? ` and ${rest.length} more` : "";
    const message = `no longer exports "${first}"${more}, which users of the package may import`;
    return noticeAt("package", path, text, text.indexOf('"exports"'), message);
  });
}

function listWildcardExports(model: ProjectModel, owner: Package, file: string): string[] {
  const emitted = file.replace(/\.([cm]?)tsx?$/, ".$1js");
  const built = buildsOf(model, file).flatMap((mapping) => toOutputPath(emitted, mapping) ?? []);
  // Without a tsconfig to tell, the folder of a wildcard is taken to mirror `src`.
  const pathsFor = (target: string): string[] => [
    ...[file, emitted, ...built],
    (rebasePath(
      withoutExtension(file),
      inFolder(owner.folder, "src"),
      folderOf(beforeWildcard(target)),
    ) ?? "") + extensionOf(target),
  ];
  return owner.exports.wildcards.flatMap(({ key, targets }) =>
    targets
      .flatMap((target) => pathsFor(target).flatMap((path) => matchWildcard(target, path) ?? []))
      .map((matched) => fillWildcard(key, matched)),
  );
}

const PNPM_WORKSPACE = "pnpm-workspace.yaml";

/**
 * Returns a notice for each package that moves out of the globs that make it a workspace. Its importers
 * are still right, but the next install would no longer link it.
 */
export async function checkWorkspaces(
  project: ProjectView,
  { before, after, moves }: MoveContext,
): Promise<MoveNotice[]> {
  const notices: MoveNotice[] = [];
  for (const { from, to } of moves.moved.values()) {
    if (baseName(from) !== "package.json" || baseName(to) !== "package.json") continue;
    const configs = [...foldersAbove(folderOf(from)), ""]
      .flatMap((folder) => [inFolder(folder, "package.json"), inFolder(folder, PNPM_WORKSPACE)])
      .filter((path) => path !== from && before.files.has(path));
    const read = await project.open(configs);
    for (const path of configs) {
      const text = read(path) ?? "";
      const newPath = moves.moved.get(path)?.to ?? path;
      if (!(await listsWorkspace(path, text, from))) continue;
      if (await listsWorkspace(newPath, after.configTexts.get(newPath) ?? text, to)) continue;
      const offset = Math.max(0, text.search(/"workspaces"|^packages:/m));
      const message = `lists ${folderOf(from)} as a workspace, but not ${folderOf(to) || "."}, where it moves`;
      notices.push(noticeAt("package", path, text, offset, message));
    }
  }
  return notices;
}

async function listsWorkspace(config: string, text: string, manifest: string): Promise<boolean> {
  const folder = folderOf(config);
  if (!isWithin(folder, manifest)) return false;
  const matches = (glob: string): boolean =>
    !!createCapturingGlob(`${joinPath("", glob)}/package.json`).match(
      stripFolder(folder, manifest),
    );
  const globs = (await readWorkspaceGlobs(config, text)).filter(
    ({ length }) => length <= MAX_GLOB_LENGTH,
  );
  return (
    globs.some((glob) => !glob.startsWith("!") && matches(glob)) &&
    !globs.some((glob) => glob.startsWith("!") && matches(glob.slice(1)))
  );
}

async function readWorkspaceGlobs(config: string, text: string): Promise<string[]> {
  if (baseName(config) !== PNPM_WORKSPACE) {
    const workspaces = fieldOf(parseJsonTree(text), "workspaces");
    return findStringValues(fieldOf(workspaces, "packages") ?? workspaces);
  }
  const { isScalar, isSeq, parseDocument } = await import("yaml");
  const packages = parseDocument(text).get("packages");
  if (!isSeq(packages)) return [];
  return packages.items.flatMap((item) => (isScalar(item) ? [String(item.value)] : []));
}
