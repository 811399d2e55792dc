import { baseName } from "../../base/paths.js";
import { mayBeCommand } from "./shebang.js";

export type Format =
  "script" | "component" | "html" | "markdown" | "style" | "manifest" | "tsconfig";

const FORMATS: readonly (readonly [RegExp, Format])[] = [
  [/\.[cm]?[jt]sx?$/, "script"],
  [/\.(?:vue|svelte|astro)$/, "component"],
  [/\.html?$/i, "html"],
  [/\.(?:mdx?|markdown)$/i, "markdown"],
  [/\.(?:p?css|postcss|s[ac]ss|less)$/, "style"],
  [/^package\.json$/, "manifest"],
  [/(?:^|[.-])[jt]sconfig(?:[.-].*)?\.json$/, "tsconfig"],
];

/** The format that a file has by its name. */
export function formatOf(path: string): Format | undefined {
  const name = baseName(path);
  return FORMATS.find(([pattern]) => pattern.test(name))?.[1];
}

/** False for a file whose name alone shows that its references are not followed. */
export function mayRefer(path: string): boolean {
  return formatOf(path) !== undefined || mayBeCommand(path);
}

/** True for a file whose extensionless imports mean TypeScript files first. */
export function isTypeScript(path: string): boolean {
  return /\.(?:[cm]?tsx?|vue|svelte|astro)$/.test(path);
}
