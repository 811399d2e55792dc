// Tells how a file is to get a new import: as `require` or `import`, and in whose style.
import {
  hintsAtCommonJs,
  listImportStatements,
  usesCommonJs,
} from "../../../../syntax/modules/edit/style.js";
import { type AnalysedScript, analyseScript } from "../../../../syntax/modules/scopes.js";
import type { SpellingContext } from "./spell-names.js";

/** If an earlier rule removed a script's last import, the script as it was still sets the style. */
export async function findStyleModel({
  script,
  originalText,
}: SpellingContext): Promise<AnalysedScript> {
  const [block] = script.blocks;
  const isWholeFile = block?.start === 0 && block.end === script.text.length;
  if (!isWholeFile || originalText === script.text || listImportStatements(script).length > 0)
    return script;
  const original = await analyseScript(originalText, [{ ...block, end: originalText.length }]);
  return "program" in original && listImportStatements(original).length > 0 ? original : script;
}

export async function isCommonJs(
  { path, script, project }: SpellingContext,
  model: AnalysedScript,
): Promise<boolean> {
  if (/\.(?:cjs|m[jt]s|vue|svelte|astro)$/.test(path)) return path.endsWith(".cjs");
  const bySyntax = usesCommonJs(script) ?? usesCommonJs(model);
  if (bySyntax !== undefined || /\.(?:c?ts|[jt]sx)$/.test(path)) return bySyntax ?? false;
  // With no sign of either, Node and the bundlers take `import`, unless the package forbids it.
  const type = await project.packageTypeOf?.(path);
  return type === "commonjs" || (type !== "module" && hintsAtCommonJs(script));
}
