import { RepomendError } from "../../base/errors.js";
import { baseName, folderOf } from "../../base/paths.js";
import { didYouMean } from "../messages/did-you-mean.js";
import { parseFilters } from "./filters.js";

export interface TemplateValues {
  readonly path: string;
  /** The file's number, from 1. */
  readonly n: number;
  /** What the glob's wildcards matched. */
  readonly wildcards?: readonly string[];
}

export interface PathTemplate {
  readonly hasTokens: boolean;
  /** The highest of `{1}`, `{2}`… that it uses; 0 for none. */
  readonly lastWildcard: number;
  render(values: TemplateValues): string;
}

export interface PathParts {
  readonly path: string;
  /** The folder; "." at the top. */
  readonly dir: string;
  readonly name: string;
  readonly stem: string;
  /** The extension, with its dot. */
  readonly ext: string;
  /** The name of the folder; "" at the top. */
  readonly parent: string;
}

export function pathParts(path: string): PathParts {
  const name = baseName(path);
  const dot = name.lastIndexOf(".");
  const stem = dot > 0 ? name.slice(0, dot) : name;
  const folder = folderOf(path);
  const ext = name.slice(stem.length);
  return { path, dir: folder || ".", name, stem, ext, parent: baseName(folder) };
}

/** In the names of these files, an inner dot means nothing to any tool, as in `john.doe.pdf`. */
const DOCUMENT_EXTENSION =
  /^\.(pdf|docx?|xlsx?|pptx?|od[tsp]|txt|csv|log|zip|jpe?g|png|gif|heic|mp[34]|mov|mkv|wav)$/i;

/**
 * The extension with the suffixes before it that tools also read: `.d.ts`, `.test.ts`, `.tar.gz`.
 * The numbers of a version, as in `jquery-3.5.1.js`, belong to the name.
 */
export function compoundExtension(path: string): string {
  const { stem, ext } = pathParts(path);
  if (/^\.\d+$/.test(ext)) return /\.so(\.\d+)+$/.exec(path)?.[0] ?? (/\d$/.test(stem) ? "" : ext);
  if (DOCUMENT_EXTENSION.test(ext) || !/[a-z]/i.test(ext)) return ext;
  return (/(?<=[^.])(?:\.[a-z][a-z\d-]*)+$/i.exec(stem)?.[0] ?? "") + ext;
}

type Renderer = (values: TemplateValues) => string;

const PATH_TOKENS = ["path", "dir", "name", "stem", "ext", "parent"] as const;
const TOKENS = [...PATH_TOKENS, "n", "date"];
const WORD_TOKEN = new RegExp(`(?<!\\$)\\{(?:${TOKENS.join("|")})(?:\\|[\\w:|]+)?\\}`);

/**
 * Parses `{dir}/{stem|kebab}{ext}`. A `lenient` template is an argument of someone else's command,
 * so braces that are not a token, such as `${name}` or a regex's `{2}`, stay as they are.
 */
export function parseTemplate(source: string, options: { lenient?: boolean } = {}): PathTemplate {
  if (options.lenient && !WORD_TOKEN.test(source)) {
    return { hasTokens: false, lastWildcard: 0, render: () => source };
  }
  const pieces = options.lenient
    ? source.split(new RegExp(`(\\{\\{|\\}\\}|${WORD_TOKEN.source})`))
    : source.split(/(\{\{|\}\}|\{[^{}]*\}|[{}])/);
  let hasTokens = false;
  let lastWildcard = 0;
  const parts = pieces.map((piece, index): Renderer => {
    if (index % 2 === 0) return () => piece;
    if (piece === "{{" || piece === "}}") return () => piece.slice(1);
    if (piece.length === 1) {
      throw new RepomendError("usage", `a lone "${piece}" in the template ${source}`, {
        hint: `Write ${piece}${piece} for a brace.`,
      });
    }
    const [name = "", ...filters] = piece.slice(1, -1).split("|");
    hasTokens = true;
    lastWildcard = Math.max(lastWildcard, Number(name) || 0);
    const value = parseToken(name.trim());
    const filter = parseFilters(filters);
    return (values) => filter(value(values));
  });
  const render: Renderer = (values) => parts.map((part) => part(values)).join("");
  return { hasTokens, lastWildcard, render };
}

function parseToken(name: string): Renderer {
  const part = PATH_TOKENS.find((token) => token === name);
  if (part) return ({ path }) => pathParts(path)[part];
  if (name === "n") return ({ n }) => String(n);
  if (/^[1-9]\d*$/.test(name)) return ({ wildcards }) => wildcards?.[Number(name) - 1] ?? "";
  if (name === "date") {
    const now = new Date();
    const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
    return () => local.toISOString().slice(0, 10);
  }
  throw new RepomendError("usage", `unknown template token {${name}}`, {
    hint:
      didYouMean(name, TOKENS) ??
      `The tokens are ${TOKENS.map((token) => `{${token}}`).join(" ")} and {1}, {2}…`,
  });
}
