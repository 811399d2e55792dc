// The one answer to "what kind of file is this". It goes by the name; shebang.ts reads the text.
import { baseName } from "../../base/paths.js";
import type { ScriptLanguage } from "../../syntax/script/parse.js";
import { mayBeCommand } from "./shebang.js";

/** A `component` is a Vue or Svelte file, a `manifest` is a package.json, and `settings` another tool's JSON. */
export type FileKind =
  | "script"
  | "component"
  | "astro"
  | "html"
  | "markdown"
  | "style"
  | "manifest"
  | "tsconfig"
  | "settings";

const KINDS: readonly (readonly [RegExp, FileKind])[] = [
  [/\.(?:[cm]?[jt]s|[jt]sx)$/, "script"],
  [/\.(?:vue|svelte)$/, "component"],
  [/\.astro$/, "astro"],
  [/\.html?$/i, "html"],
  [/\.(?:mdx?|markdown)$/i, "markdown"],
  [/\.(?:p?css|postcss|s[ac]ss|less)$/, "style"],
  [/^package\.json$/, "manifest"],
  [/(?:^|[.-])[jt]sconfig(?:[.-].*)?\.json$/, "tsconfig"],
  [/^(?:(?:jsr|deno)\.jsonc?|(?:angular|import[_-]map|jest(?:[.-]\w+)+)\.json)$/, "settings"],
];

/** Returns undefined for a format that repomend has no reader for. */
export function fileKindOf(path: string): FileKind | undefined {
  const name = baseName(path);
  return KINDS.find(([pattern]) => pattern.test(name))?.[1];
}

export function isScriptFile(path: string): boolean {
  return fileKindOf(path) === "script";
}

export function isScriptOrComponent(path: string): boolean {
  const kind = fileKindOf(path);
  return kind === "script" || kind === "component";
}

/** The language in which to parse a script. Any JavaScript file may hold JSX. */
export function scriptLanguageOf(path: string): ScriptLanguage {
  if (/\.d\.[cm]?ts$/.test(path)) return "dts";
  if (/\.[cm]?ts$/.test(path)) return "ts";
  return path.endsWith(".tsx") ? "tsx" : "jsx";
}

/** False for a file whose name alone shows that its references are not followed. */
export function mayHaveReferences(path: string): boolean {
  return fileKindOf(path) !== undefined || mayBeCommand(path);
}

export function prefersTypeScript(path: string): boolean {
  return /\.(?:[cm]?tsx?|vue|svelte|astro)$/.test(path);
}
