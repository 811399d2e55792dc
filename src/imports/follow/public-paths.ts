import { addTo } from "../../base/multimap.js";
import { inFolder } from "../../base/paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { packagesAround, type Package } from "../../project/resolve/packages.js";
import { across, buildsOf } from "../../project/resolve/probe.js";
import { plainOrigin, resolve } from "../../project/resolve/resolve.js";
import { starOf, withStar } from "../../project/resolve/routes.js";
import type { Change } from "./file-edits.js";
import { lineAt, type Notice } from "./notices.js";

/**
 * A notice for each published package whose wildcard `exports` lose a subpath. The importers in
 * the repository follow; those outside it cannot.
 */
export function lostPublicPaths({ before, after, moves }: Change): Notice[] {
  const lost = new Map<Package, string[]>();
  for (const { from, to } of moves.moved.values()) {
    const [owner] = packagesAround(before.packages, from);
    if (!owner || owner.isPrivate) continue;
    const manifest = inFolder(owner.folder, "package.json");
    const now = plainOrigin(after, moves.moved.get(manifest)?.to ?? manifest);
    const subpath = subpathsOf(before, owner, from).find(
      (name) =>
        resolve(plainOrigin(before, manifest), name, "module")?.path === from &&
        resolve(now, name, "module")?.path !== to,
    );
    if (subpath !== undefined) addTo(lost, owner, subpath);
  }
  return [...lost].map(([{ folder }, [first, ...rest]]) => {
    const path = inFolder(folder, "package.json");
    const text = before.texts.get(path) ?? "";
    const more = rest.length > 0 ? ` and ${rest.length} more` : "";
    const says = `no longer exports "${first}"${more}, which users of the package may import`;
    return { topic: "package", path, line: lineAt(text, text.indexOf('"exports"')), says };
  });
}

function subpathsOf(layout: ProjectModel, owner: Package, file: string): string[] {
  const routes = owner.exports.wildcards.filter(({ strict }) => strict);
  if (routes.length === 0) return [];
  const emitted = file.replace(/\.([cm]?)tsx?$/, ".$1js");
  const built = buildsOf(layout, file).flatMap(
    ({ shown, actual }) => across(emitted, actual, shown) ?? [],
  );
  return routes.flatMap(({ key, targets }) =>
    targets
      .flatMap((target) => [file, emitted, ...built].flatMap((path) => starOf(target, path) ?? []))
      .map((star) => withStar(key, star)),
  );
}
