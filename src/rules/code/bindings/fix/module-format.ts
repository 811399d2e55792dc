// Tells whether a file is to get a `require` or an `import`.
import { hintsAtCommonJs, usesCommonJs } from "../../../../syntax/modules/edit/style.js";
import type { BoundFile } from "../search/references.js";

export async function isCommonJs({ path, script, project }: BoundFile): Promise<boolean> {
  if (/\.(?:cjs|m[jt]s|vue|svelte|astro)$/.test(path)) return path.endsWith(".cjs");
  const bySyntax = usesCommonJs(script);
  if (bySyntax !== undefined || /\.(?:c?ts|[jt]sx)$/.test(path)) return bySyntax ?? false;
  // With no sign of either, Node and the bundlers take `import`, unless the package forbids it.
  const type = await project.packageTypeOf?.(path);
  return type === "commonjs" || (type !== "module" && hintsAtCommonJs(script));
}
