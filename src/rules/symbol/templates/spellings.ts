import { capitalize, hyphenate, uncapitalize } from "../../../syntax/templates/code/sites.js";

/** Names that a template can use without spelling them, and what it then holds. */
const IMPLIED_IN_COMPONENTS = new Map([
  ["modelValue", "v-model"],
  ["children", "</"],
]);

/** A Vue or Svelte template that refers to `name` holds one of these. */
export function listComponentLiterals(name: string): string[] {
  const event = /^on[A-Z]/.test(name) ? [uncapitalize(name.slice(2))] : [];
  const forms = [name, ...event].flatMap((each) => [each, hyphenate(each)]);
  return [
    ...new Set([
      ...forms,
      capitalize(name),
      uncapitalize(name),
      IMPLIED_IN_COMPONENTS.get(name) ?? name,
    ]),
  ];
}

/** Any file that refers to `name` holds one of these. */
export function listAllLiterals(name: string, isMember: boolean): string[] {
  return [
    ...new Set([...listComponentLiterals(name), ...(isMember ? listAngularLiterals(name) : [])]),
  ];
}

/** An Angular template that refers to the member `name` holds one of these. */
export function listAngularLiterals(name: string): string[] {
  const twoWay = name.endsWith("Change") ? [`[(${name.slice(0, -"Change".length)})]`] : [];
  const structural = /^[a-z]+(?=[A-Z])/.exec(name)?.map((prefix) => `*${prefix}`) ?? [];
  return [name, ...twoWay, ...structural, ...(name === "transform" ? ["|"] : [])];
}
