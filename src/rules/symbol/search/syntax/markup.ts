import type { ProjectView } from "../../../files/sources/project-view.js";
import { formatLocation } from "../../../text/lines.js";
import { wordOffsets } from "../compiler/identifiers.js";
import { isComponent, markupOf } from "../compiler/sources.js";

/** Files that can use a symbol, in a language that the compiler does not read. */
const TEMPLATE = /\.(?:astro|mdx|html|marko|gjs|gts)$/;

/** Where a component uses a name out of the compiler's sight: in markup, or as a `$store`. */
export function templateOffsets(text: string, name: string): number[] {
  const markup = markupOf(text);
  const kebab = name.replace(/\B[A-Z]/g, "-$&").toLowerCase();
  const pascal = name.charAt(0).toUpperCase() + name.slice(1);
  // Vue finds `UserCard` for `<user-card>`, and `vFocus` for `v-focus`.
  const spellings = new Set([name, ...(kebab.includes("-") ? [kebab] : [])]);
  return [
    ...[...spellings].flatMap((spelling) => wordOffsets(markup, spelling)),
    ...(pascal === name ? [] : wordOffsets(markup, pascal).filter((at) => markup[at - 1] === "<")),
    ...wordOffsets(text, `$${name}`),
  ].sort((a, b) => a - b);
}

/** The first place at which each of `paths` has the name in its markup. */
export async function templatePlaces(
  project: ProjectView,
  paths: readonly string[],
  name: string,
): Promise<string[]> {
  const read = await project.open(paths);
  return paths.flatMap((path) => {
    const text = read(path) ?? "";
    const [offset] = isComponent(path) ? templateOffsets(text, name) : wordOffsets(text, name);
    return offset === undefined ? [] : [formatLocation(path, text, offset)];
  });
}

export function isTemplate(path: string): boolean {
  return TEMPLATE.test(path);
}
