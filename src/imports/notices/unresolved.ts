// An import that does not resolve may still name a moved file, through an alias or a load path that
// is set where repomend cannot read it.
import { isBuiltin } from "node:module";
import { addToGroup } from "../../base/multimap.js";
import { baseName, folderOf, foldersAbove, stripFolder } from "../../base/paths.js";
import { withoutExtension } from "../../base/relative-paths.js";
import type { ProjectModel } from "../../project/project-model.js";
import { dependsOn, packageNameIn, packagesAround } from "../../project/resolve/packages.js";
import { decodePath } from "../../syntax/reference/escapes.js";
import type { Reference } from "../../syntax/reference/reference.js";
import type { MoveContext, Relocation } from "../moves/move-index.js";

/** Returns the move that may break a reference of `importer` that leads nowhere. */
export type MoveGuesser = (importer: string, reference: Reference) => Relocation | undefined;

const MAY_OMIT_EXTENSION = /\.(?:[cm]?[jt]sx?|json|vue|svelte|p?css|s[ac]ss|less|styl|coffee)$/;
/** Modules that Nuxt, SvelteKit or a bundler makes up, and addresses. */
const NOT_A_FILE = /^(?:#(?:app|build|components|imports)|\$(?:app|env))(?:\/|$)|:/;

export function createMoveGuesser({ before, after, moves }: MoveContext): MoveGuesser {
  const byLastName = new Map<string, { form: string; move: Relocation }[]>();
  for (const move of moves.moved.values()) {
    const newForms = formsOf(move.to).map((form) => inPackage(after, move.to, form));
    // A spelling is still right if it starts in the package, and the file keeps its place in there.
    for (const form of new Set(formsOf(move.from)))
      if (!newForms.includes(inPackage(before, move.from, form)))
        addToGroup(byLastName, baseName(form), { form, move });
  }

  return (importer, { raw, syntax, lookup }) => {
    if (lookup !== "module" && lookup !== "style") return undefined;
    const specifier = decodePath(raw, syntax).replace(/^.*!|(?<=.)[?#].*$|\/$/g, "");
    const [head = "", ...rest] = specifier.split("/");
    const word = head.replace(/^[@~#$]+/, "");
    const candidates = byLastName.get(rest.at(-1) ?? word);
    if (!candidates || NOT_A_FILE.test(specifier) || isPackage(before, importer, specifier))
      return undefined;
    const [home] = packagesAround(before.packages, importer);
    // Without a package.json, `a/b` may as well be a package, so only a sign such as `~` makes an alias.
    const mayBeAlias = word === "" || /^[~#$]/.test(head) || home !== undefined;
    const mayBeOwnName = mayBeAlias || rest.length > 0 || lookup === "style";
    const tails = [mayBeOwnName ? [word, ...rest] : [], mayBeAlias ? rest : []].filter(
      (names) => names[0],
    );
    return candidates.find(({ form, move }) => {
      if (move.from === importer) return false;
      const isNear = packagesAround(before.packages, move.from)[0] === home;
      return tails.some(
        (names) => (isNear || names.length > 1) && `/${form}`.endsWith(`/${names.join("/")}`),
      );
    })?.move;
  };
}

/** The paths by which an import can name a file: with or without its extension, `/index` or `_`. */
function formsOf(file: string): string[] {
  const stem = withoutExtension(file);
  const partial = /\.s[ac]ss$/.test(file)
    ? [file, stem].map((form) => form.replace(/(?<=^|\/)_(?=[^/]*$)/, ""))
    : [];
  const folder = /^_?index$/.test(baseName(stem)) && folderOf(file) ? [folderOf(file)] : [];
  const bare = MAY_OMIT_EXTENSION.test(file) ? [stem] : [];
  return [file, ...bare, file.replace(/\.([cm]?)tsx?$/, ".$1js"), ...partial, ...folder];
}

function inPackage({ packages }: ProjectModel, file: string, form: string): string {
  const [home] = packagesAround(packages, file);
  return `${home?.name ?? ""}\0${stripFolder(home?.folder ?? "", form)}`;
}

function isPackage(model: ProjectModel, importer: string, specifier: string): boolean {
  const name = packageNameIn(specifier.replace(/^~(?!\/)/, ""));
  const isInstalled = (folder: string): boolean => !!model.packages.findInstalled(folder, name);
  return (
    name !== "" &&
    (isBuiltin(specifier) ||
      dependsOn(model.packages, importer, name) ||
      [...foldersAbove(importer), ""].some(isInstalled))
  );
}
