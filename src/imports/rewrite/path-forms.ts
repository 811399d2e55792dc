import { isDeepStrictEqual } from "node:util";
import { baseName, folderOf, isWithin } from "../../base/paths.js";
import { extensionOf, isFolderEntry, withoutExtension } from "../../base/relative-paths.js";
import { isScriptFile } from "../../project/file-kind/file-kind.js";
import { packagesAround } from "../../project/resolve/packages.js";
import {
  buildsOf,
  toOutputPath,
  toSourcePath,
  type OutputMapping,
} from "../../project/resolve/probe.js";
import type { ResolvedReference } from "../../project/resolve/reference.js";
import type { Importer } from "../../project/resolve/resolve.js";

/** The extension that an import uses for a TypeScript file. */
const EMITTED: Readonly<Record<string, string>> = {
  ".ts": ".js",
  ".tsx": ".js",
  ".d.ts": ".js",
  ".mts": ".mjs",
  ".d.mts": ".mjs",
  ".cts": ".cjs",
  ".d.cts": ".cjs",
};

/**
 * Lists the paths from the root by which a reference could name `file`, such as `a/index.js`, `a/index`
 * and `a`. Those closest to its old style come first. The caller must check each by resolving it.
 */
export function listPathForms(importer: Importer, old: ResolvedReference, file: string): string[] {
  const { kind, mapping } = old.target;
  if (kind !== "file") return [file];
  const forms = listSourceForms(importer, old, file);
  const inOutput = (build: OutputMapping): string[] =>
    forms.flatMap((form) => toOutputPath(form, build) ?? []);
  const builds = buildsOf(importer.index, file);
  const isLikeOld = ({ outputFolder }: OutputMapping): boolean =>
    baseName(outputFolder) === baseName(mapping?.outputFolder ?? "");
  const same = builds.filter((build) => isDeepStrictEqual(build, mapping));
  const preferred = mapping ? [...same, ...builds.filter(isLikeOld), mapping] : [];
  return [...new Set([...preferred.flatMap(inOutput), ...forms, ...builds.flatMap(inOutput)])];
}

function listSourceForms(importer: Importer, old: ResolvedReference, file: string): string[] {
  const { lookup } = old.reference;
  const { path: oldFile, writtenPath, mapping } = old.target;
  const oldForm = (mapping && toSourcePath(writtenPath, mapping)) ?? writtenPath;
  const stem = withoutExtension(file);
  const emitted = stem + (EMITTED[extensionOf(file)] ?? extensionOf(file));
  const extension = writtenExtension(oldForm, oldFile);
  const folder = isFolderEntry(file) && lookup !== "page" ? [folderOf(file)] : [];
  let forms: string[];
  if (oldForm !== oldFile && isWithin(oldForm, oldFile)) {
    // The old reference named a folder.
    const home = packagesAround(importer.index.packages, file)[0]?.folder ?? [];
    forms = [folder, home, lookup === "config" ? file : [], stem].flat();
  } else if (extension === "") {
    // The resolver may have added more than an extension, as with `.ios.tsx`.
    const added = oldFile.startsWith(oldForm) ? oldFile.slice(oldForm.length) : "";
    const bare = added && file.endsWith(added) ? file.slice(0, -added.length) : stem;
    const prefersFolder = !isFolderEntry(oldFile) && !isWithin(folderOf(file), importer.path);
    forms = [...(prefersFolder ? folder : []), bare, stem];
  } else if (mapping && extension.startsWith(".d.")) {
    forms = [emitted.replace(/\.([cm]?)jsx?$/, ".d.$1ts"), stem + extension];
    if (extensionOf(file) === extensionOf(oldFile)) forms.reverse();
  } else if (extension === extensionOf(oldFile) && (lookup !== "module" || extension in EMITTED)) {
    forms = mapping ? [stem + extension, file] : [file];
  } else {
    forms = [stem + extension, ...(extension === ".jsx" ? [] : [emitted])];
  }
  const all = [...forms, ...(lookup === "module" || mapping ? [emitted] : []), file];
  const omitsUnderscore = lookup === "style" && !baseName(oldForm).startsWith("_");
  if (!omitsUnderscore) return [...all, emitted, stem, ...folder];
  return all.flatMap((form) => [form.replace(/(?<=^|\/)_(?=[^/]*$)/, ""), form]);
}

/** Returns the extension in a path that leads to `file`. In `./user.service`, there is none. */
function writtenExtension(path: string, file: string): string {
  const extension = extensionOf(path);
  return extension === extensionOf(file) || extension === ".html" || isScriptFile(path)
    ? extension
    : "";
}

/**
 * Returns the reference with the extension that a relative import in this file would have. An alias
 * such as `"#a/*": "./a/*.ts"` adds the extension itself, so its specifier shows no style to keep.
 */
export function withRelativeStyle(
  importer: Importer,
  neighbours: readonly ResolvedReference[],
  old: ResolvedReference,
): ResolvedReference {
  const importsScript = ({ reference, target }: ResolvedReference): boolean =>
    reference.lookup === "module" && isScriptFile(target.path) && !target.isGuess;
  const { alias, path, writtenPath } = old.target;
  if (!alias || !importsScript(old)) return old;
  const isAddedByAlias =
    alias.conditions !== undefined || writtenExtension(writtenPath, path) !== "";
  const showsStyle = writtenExtension(old.specifier, path) !== "" || !isAddedByAlias;
  if (showsStyle && alias.key.includes("*")) return old;

  const example = neighbours.find((other) => !other.target.alias && importsScript(other));
  const usual = example && writtenExtension(example.specifier, example.target.path);
  const hasExtension = usual === undefined ? importer.needsExtensions : usual !== "";
  const extension = extensionOf(path);
  const ending = usual && usual in EMITTED ? extension : (EMITTED[extension] ?? extension);
  const bare = isFolderEntry(path) ? folderOf(path) : withoutExtension(path);
  const styled = hasExtension ? withoutExtension(path) + ending : bare;
  return { ...old, target: { ...old.target, writtenPath: styled, mapping: undefined } };
}
