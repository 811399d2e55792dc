// The names that a Vue file or a script gives to components itself.
import type { Node } from "oxc-parser";
import { memoizeWeakly } from "../../../base/memoize.js";
import { toComponentName } from "../../../project/nuxt-names.js";
import type { AnalysedScript, Variable } from "../../../syntax/modules/scopes.js";
import { findWords, keyOf, type NuxtSource, type Word } from "./nuxt-source.js";

/** Whether the file itself imports, declares or registers what a tag stands for. */
export function isOwnComponent({ script, hasSetup }: NuxtSource, tag: string): boolean {
  if (!script) return false;
  const camel = tag.replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  const names = [tag, camel, camel.charAt(0).toUpperCase() + camel.slice(1)];
  const isValue = (name: string): boolean =>
    !!script.moduleScope.set.get(name)?.identifiers.some((node) => !declaresType(script, node));
  return (hasSetup && names.some(isValue)) || names.some((name) => registeredIn(script).has(name));
}

const registeredIn = memoizeWeakly(({ nodes }: AnalysedScript) => {
  const registries = nodes.flatMap((node) =>
    node.type === "Property" &&
    keyOf(node) === "components" &&
    node.value.type === "ObjectExpression"
      ? node.value.properties
      : [],
  );
  return new Set(registries.map(keyOf));
});

function declaresType({ parentOf }: AnalysedScript, name: Node): boolean {
  const parent = parentOf(name);
  if (/^TS(?:Interface|TypeAlias)Declaration$/.test(parent?.type ?? "")) return true;
  return [parent, parent && parentOf(parent)].some(
    (node) => node && "importKind" in node && node.importKind === "type",
  );
}

/** Lists every place of an imported name, unless one of them is not plainly a use of it. */
export function listRenamablePlaces(
  source: NuxtSource,
  variable: Variable,
  newName: string,
): Word[] | undefined {
  const { text, script, tagNames } = source;
  const { name, identifiers, references } = variable;
  const words = findWords(text, [{ start: 0, end: text.length }], /([\w$-]+)/g);
  const needsOldName = (node: Node | undefined): boolean =>
    node?.type === "ExportSpecifier" || (node?.type === "Property" && node.shorthand);
  const uses = references.map(({ identifier }) => identifier);
  if (uses.some((use) => needsOldName(script?.parentOf(use)))) return undefined;
  const known = new Set([...identifiers, ...uses, ...tagNames].map(({ start }) => start));
  const places = words.filter((word) => toComponentName(word.text) === name);
  const isPlain = places.every((word) => word.text === name && known.has(word.start));
  return isPlain && !words.some((word) => toComponentName(word.text) === newName)
    ? places
    : undefined;
}
