// A string in a tool's config can be read in several ways. What the repository holds decides.
import { isRelativeSpecifier } from "../../base/relative-paths.js";
import { createPathOwner } from "../../project/importer.js";
import type { ProjectModel } from "../../project/project-model.js";
import { locateFixedPart } from "../../project/resolve/computed.js";
import { dependsOn, packageNameIn } from "../../project/resolve/packages.js";
import { probe } from "../../project/resolve/probe.js";
import { fixedPartOf, type ComputedPath } from "../../syntax/computed/computed-path.js";

/** Chooses the start of each setting that has two, and leaves out those that name a dependency. */
export function settleSettings(
  model: ProjectModel,
  file: string,
  paths: readonly ComputedPath[],
): readonly ComputedPath[] {
  if (paths.every(({ key }) => key === undefined)) return paths;
  const owner = createPathOwner(model, file);
  const options = {
    index: model,
    lookup: "entry",
    preference: "javascript",
    moduleSuffixes: [],
  } as const;
  const exists = (path: ComputedPath): boolean => {
    const place = locateFixedPart(owner, path);
    return place !== undefined && (model.folders.has(place) || !!probe(place, options));
  };
  const namesDependency = (path: ComputedPath): boolean => {
    const fixed = fixedPartOf(path);
    const isBare =
      path.key !== undefined &&
      !path.rest &&
      !isRelativeSpecifier(fixed) &&
      path.from.origin === "cwd";
    return isBare && dependsOn(model.packages, file, packageNameIn(fixed));
  };
  return paths.flatMap((path) => {
    const inRoot = path.rootStart && { ...path, from: path.rootStart };
    if (namesDependency(path)) return [];
    return inRoot && exists(inRoot) && (path.literals.length > 0 || !exists(path)) ? inRoot : path;
  });
}
