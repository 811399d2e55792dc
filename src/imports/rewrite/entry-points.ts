// A package.json names files that a build writes. Where no tsconfig says from what, such a path
// follows the other conditions of its export, or gets a notice if its likely source moves.
import { folderOf, inFolder, isWithin, stripFolder } from "../../base/paths.js";
import { extensionOf, withoutExtension } from "../../base/relative-paths.js";
import { isBundlerConfig, namesOutput } from "../../project/outputs.js";
import type { ProjectModel } from "../../project/project-model.js";
import type { Package } from "../../project/resolve/manifest.js";
import { findPackageSource } from "../../project/resolve/package-sources.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import { fieldOf, findStringValues } from "../../syntax/json.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";

export interface EntryPointChange {
  /** The move of the source. */
  readonly move: Relocation;
  /** The new path, as the package.json must spell it. Absent if it stays. */
  readonly specifier?: string;
  readonly notice?: string;
}

/** A command that says where a bundle goes. Others, such as `node dist/main.js`, only use it. */
const SETS_OUTPUT = /\s(?:-o|--(?:outfile|file|output|out))[\s=]/;

/** `old` is one of the `references` of the package.json at `manifest`. */
export function followEntryPoint(
  { before, moves }: MoveContext,
  manifest: Relocation,
  old: ResolvedReference,
  references: readonly ResolvedReference[],
): EntryPointChange | undefined {
  const { entryPoint, isAliasFolder } = old.reference;
  const owner = before.packages.byFolder.get(folderOf(manifest.from));
  const isBuilt = entryPoint !== undefined && !isAliasFolder && old.target.kind === "missing";
  if (!owner || !isBuilt || manifest.copy) return undefined;
  const newFolder = folderOf(manifest.to);
  const moveOf = (source: string): Relocation | undefined => {
    const move = moves.moved.get(source);
    const staysPut =
      move &&
      withoutExtension(move.to) ===
        inFolder(newFolder, withoutExtension(stripFolder(owner.folder, source)));
    return staysPut ? undefined : move;
  };
  const configs = [...before.toolConfigs.values()].filter(
    (config) => config.home === owner.folder && isBundlerConfig(config),
  );
  const commands = findStringValues(fieldOf(owner.json, "scripts")).filter((one) =>
    SETS_OUTPUT.test(one),
  );
  const buildTexts = [...configs.map(({ text }) => text), ...commands];
  if (buildTexts.some((text) => namesOutput(text, stripFolder(owner.folder, old.target.path))))
    return undefined;

  const stem = withoutExtension(old.specifier);
  for (const { reference, target } of references) {
    const move =
      reference.entryPoint === entryPoint && target.kind === "file" && moveOf(target.path);
    if (!move) continue;
    const sources = stripFolder(
      owner.folder,
      target.mapping?.sourceFolder ?? inFolder(owner.folder, "src"),
    );
    const [from, to] = [inFolder(owner.folder, sources), inFolder(newFolder, sources)];
    if (!isWithin(from, move.from) || !isWithin(to, move.to)) continue;
    const oldEnding = `/${withoutExtension(stripFolder(from, move.from))}`;
    if (!stem.endsWith(oldEnding)) continue;
    const newStem = `${stem.slice(0, -oldEnding.length)}/${withoutExtension(stripFolder(to, move.to))}`;
    const specifier = newStem + extensionOf(old.specifier);
    const doubt = `now says "${specifier}", like the other conditions: check that the bundler writes that`;
    return { move, specifier, notice: configs.length > 0 ? doubt : undefined };
  }
  const move = moveOf(guessSource(before, owner, old.target.path) ?? "");
  const notice = `says "${old.specifier}", which may be built from ${move?.from}: check that the build still writes it`;
  return move && { move, notice };
}

function guessSource(index: ProjectModel, owner: Package, output: string): string | undefined {
  const options = {
    index,
    lookup: "module",
    preference: "typescript",
    moduleSuffixes: [],
  } as const;
  return findPackageSource(owner, output, options)?.path;
}
