import { baseName, folderOf, isWithin } from "../../base/paths.js";
import { extensionOf, isFolderEntry, withoutExtension } from "../../base/relative-paths.js";
import { packagesAround } from "../../project/resolve/packages.js";
import { across, buildsOf, type OutputMapping } from "../../project/resolve/probe.js";
import type { Origin } from "../../project/resolve/resolve.js";
import type { Link } from "../find/locate.js";

/** The extension that an import has in place of a source's own. */
const EMITTED: Readonly<Record<string, string>> = {
  ".ts": ".js",
  ".tsx": ".js",
  ".d.ts": ".js",
  ".mts": ".mjs",
  ".d.mts": ".mjs",
  ".cts": ".cjs",
  ".d.cts": ".cjs",
};
const WRITTEN_EXTENSION = /^\.(?:(?:d\.)?[cm]?[jt]sx?|html)$/;

/**
 * The paths by which a reference could spell `file`, those closest to its present style first.
 * They are guesses, to be tried by resolving them.
 */
export function spellingsOf(origin: Origin, link: Link, file: string): string[] {
  const { kind, mirror, spelled, path } = link.target;
  if (kind !== "file") return [file];
  const actual = (mirror && across(spelled, mirror.shown, mirror.actual)) ?? spelled;
  const forms = formsOf(origin, link, actual, path, file);
  const through = ({ shown, actual: source }: OutputMapping): string[] =>
    forms.flatMap((form) => across(form, source, shown) ?? []);
  const builds = buildsOf(origin.ground, file);
  const same = mirror ? [...builds.filter((m) => isSameBuild(m, mirror)), mirror] : [];
  return [...new Set([...same.flatMap(through), ...forms, ...builds.flatMap(through)])];
}

function isSameBuild(a: OutputMapping, b: OutputMapping): boolean {
  return baseName(a.shown) === baseName(b.shown);
}

function formsOf(origin: Origin, link: Link, spelled: string, old: string, file: string): string[] {
  const { lookup } = link.reference;
  const stem = withoutExtension(file);
  const emitted = stem + (EMITTED[extensionOf(file)] ?? extensionOf(file));
  const wasFolder = spelled !== old && isWithin(spelled, old);
  const written = wasFolder ? "" : writtenExtension(spelled, old);
  const folder = isFolderEntry(file) && lookup !== "page" ? [folderOf(file)] : [];
  let forms: string[];
  if (wasFolder) {
    const home = packagesAround(origin.ground.packages, file)[0];
    forms = [
      ...folder,
      ...(home ? [home.folder] : []),
      ...(lookup === "config" ? [file] : []),
      stem,
    ];
  } else if (written === "") {
    // What resolution supplied may be more than an extension, as `.ios.tsx` is.
    const supplied = old.startsWith(spelled) ? old.slice(spelled.length) : "";
    const bare = supplied && file.endsWith(supplied) ? file.slice(0, -supplied.length) : stem;
    const prefersFolder = !isFolderEntry(old) && !isWithin(folderOf(file), origin.path);
    forms = [...(prefersFolder ? folder : []), bare, stem];
  } else if (written === extensionOf(old) && (lookup !== "module" || written in EMITTED)) {
    forms = link.target.mirror ? [stem + written, file] : [file];
  } else {
    forms = [stem + written, ...(written === ".jsx" ? [] : [emitted])];
  }
  const all = [...forms, ...(lookup === "module" || link.target.mirror ? [emitted] : []), file];
  if (lookup !== "style" || baseName(spelled).startsWith("_"))
    return [...all, emitted, stem, ...folder];
  return all.flatMap((form) => [form.replace(/(?<=^|\/)_(?=[^/]*$)/, ""), form]);
}

/** In `./user.service` the dot starts no extension. */
function writtenExtension(spelled: string, file: string): string {
  const extension = extensionOf(spelled);
  return extension === extensionOf(file) || WRITTEN_EXTENSION.test(extension) ? extension : "";
}

/**
 * The link as a relative import in this file would have been written. An alias such as
 * `"#a/*": "./a/*.ts"` supplies the extension itself, so its specifier shows no style to keep.
 */
export function inStyleOf(origin: Origin, neighbours: readonly Link[], link: Link): Link {
  const { target, specifier, reference } = link;
  const extension = extensionOf(target.path);
  const isScript = /\.[cm]?[jt]sx?$/.test(extension);
  const showsStyle =
    writtenExtension(specifier, target.path) !== "" && target.route?.key.includes("*");
  if (!target.route || reference.lookup !== "module" || !isScript || showsStyle) return link;
  const model = neighbours.find(
    (other) =>
      !other.target.route &&
      other.reference.lookup === "module" &&
      /\.[cm]?[jt]sx?$/.test(other.target.path),
  );
  const shown = model && writtenExtension(model.specifier, model.target.path);
  const wantsExtension = shown === undefined ? origin.needsExtensions : shown !== "";
  const isSupplied =
    target.route.strict === true ||
    !target.route.key.includes("*") ||
    writtenExtension(target.spelled, target.path) !== "";
  if (!isSupplied) return link;
  const ending = shown && shown in EMITTED ? extension : (EMITTED[extension] ?? extension);
  const bare = isFolderEntry(target.path) ? folderOf(target.path) : withoutExtension(target.path);
  const spelled = wantsExtension ? withoutExtension(target.path) + ending : bare;
  return { ...link, target: { ...target, spelled, mirror: undefined } };
}
