import { isBuiltin } from "node:module";
import { baseName, folderOf, foldersAbove, inFolder } from "../../base/paths.js";
import { withoutExtension } from "../../base/relative-paths.js";
import type { ProjectView } from "../../files/sources/project-view.js";
import { readPackage } from "../../project/resolve/manifest.js";
import { parseJsonTree } from "../../syntax/json.js";

/**
 * In a test runner's root, `__mocks__/axios.js` stands in for the package, even if an axios.js lies
 * beside it. Returns those of `mocks` that are in such a folder, and have a package's name.
 */
export async function findPackageMocks(
  project: ProjectView,
  mocks: readonly string[],
): Promise<Set<string>> {
  const files = new Set(project.paths);
  const manifestsAbove = (path: string): string[] =>
    [...foldersAbove(path), ""]
      .map((folder) => inFolder(folder, "package.json"))
      .filter((manifest) => files.has(manifest));
  const inRoots = mocks.filter((mock) => {
    const home = folderOf(manifestsAbove(mock)[0] ?? "");
    return [home, inFolder(home, "src")].includes(folderOf(folderOf(mock)));
  });
  const read = await project.open([...new Set(inRoots.flatMap(manifestsAbove))]);
  const dependsOn = (manifest: string, name: string): boolean =>
    readPackage(folderOf(manifest), parseJsonTree(read(manifest) ?? "")).dependencies.has(name);
  return new Set(
    inRoots.filter((mock) => {
      const name = withoutExtension(baseName(mock));
      return isBuiltin(name) || manifestsAbove(mock).some((manifest) => dependsOn(manifest, name));
    }),
  );
}
