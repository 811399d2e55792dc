import { addToGroup } from "../../base/multimap.js";
import { inFolder } from "../../base/paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { fillWildcard, matchWildcard } from "../../project/resolve/alias-table.js";
import type { Package } from "../../project/resolve/manifest.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { buildsOf, toOutputPath } from "../../project/resolve/probe.js";
import {
  createPlainImporter,
  resolveToPath,
  restsOnNewGuess,
} from "../../project/resolve/resolve.js";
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

/** Lists the specifiers by which a wildcard export may offer the file, or what is built from it. */
function listWildcardExports(model: ProjectModel, owner: Package, file: string): string[] {
  const emitted = file.replace(/\.([cm]?)tsx?$/, ".$1js");
  const built = buildsOf(model, file).flatMap((mapping) => toOutputPath(emitted, mapping) ?? []);
  const paths = [file, emitted, ...built];
  return owner.exports.wildcards.flatMap(({ key, targets }) =>
    targets
      .flatMap((target) => paths.flatMap((path) => matchWildcard(target, path) ?? []))
      .map((matched) => fillWildcard(key, matched)),
  );
}
