// The places that may set a prop or an input by name, and that no type connects to it.
import { ts } from "ts-morph";
import { ANGULAR_PACKAGE } from "../../../../syntax/templates/angular/classes.js";
import { hyphenate } from "../../../../syntax/templates/code/sites.js";
import { findSegment, sourceOffsetIn } from "../../../../syntax/templates/code/source-map.js";
import { formatPlace, placeAt, type Place } from "../../../../text/messages/notices.js";
import { isComponent } from "../../compiler/file-host.js";
import { hasWord } from "../../compiler/identifiers.js";
import { pathOfNode, placeOfNode } from "../../compiler/locations.js";
import { guessComponentName, simplifyName } from "../../templates/global-components.js";
import { includesAny } from "../grouping/rename-group.js";
import { findProperty } from "../meaning/declarations.js";
import type { NameUse } from "../meaning/uses.js";
import type { MarkupSearch } from "./markup-search.js";

const DEFAULT_IMPORT = /\bimport\s+(\w+)\b[^"';]*["']([^"'\n]+)/g;
const REGISTRATION = /\.component\(\s*["']([\w-]+)["']\s*,\s*(\w+)/g;

/** The components that have the symbol as a prop, an event or a slot. */
export function listPropOwners({ program, group }: MarkupSearch): string[] {
  const { rule, files, checker } = program;
  const owners = program.sources.filter((file) => {
    if (!isComponent(pathOfNode(files, file))) return false;
    return file.statements
      .filter(ts.isFunctionDeclaration)
      .filter(({ name }) => /^__(?:props|events|slots)$/.test(name?.text ?? ""))
      .flatMap((getter) => checker.getSignatureFromDeclaration(getter)?.getReturnType() ?? [])
      .some((type) => includesAny(group, findProperty(checker, type, rule.name)));
  });
  return owners.map((file) => pathOfNode(files, file));
}

/** A component is often registered with a prefix, as `<ui-box>` for Box.vue. */
export function mayNameComponent(tag: string, path: string): boolean {
  return tag === "" || simplifyName(tag).endsWith(guessComponentName(path));
}

/** `sources` are those that may spell the name. The result has the places for each reason. */
export async function findUnfollowedAttributes(
  search: MarkupSearch,
  symbolUses: readonly NameUse[],
  sources: readonly string[],
): Promise<Record<string, Place[]>> {
  const { rule, files } = search.program;
  const owners = listPropOwners(search);
  const [name, kebab] = [rule.name, hyphenate(rule.name)].map((each) =>
    each.replaceAll("$", "\\$"),
  );
  const isInput = [...search.group].some(
    (node) =>
      node.getSourceFile().text.includes(ANGULAR_PACKAGE) &&
      /@Input\b|=\s*(?:input|model)\b/.test(node.getText()),
  );
  const patterns = [
    ...(owners.some((path) => path.endsWith(".vue"))
      ? [String.raw`(?<=["'\x60](?:onU|u)pdate:)(?:${name}|${kebab})(?=["'\x60])`]
      : []),
    ...(isInput
      ? [String.raw`(?<=\b(?:setInput|inputBinding|twoWayBinding)\(\s*["'\x60])${name}(?=["'\x60])`]
      : []),
  ];
  const followed = new Set(symbolUses.map(({ node }) => formatPlace(placeOfNode(files, node))));
  const strings = patterns.flatMap((pattern) =>
    sources.flatMap((path) => {
      const text = files.textOf(path) ?? "";
      if (isInput && isAboutOtherInput(search, path)) return [];
      const offsets = [...text.matchAll(new RegExp(pattern, "g"))].map(({ index }) => index);
      return offsets
        .filter((offset) => !isOthers(search, path, offset))
        .map((offset) => placeAt(path, text, offset));
    }),
  );
  return {
    "is passed to a component that was not found":
      owners.length > 0 ? await findOnUnknownComponents(search, owners) : [],
    "may be named by this string": strings.filter((place) => !followed.has(formatPlace(place))),
  };
}

/** True for a file that declares another input of the name, and does not mention the symbol's class. */
function isAboutOtherInput(
  { program: { rule, files }, group }: MarkupSearch,
  path: string,
): boolean {
  const owners = [...group].flatMap(({ parent }) =>
    ts.isClassLike(parent) ? (parent.name?.text ?? []) : [],
  );
  return (
    !owners.some((owner) => hasWord(files.textOf(path) ?? "", owner)) &&
    files.templates
      .classesOf(path)
      .some(({ bindings }) => bindings.some(({ property }) => property === rule.name))
  );
}

/** True if the place is known to refer to some declaration. */
function isOthers({ program, uses }: MarkupSearch, path: string, offset: number): boolean {
  const translation = program.files.templates.translationOf(path);
  return uses.some(({ node, declarations }) => {
    const segment =
      translation && pathOfNode(program.files, node) === path
        ? findSegment(translation, node.getStart())
        : undefined;
    return (
      segment && declarations.length > 0 && sourceOffsetIn(segment, node.getStart()) === offset
    );
  });
}

async function findOnUnknownComponents(
  { program, uses }: MarkupSearch,
  owners: readonly string[],
): Promise<Place[]> {
  const { files } = program;
  const attributes = uses.flatMap(({ node, declarations }) => {
    const path = pathOfNode(files, node);
    const translation =
      declarations.length === 0 && isComponent(path)
        ? files.templates.translationOf(path)
        : undefined;
    const segment = translation && findSegment(translation, node.getStart());
    const tag = segment?.role === 0 ? segment.site?.tag : undefined;
    return tag !== undefined && isOnUnknownComponent(program.checker, node) ? { node, tag } : [];
  });
  if (attributes.length === 0) return [];
  const registering = await files.project.filterByLiterals(files.sources, [".component("]);
  const registered = registering.flatMap((path) => [
    ...(files.textOf(path) ?? "").matchAll(REGISTRATION),
  ]);
  const namesOf = (tag: string, node: ts.Node): string[] => [
    tag,
    ...[...node.getSourceFile().text.matchAll(DEFAULT_IMPORT)].flatMap(
      ([, name = "", specifier = ""]) =>
        simplifyName(name) === simplifyName(tag) ? guessComponentName(specifier) : [],
    ),
    ...registered.flatMap(([, name = "", value = ""]) =>
      simplifyName(name) === simplifyName(tag) ? value : [],
    ),
  ];
  return attributes
    .filter(({ tag, node }) =>
      namesOf(tag, node).some((name) => owners.some((owner) => mayNameComponent(name, owner))),
    )
    .map(({ node }) => placeOfNode(files, node));
}

/** The generated code reads each attribute from the component's props, of which an unknown one has none. */
function isOnUnknownComponent(checker: ts.TypeChecker, { parent }: ts.Node): boolean {
  return (
    ts.isPropertyAccessExpression(parent) &&
    checker.getTypeAtLocation(parent.expression).getProperties().length === 0
  );
}
