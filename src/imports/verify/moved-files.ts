// What a file loses by its new place alone, whatever refers to it.
import { baseName, folderOf, inFolder, isWithin, stripFolder } from "../../base/paths.js";
import { extensionOf, relativePath, withoutExtension } from "../../base/relative-paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { findTsconfigsFor } from "../../project/tsconfig/ownership.js";
import { fieldOf, findStringValues } from "../../syntax/json.js";
import { createGlobMatcher, MAX_GLOB_LENGTH } from "../../text/glob.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";
import { noticeAt, type MoveNotice } from "../notices/notice.js";
import { checkDefaultPaths } from "./default-paths.js";

const IS_TEST = /\.(?:test|spec|stories|bench)\.|(?:^|\/)(?:__\w+__|tests?)\//;

export function checkMovedFiles(context: MoveContext): MoveNotice[] {
  const checks = [findPartedVariant, findLeftProject, findChangedFormat, findUnpublished];
  const notices = [...context.moves.moved.values()].flatMap((move) =>
    checks.flatMap((check) => {
      const message = check(context, move);
      return message ? noticeAt("place", move.from, "", 0, message) : [];
    }),
  );
  return notices.concat(checkInferredRoots(context), checkDefaultPaths(context));
}

const PLATFORM = /\.(?:native|ios|android|web)$/;
const PLATFORMS = ["", ".native", ".ios", ".android", ".web"];
const SCRIPTS = [".js", ".jsx", ".ts", ".tsx"];

/** One import stands for `a.js` and `a.d.ts`, or `a.ios.ts` and `a.android.ts`. It can follow only one. */
function findPartedVariant(
  { before, moves }: MoveContext,
  { from, to }: Relocation,
): string | undefined {
  const stemOf = (path: string): string =>
    withoutExtension(path.replace(/(\.(?:s?css|less|vue|svelte|json))\.d\.ts$/, "$1")).replace(
      PLATFORM,
      "",
    );
  const [stem, extension] = [stemOf(from), extensionOf(from)];
  const platforms = PLATFORMS.flatMap((platform) =>
    SCRIPTS.map((ending) => stem + platform + ending),
  );
  const isPlatform = (path: string): boolean => PLATFORM.test(withoutExtension(path));
  const variants = [
    `${from}.d.ts`,
    from.replace(/\.([cm]?)jsx?$/, ".d.$1ts"),
    from.replace(/\.d\.([cm]?)ts$/, ".$1js"),
    from.replace(/\.d\.ts$/, ""),
    ...platforms.filter(
      (path) => SCRIPTS.includes(extension) && (isPlatform(path) || isPlatform(from)),
    ),
  ];
  const parted = variants.find(
    (path) =>
      path !== from &&
      before.files.has(path) &&
      stemOf(moves.moved.get(path)?.to ?? path) !== stemOf(to),
  );
  return parted && `moves without ${parted}, though one import stands for both: move them together`;
}

/** A TypeScript file that no tsconfig includes is not built, and its global declarations are lost. */
function findLeftProject(
  { before, after }: MoveContext,
  { from, to }: Relocation,
): string | undefined {
  if (!/\.[cm]?tsx?$/.test(from) || IS_TEST.test(from) || IS_TEST.test(to)) return undefined;
  const ownerOf = (
    model: ProjectModel,
    path: string,
  ): ReturnType<typeof findTsconfigsFor>[0] | undefined =>
    findTsconfigsFor(model.tsconfigs, path).find((config) => config.includes(path));
  const old = ownerOf(before, from);
  if (!old || (old.outDirs.length === 0 && !extensionOf(from).startsWith(".d."))) return undefined;
  const next = ownerOf(after, to);
  if (!next)
    return `moves to ${to}, which ${old.path} does not include, and no other tsconfig does`;
  const leavesRoot =
    next.rootDir !== undefined && !isWithin(next.rootDir, to) && isWithin(old.rootDir ?? "", from);
  return leavesRoot ? `moves to ${to}, which is outside the rootDir of ${next.path}` : undefined;
}

/** The `type` of the nearest package.json decides how Node reads a `.js` file. */
function findChangedFormat(
  { before, after }: MoveContext,
  { from, to }: Relocation,
): string | undefined {
  const isModule = ({ packages }: ProjectModel, path: string): boolean | undefined =>
    /\.[cm]?js$/.test(path)
      ? path.endsWith(".mjs") ||
        (path.endsWith(".js") && !!packagesAround(packages, path)[0]?.isModule)
      : undefined;
  const [old, next] = [isModule(before, from), isModule(after, to)];
  // Whoever gives a file the extension of a format means that format.
  if (old === undefined || old === next || !to.endsWith(".js")) return undefined;
  return `moves to ${to}, where Node reads it as ${next ? "an ES module" : "CommonJS"}`;
}

/** If the folder that holds all the sources changes, so does the path of every file in the output. */
function checkInferredRoots({ before, after, moves }: MoveContext): MoveNotice[] {
  return [...before.inferredRoots].flatMap(([path, root]) => {
    const next = after.inferredRoots.get(moves.moved.get(path)?.to ?? path);
    if (next === undefined || next === root || next === moves.movedFolders.get(root)?.to) return [];
    // The layout matters only if something names the output, which Angular's never is.
    const manifest = inFolder(
      packagesAround(before.packages, path)[0]?.folder ?? "",
      "package.json",
    );
    const isNamed = (folder: string): boolean =>
      !!before.configTexts.get(manifest)?.includes(`${relativePath(folderOf(manifest), folder)}/`);
    if (!before.tsconfigs.byPath.get(path)?.outDirs.some(isNamed)) return [];
    const message = `has no rootDir, so its output will mirror ${next || "."} and no longer ${root || "."}`;
    return noticeAt("package", path, "", 0, message);
  });
}

function findUnpublished(
  { before, after }: MoveContext,
  { from, to }: Relocation,
): string | undefined {
  const [old, next] = [
    packagesAround(before.packages, from)[0],
    packagesAround(after.packages, to)[0],
  ];
  if (!old || !next || old.isPrivate || old.name !== next.name || IS_TEST.test(to))
    return undefined;
  const isPublished = ({ json, folder }: typeof old, path: string): boolean => {
    const globs = findStringValues(fieldOf(json, "files")).filter(
      ({ length }) => length <= MAX_GLOB_LENGTH,
    );
    const isAlways = folderOf(path) === folder && /^(?:readme|licen[cs]e)/i.test(baseName(path));
    return isAlways || createGlobMatcher(globs)(stripFolder(folder, path));
  };
  const isLost = fieldOf(old.json, "files") && isPublished(old, from) && !isPublished(next, to);
  return isLost
    ? `moves to ${to}, which the "files" of ${inFolder(next.folder, "package.json")} leave out`
    : undefined;
}
