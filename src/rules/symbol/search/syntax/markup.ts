import { fileKindOf } from "../../../../project/file-kind/file-kind.js";
import { findScriptBlocks } from "../../../../syntax/components.js";
import { maskSpans } from "../../../../syntax/markup/masking.js";
import { findWordOffsets } from "../../compiler/identifiers.js";

export function isMarkupFile(path: string): boolean {
  const kind = fileKindOf(path);
  // No kind tells MDX from plain Markdown, or covers Marko and Ember's templates.
  return kind === "astro" || kind === "html" || /\.(?:mdx|marko|gjs|gts)$/.test(path);
}

/** Vue resolves `<user-card>` to `UserCard`, and `v-focus` to `vFocus`. */
export function toVueKebabCase(name: string): string {
  return name.replace(/\B[A-Z]/g, "-$&").toLowerCase();
}

export function findMarkupOffsets(text: string, name: string): number[] {
  const markup = maskSpans(text, findScriptBlocks(text));
  const kebab = toVueKebabCase(name);
  const pascal = name.charAt(0).toUpperCase() + name.slice(1);
  return [
    ...findWordOffsets(markup, name),
    ...(kebab.includes("-") ? findWordOffsets(markup, kebab) : []),
    ...(pascal === name
      ? []
      : findWordOffsets(markup, pascal).filter((at) => markup[at - 1] === "<")),
    ...findWordOffsets(text, `$${name}`),
  ].sort((a, b) => a - b);
}
